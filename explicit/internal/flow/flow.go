// Package flow finds, from the text of a program, what a search need not tell apart.
//
// A local is dead where its thread will write it before anyone reads it. States that differ only in dead locals have
// the same steps and satisfy the same properties, so one stands for all.
//
// A statement is silent if it has one outcome, which depends on nothing that another thread can change, and changes
// nothing that another thread or a property can see. It commutes with the steps of all others, so a thread may as well
// take it at once. That keeps failures and deadlocks. It keeps starvation too, since a fair run takes a silent step
// sooner or later, and doing so enables and disables nobody else. Each cycle of such statements has one that does not
// count as silent, so a thread that spins on its own still takes steps.
package flow

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/internal/core/template"
)

// Facts is what holds of a program whatever its threads.
type Facts struct {
	t *template.Template
	// The sets are of locals, by their index in Template.Locals. A progress property reads the watched ones of its thread.
	// The public ones are watched, or read or written by another thread or a property. A broadcast writes the received ones.
	watched, public, received bitset.BitSet
	// live has, for each statement, the locals that a thread there may read before it writes them.
	live   []bitset.BitSet
	silent []bool
}

// Analyse works out the facts.
func Analyse(t *template.Template) *Facts {
	f := &Facts{t: t}
	f.findPublic()
	f.findLive()
	f.findSilent()
	return f
}

// Dead reports whether the value of a local, given by its index in Template.Locals, is of no account for a thread at pc.
func (f *Facts) Dead(pc template.PC, local int) bool {
	if pc == template.End {
		return !f.watched.Test(uint(local))
	}
	return !f.public.Test(uint(local)) && !f.live[pc].Test(uint(local))
}

// Silent reports whether a thread at pc may take its step at once, provided that it has no fault.
func (f *Facts) Silent(pc template.PC) bool { return pc != template.End && f.silent[pc] }

// note adds a variable to a set, unless it is shared.
func (f *Facts) note(set *bitset.BitSet, v template.Var) {
	if !f.t.IsShared(v) {
		set.Set(f.local(v))
	}
}

func (f *Facts) local(v template.Var) uint { return uint(int(v) - f.t.NumShared) }

func (f *Facts) findPublic() {
	publish := func(ref template.Ref) { f.note(&f.public, ref.Var) }
	for _, stmt := range f.t.Stmts {
		reads(&stmt, func(ref template.Ref) {
			if ref.Passive {
				publish(ref)
			}
		})
		for _, a := range stmt.Assignments {
			if a.Target.Passive {
				publish(a.Target)
				f.note(&f.received, a.Target.Var)
			}
		}
	}
	for _, invariant := range f.t.Invariants {
		invariant.Holds.Reads(publish)
		for _, fault := range invariant.Faults {
			fault.When.Reads(publish)
		}
	}
	watch := func(ref template.Ref) {
		publish(ref)
		if !ref.Passive {
			f.note(&f.watched, ref.Var)
		}
	}
	for _, property := range f.t.Progress {
		property.From.Reads(watch)
		property.To.Reads(watch)
	}
}

func reads(stmt *template.Stmt, visit func(template.Ref)) {
	stmt.Exprs(func(e *template.Expr) { e.Reads(visit) })
}
