// Package predicate classifies predicates as shared, local or mixed, and says
// which of them a step affects and which it must tell other threads about.
package predicate

import (
	"math/big"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// Class says what kinds of variable a predicate reads.
type Class string

// The classes of the paper's Definition 1.
const (
	Shared Class = "shared"
	Local  Class = "local"
	Mixed  Class = "mixed"
)

// Predicate is a condition on the shared variables and the locals of one thread.
type Predicate struct {
	Term  *term.Term
	Class Class
	// Number is the predicate's place in its table, from 1, or 0 while it is not tracked.
	Number int

	passive  *term.Term  // Term, on a passive thread's locals
	vars     []*flow.Var // the paper's Loc
	exposed  big.Int     // the IDs of the locations where it is live and a thread can be passive
	everLive bool
}

// Tracked reports whether the predicate has a Boolean variable.
func (p *Predicate) Tracked() bool { return p.Number > 0 }

// LiveAt reports whether all of the predicate's variables are live at l. Elsewhere its value is of no use.
func (p *Predicate) LiveAt(l *flow.Location) bool {
	return !slices.ContainsFunc(p.vars, func(v *flow.Var) bool { return !l.Live(v) })
}

// EverLive reports whether the predicate is live anywhere.
func (p *Predicate) EverLive() bool { return p.everLive }

// Exposed reports whether the predicate can be live in a passive thread.
func (p *Predicate) Exposed() bool { return p.exposed.Sign() != 0 }

// Outlives reports whether p is live in every passive thread in which other is.
func (p *Predicate) Outlives(other *Predicate) bool {
	return new(big.Int).AndNot(&other.exposed, &p.exposed).Sign() == 0
}

// AffectedBy is the paper's affects: the step's targets meet the predicate's locations.
func (p *Predicate) AffectedBy(e *flow.Edge) bool {
	return slices.ContainsFunc(p.vars, func(v *flow.Var) bool { return assigns(e, v) })
}

// MustNotify is the paper's refined must_notify: the predicate reads a local,
// and one of the step's targets is a shared variable that it reads too. A prophecy is set while no other thread exists.
func (p *Predicate) MustNotify(e *flow.Edge) bool {
	return p.Class == Mixed && slices.ContainsFunc(p.vars, func(v *flow.Var) bool { return v.Shared && !v.Prophecy && assigns(e, v) })
}

func assigns(e *flow.Edge, v *flow.Var) bool {
	return slices.ContainsFunc(e.Assigns, func(a ir.Assign) bool { return a.Var == v.Term })
}

// Table holds the predicates over one graph.
type Table struct {
	Graph   *flow.Graph
	Tracked []*Predicate // in order of Number

	known map[*term.Term]*Predicate
}

// NewTable returns a table that tracks nothing.
func NewTable(g *flow.Graph) *Table { return &Table{Graph: g, known: map[*term.Term]*Predicate{}} }

// Lookup returns the predicate for a condition or its negation. It returns nil
// for a constant, and for a condition that reads anything but the graph's variables.
func (t *Table) Lookup(condition *term.Term) *Predicate {
	atom, _ := term.Literal(condition)
	p, known := t.known[atom]
	if !known {
		p = t.describe(atom)
		t.known[atom] = p
	}
	return p
}

func (t *Table) describe(atom *term.Term) *Predicate {
	p := &Predicate{Term: atom}
	passive := map[*term.Term]*term.Term{}
	for _, variable := range t.Graph.VarsOf(atom) {
		v := t.Graph.Var(variable)
		if v == nil {
			return nil
		}
		p.vars = append(p.vars, v)
		if !v.Shared {
			passive[variable] = flow.Passive(variable)
		}
	}
	switch {
	case len(p.vars) == 0:
		return nil
	case len(passive) == 0:
		p.Class = Shared
	case len(passive) == len(p.vars):
		p.Class = Local
	default:
		p.Class = Mixed
	}
	p.passive = term.Substitute(atom, passive)
	for _, l := range t.Graph.Locations {
		live := p.LiveAt(l)
		p.everLive = p.everLive || live
		if live && !l.Atomic {
			p.exposed.SetBit(&p.exposed, l.ID, 1)
		}
	}
	return p
}

// Track gives a predicate a Boolean variable, and reports whether it had none.
// In an unfolded graph it does so for every thread's copy.
func (t *Table) Track(p *Predicate) bool {
	if p == nil || p.Tracked() {
		return false
	}
	t.Tracked = append(t.Tracked, p)
	p.Number = len(t.Tracked)
	for _, moved := range t.Graph.Counterparts(p.Term) {
		t.Track(t.Lookup(moved))
	}
	return true
}

// Initially returns the predicate's value when the program starts, if that is fixed.
func (p *Predicate) Initially() (value, fixed bool) {
	initial := map[*term.Term]*term.Term{}
	for _, v := range p.vars {
		initial[v.Term] = v.Init
	}
	result := term.Substitute(p.Term, initial)
	return result == term.True, result.IsConst()
}
