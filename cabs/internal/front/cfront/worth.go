package cfront

import (
	"fmt"
	"slices"
	"strings"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// worth is what a pass learns about how much a safe verdict would say.
type worth struct {
	assumptions []string
	bodiless    []string
	// assertions has the places of all that were lowered, whether or not a thread can get there.
	assertions []ir.Place
	// idComparison is the first place that compares two thread ids, if there is one.
	idComparison *ir.Place
	// joining has the nodes that end joins, and delegates is whether a thread other than main joins or starts one.
	joining   []*ir.Node
	delegates bool
}

// relyOn adds to what a proof assumes.
func (l *lowerer) relyOn(assumption string) {
	if !slices.Contains(l.assumptions, assumption) {
		l.assumptions = append(l.assumptions, assumption)
	}
}

func (l *lowerer) comparesIDs(at ir.Place) {
	if l.idComparison == nil {
		l.idComparison = &at
	}
}

// deciding marks the test on which the code that follows depends. Its result must be deferred.
func (l *lowerer) deciding() (done func()) {
	outer := l.test
	if !l.pure {
		l.test = l.notes[l.emit(&ir.Node{Kind: ir.Branch})]
	}
	return func() { l.test = outer }
}

// assertion is one that the user wrote. One that always fails is meant to be out of reach, so it counts as checked if its test is reached.
func (l *lowerer) assertion(cond *term.Term, message string) {
	witness := l.notes[l.assert(cond, message)]
	if cond == term.False && l.test != nil {
		l.test.checks = append(l.test.checks, l.place)
	}
	witness.checks, l.assertions = append(witness.checks, l.place), append(l.assertions, l.place)
}

// assess fills in what qualifies a safe verdict, given the assertions that a thread can get to.
func (l *lowerer) assess(p *ir.Program, checked map[ir.Place]bool) {
	if len(l.bodiless) > 0 {
		harmless := "have no effect"
		if l.options.Checks.Races || l.options.Checks.Memory {
			harmless = "neither read nor write the program's memory"
		}
		l.relyOn(fmt.Sprintf("functions without a body %s (%s)", harmless, strings.Join(l.bodiless, ", ")))
	}
	if at := l.idComparison; at != nil && (l.detaches || l.joins) {
		l.relyOn("thread ids are not reused")
		if l.detaches || l.startsAfterJoin() {
			p.Warnings = append(p.Warnings, fmt.Sprintf("%v: a new thread may get the id of one that was joined or detached, which is not checked", at))
		}
	}
	p.Assumptions = l.assumptions
	for _, at := range l.assertions {
		if !checked[at] {
			checked[at] = true
			p.Unchecked = append(p.Unchecked, fmt.Sprintf("%v: this assertion is never reached", at))
		}
	}
	for _, f := range l.unit.Functions {
		if !l.inlined[f] && !overriding[f.Name] && !asserting[f.Name] && hasAssertion(f.Body) {
			p.Unchecked = append(p.Unchecked, fmt.Sprintf("%v: %s is never called, so its assertions are never reached", l.placeOf(f.Pos), f.Name))
		}
	}
	if why := l.options.Checks.hollowFor(p); why != "" {
		p.Unchecked = append(p.Unchecked, why)
	}
	if len(checked) == 0 && len(p.Unchecked) == 0 && l.options.Checks == (Checks{}) {
		p.Unchecked = []string{"there is no assertion, so nothing can fail; try --check all, which looks for races, deadlocks and misuse of memory"}
	}
}

// hollowFor says why the checks of races and deadlocks can find little in a program, if that is so.
func (c Checks) hollowFor(p *ir.Program) string {
	switch {
	case c.Races && !p.Threaded():
		return "no thread is started, so there can be no race"
	case !c.Deadlock || p.Replicated:
		return ""
	case !p.Threaded():
		return "no thread is started, so only main can wait"
	}
	inMain := p.Ahead(p.Entry)
	rests := func(n *ir.Node) bool { return (inMain[n.ID] || n == p.Entry) && (n.MayWait() || n.Does(ir.Ends)) }
	if slices.ContainsFunc(p.Nodes, (*ir.Node).MayWait) && !slices.ContainsFunc(p.Nodes, rests) {
		return "main never waits, so it is no deadlock if the other threads wait for each other; join them to check that"
	}
	return ""
}

// startsAfterJoin reports whether a thread may start once another has been joined.
func (l *lowerer) startsAfterJoin() bool {
	seen := map[*ir.Node]bool{}
	for after := l.joining; len(after) > 0; after = after[1:] {
		if n := after[0]; !seen[n] {
			if n.Kind == ir.Spawn {
				return true
			}
			seen[n], after = true, append(after, n.Next...)
		}
	}
	return l.delegates
}
