package refine

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Limits on what weakest preconditions may yield.
const (
	maxPreconditionSize = 5000
	maxAtomSize         = 60
	maxCases            = 48 // of one atom that holds ite terms
)

// causes is what a path's impossibility rests on, with the thread indices dropped.
type causes struct {
	vars  []*term.Term
	atoms []*term.Term // of the weakest preconditions, those nearest the failure first
}

// copies names each thread's locals, and each move's inputs.
type copies struct {
	graph  *flow.Graph
	owners map[*term.Term]owned
}

type owned struct {
	local  *term.Term
	thread int
}

func (c copies) local(v *term.Term, thread int) *term.Term {
	name := v.Renamed(fmt.Sprintf("%s@%d", v.Name(), thread))
	c.owners[name] = owned{v, thread}
	return name
}

func (c copies) renamer(thread, move int) func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		switch {
		case t.Op() != term.OpVar:
			return nil
		case c.graph.Var(t) == nil:
			return t.Renamed(fmt.Sprintf("%s!%d", t.Name(), move))
		case c.graph.IsLocal(t):
			return c.local(t, thread)
		}
		return t
	})
}

// undo returns the weakest precondition of a move, without its guard.
func (c copies) undo(run *simulate.Run, move int) func(*term.Term) *term.Term {
	m, child := run.Path[move], run.States[move].Threads()
	rename, values := c.renamer(m.Thread, move), map[*term.Term]*term.Term{}
	for _, a := range m.Edge.Assigns {
		values[rename(a.Var)] = rename(a.Value)
	}
	return term.Rewriter(func(t *term.Term) *term.Term {
		if o, ok := c.owners[t]; ok && m.Edge.Child != nil && o.thread == child {
			return c.local(o.local, m.Thread)
		}
		return values[t]
	})
}

// traceBack takes the blamed conditions back along the path.
func (r *Refiner) traceBack(run *simulate.Run, blamed []simulate.Condition) causes {
	names := copies{r.graph, map[*term.Term]owned{}}
	var open []*term.Term
	var met ordered
	// The assertion may be blameless on this path, but a proof for all paths is about it.
	last := len(run.Path) - 1
	for _, c := range run.Path[last].Edge.Guard {
		open = append(open, names.renamer(run.Path[last].Thread, last)(c))
	}
	for move := last; move >= 0; move-- {
		undo := names.undo(run, move)
		for i, c := range open {
			open[i] = undo(c)
		}
		for _, c := range blamed {
			if c.Move == move && move != last {
				open = append(open, names.renamer(run.Path[move].Thread, move)(c.Guard))
			}
		}
		open = slices.DeleteFunc(open, func(c *term.Term) bool { return c.IsConst() || c.Size() > maxPreconditionSize })
		met.add(open...)
	}
	var vars, found ordered
	for _, v := range term.Vars(met.terms...) {
		if o, ok := names.owners[v]; ok {
			v = o.local
		}
		if r.graph.Var(v) != nil {
			vars.add(v)
		}
	}
	for _, atom := range atoms(met.terms...) {
		found.add(r.dropIndices(atom, names, vars.terms)...)
	}
	return causes{r.withNeighbours(vars, run.Path), found.terms}
}

// dropIndices turns an atom into predicates of the template. One over two threads
// is none; but the other thread's local has usually been a shared variable, which then stands in.
func (r *Refiner) dropIndices(atom *term.Term, names copies, vars []*term.Term) []*term.Term {
	byThread := map[int][]*term.Term{}
	var threads []int
	template := map[*term.Term]*term.Term{}
	for _, v := range term.Vars(atom) {
		if o, ok := names.owners[v]; ok {
			if byThread[o.thread] == nil {
				threads = append(threads, o.thread)
			}
			template[v], byThread[o.thread] = o.local, append(byThread[o.thread], v)
		}
	}
	if len(threads) <= 1 {
		return []*term.Term{term.Substitute(atom, template)}
	}
	var recovered []*term.Term
	for _, thread := range threads {
		foreign := byThread[thread]
		if len(threads) > 2 || len(foreign) > 1 {
			continue
		}
		for _, v := range vars {
			if !r.graph.IsLocal(v) && v.Sort() == foreign[0].Sort() {
				recovered = append(recovered, term.Substitute(term.Substitute(atom, map[*term.Term]*term.Term{foreign[0]: v}), template))
			}
		}
	}
	return recovered
}

// withNeighbours adds the variables that the path's guards compare with the given ones.
// A proof for this path may not need them, but one for all paths often does.
func (r *Refiner) withNeighbours(vars ordered, path flow.Path) []*term.Term {
	var all ordered
	all.add(vars.terms...)
	for _, m := range path {
		for _, c := range m.Edge.Guard {
			if !slices.ContainsFunc(r.graph.VarsOf(c), vars.has) {
				continue
			}
			for _, v := range r.graph.VarsOf(c) {
				if r.graph.Var(v) != nil {
					all.add(v)
				}
			}
		}
	}
	return all.terms
}

// atoms returns the small atoms of conditions. For one that holds an ite, it gives those of the cases first.
func atoms(conditions ...*term.Term) []*term.Term {
	var found ordered
	for _, atom := range term.Atoms(conditions...) {
		budget := maxCases
		splitCases(atom, &budget, &found)
		found.add(atom)
	}
	return slices.DeleteFunc(found.terms, func(t *term.Term) bool { return t.Size() > maxAtomSize })
}

func splitCases(atom *term.Term, budget *int, found *ordered) {
	var choice *term.Term
	term.Walk(func(t *term.Term) bool {
		if choice == nil && t.Op() == term.OpIte {
			choice = t.Arg(0)
		}
		return choice == nil
	}, atom)
	if choice == nil {
		found.add(atom)
		return
	}
	for _, value := range []*term.Term{term.True, term.False} {
		for _, a := range term.Atoms(term.Substitute(atom, map[*term.Term]*term.Term{choice: value})) {
			*budget--
			if *budget > 0 {
				splitCases(a, budget, found)
			}
		}
	}
}

// ordered is a set of terms that remembers their order, so that runs repeat.
type ordered struct {
	terms []*term.Term
	set   map[*term.Term]bool
}

func (o *ordered) has(t *term.Term) bool { return o.set[t] }

func (o *ordered) lacksAny(terms []*term.Term) bool {
	return slices.ContainsFunc(terms, func(t *term.Term) bool { return !o.set[t] })
}

func (o *ordered) add(terms ...*term.Term) {
	if o.set == nil {
		o.set = map[*term.Term]bool{}
	}
	for _, t := range terms {
		if !o.set[t] {
			o.set[t], o.terms = true, append(o.terms, t)
		}
	}
}
