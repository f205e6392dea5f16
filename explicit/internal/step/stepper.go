// Package step lists the steps of a thread from a packed state. It is a fast twin of [machine.Enumerator.Steps].
//
// Each statement is compiled, when first run, to closures that read the packed words. Constraints, conditions on passive
// threads, broadcasts that choose and the start of a thread are left to the machine.
// A step includes the silent statements that follow it: see package flow.
package step

import (
	"context"
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/internal/base/text"
	"bboom/internal/core/guest"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Prospect sums up the ways that a thread has from a state.
type Prospect uint8

const (
	// Fails says that a way fails, and that the others were not all followed.
	Fails Prospect = 1 << iota
	moves
	awaits
	held
)

// Waits reports whether the thread can be part of a deadlock.
func (p Prospect) Waits() bool { return p == awaits }

// Stepper lists steps. It is not reentrant.
type Stepper struct {
	*packed.Layout
	// HeedFailures makes a way that fails the end of a listing. Otherwise it is as if it were not there.
	HeedFailures bool
	// TrackThreads keeps the steps that differ only in which of two threads ends where, unless they began as twins.
	TrackThreads bool

	// code has the Branches of each statement that a thread has stood at.
	code        [][]statement
	enumerator  machine.Enumerator
	unpacked    machine.State
	section     section
	next, final packed.State
	gliding     scope
	assigned    []template.Value

	// The listing under way.
	thread   machine.ThreadID
	scope    scope
	inside   bool
	visit    func(packed.State)
	prospect Prospect
}

// New returns a stepper that stops when ctx ends, and a function that releases it.
func New(ctx context.Context, layout *packed.Layout) (x *Stepper, release func() bool) {
	x = &Stepper{
		Layout:     layout,
		code:       make([][]statement, len(layout.Stmts)),
		enumerator: machine.Enumerator{Machine: layout.Machine, Dead: layout.Facts.Dead, Meter: guest.MeterOf(ctx)},
		section:    section{width: layout.Words},
		next:       make(packed.State, layout.Words),
		final:      make(packed.State, layout.Words),
	}
	x.enumerator.Stop.Store(ctx.Err() != nil)
	return x, context.AfterFunc(ctx, x.Stop)
}

// Stop cuts short every listing from now on.
func (x *Stepper) Stop() { x.enumerator.Stop.Store(true) }

// Conclude says that a failure is found, and only its trace is left to make.
func (x *Stepper) Conclude() { x.enumerator.Conclude() }

// Stopped reports whether a listing may have been cut short.
func (x *Stepper) Stopped() bool { return x.enumerator.Stop.Load() }

// Initial visits the initial states, up to the layout's symmetry. The visitor must neither keep nor change them.
func (x *Stepper) Initial(visit func(packed.State)) {
	x.enumerator.UpToSymmetry = x.Symmetric
	x.enumerator.Initial(func(s *machine.State) {
		x.Normalise(x.next, s)
		visit(x.next)
	})
}

// Steps visits where the steps of a thread lead, always in the same order and maybe to one state twice.
// The visitor must neither keep nor change the states.
func (x *Stepper) Steps(s packed.State, thread machine.ThreadID, visit func(packed.State)) Prospect {
	x.thread, x.scope.active, x.visit, x.prospect, x.inside = thread, &x.Seats[thread], visit, 0, false
	x.run(s)
	if x.section.entered() {
		x.inside = true
		for s := x.section.pop(); s != nil && x.prospect&Fails == 0 && !x.Stopped(); s = x.section.pop() {
			x.run(s)
		}
		x.section.clear()
	}
	return x.prospect
}

func (x *Stepper) run(s packed.State) {
	pc := x.scope.active.PC(s)
	if pc == template.End {
		return
	}
	x.scope.state = s
	branches := x.branches(pc)
	x.enumerator.Spend(machine.Effort(len(branches) * (1 + x.Words/4)))
	for i := range branches {
		x.execute(&branches[i])
	}
}

func (x *Stepper) branches(pc template.PC) []statement {
	if x.code[pc] == nil {
		x.compile(pc)
	}
	return x.code[pc]
}

func (x *Stepper) compile(pc template.PC) {
	for _, first := range x.Branches(pc) {
		x.code[pc] = append(x.code[pc], compiler{Layout: x.Layout}.statement(first))
	}
}

func (x *Stepper) arrive(s packed.State, inside bool) {
	if inside {
		x.section.push(s)
		return
	}
	x.prospect |= moves
	x.enumerator.Spend(machine.Effort(1 + x.Words/2))
	x.glide(s, x.scope.active)
	x.visit(s)
}

// interpret has the machine run a statement.
func (x *Stepper) interpret(stmt *statement) {
	s, passes := &x.unpacked, false
	x.Unpack(s, x.scope.state)
	s.Threads[x.thread].PC = stmt.pc // past any either, so that only this branch runs
	if x.inside {
		s.Atomic = x.thread
	}
	if stmt.Kind == template.Assert && !x.survives(stmt, x.Fails(s, x.thread)) {
		return
	}
	x.enumerator.UpToSymmetry = x.Symmetric && (!x.inside || !x.TrackThreads)
	x.enumerator.Successors(s, x.thread, func(next *machine.State, _ machine.Way) {
		passes = true
		x.Pack(x.next, next)
		x.arrive(x.next, next.Atomic != machine.Nobody)
	})
	if !passes {
		x.halt(stmt)
	}
}

// ChangesOthers reports whether any step can change the record of a thread that does not take it.
func (x *Stepper) ChangesOthers() bool {
	return slices.ContainsFunc(x.Stmts, func(s template.Stmt) bool { return s.Kind == template.Spawn || s.Broadcasts() })
}

// NoteAssertions marks the places of the assertions that have been run.
func (x *Stepper) NoteAssertions(reached map[text.Pos]bool) {
	for _, branches := range x.code {
		for _, stmt := range branches {
			if stmt.reached {
				reached[stmt.Pos] = true
			}
		}
	}
}
