package concrete

import (
	"errors"
	"fmt"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Race is two conflicting accesses that are both next. They are also the last two steps of its trace.
type Race [2]Access

// Access is one side of a race.
type Access struct {
	Thread   int
	Place    ir.Place
	Variable string // with its indices
	Writes   bool
	Atomic   bool
}

func (a Access) verb() string {
	verb := "read"
	if a.Writes {
		verb = "write"
	}
	if a.Atomic {
		return "atomically " + verb
	}
	return verb
}

func (r Race) sentence(hasMain bool) string {
	var sides [2]string
	for i, a := range r {
		who, where := fmt.Sprint("thread ", a.Thread), fmt.Sprint("line ", a.Place.Line)
		if hasMain && a.Thread == 0 {
			who = "main"
		}
		if r[0].Place.File != r[1].Place.File {
			where = fmt.Sprintf("%s:%d", a.Place.File, a.Place.Line)
		}
		sides[i] = fmt.Sprintf("%s %ss it at %s", who, a.verb(), where)
	}
	return fmt.Sprintf("data race on %s: %s while %s", r[0].Variable, sides[0], sides[1])
}

// pause is a thread that stands before its accesses.
type pause struct {
	Move
	// inSection says that it has been interrupted, which C allows only before an access that is not atomic.
	inSection bool
}

// pending returns the accesses that a paused thread is about to make, with constants for their terms.
func (m machine) pending(s state, p pause) (accesses []ir.Access) {
	for _, a := range p.Node.Accesses {
		if m.eval(s, p.Thread, nil, a.When).Bits == 0 || a.Atomic && p.inSection {
			continue
		}
		a.When = term.Const(1, 1)
		accesses = append(accesses, a.Rewritten(func(t *term.Term) *term.Term { return term.Const(t.Width(), m.eval(s, p.Thread, nil, t).Bits) }))
	}
	return accesses
}

// race is the plain definition. The second thread is the one that runs, so it may be anywhere in a section.
func (m machine) race(s state, first pause, second Move) (a, b ir.Access, found bool) {
	for _, a := range m.pending(s, first) {
		for _, b := range m.pending(s, pause{Move: second}) {
			if a.Conflicts(b) && a.Overlaps(b.Extent) == term.True {
				return a, b, true
			}
		}
	}
	return a, b, false
}

// pause stops a thread. The second one to stop must race with the first.
func (r *replay) pause(move Move) (failed bool, err error) {
	if err := r.approach(move); err != nil {
		return false, err
	}
	if r.paused == nil {
		r.paused, r.state.owner = &pause{move, r.state.owner != nobody}, nobody
		return false, nil
	}
	a, b, found := r.race(r.state, *r.paused, move)
	if !found {
		return false, errors.New("the two accesses do not race")
	}
	name := r.sharedName(a, b)
	race := Race{
		{r.paused.Thread, r.paused.Node.Place, name, a.Writes, a.Atomic},
		{move.Thread, move.Node.Place, name, b.Writes, b.Atomic},
	}
	for _, side := range race {
		remark := fmt.Sprintf("about to %s %s", side.verb(), name)
		r.trace.Steps = append(r.trace.Steps, Step{Thread: side.Thread, Place: side.Place, Last: r.index, Remark: remark})
	}
	r.trace.Race, r.trace.Message, r.trace.Purpose, r.trace.Violation = &race, race.sentence(!r.Replicated), ir.Checks, ir.Race
	return true, nil
}

// sharedName names a scalar that two overlapping accesses have in common.
func (r *replay) sharedName(a, b ir.Access) string {
	v := *a.Var
	if v.Label == "" {
		v.Label = v.Term.Name()
		return v.Label
	}
	index := uint64(0)
	for _, first := range []*term.Term{a.First, b.First} {
		if first != nil {
			index = max(index, first.Uint())
		}
	}
	return v.ElementName(index)
}
