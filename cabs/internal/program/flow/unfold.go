package flow

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Unfold returns the symmetry-oblivious form of a graph, for a number of threads
// that includes main: each thread has its own code, and its locals are shared
// variables of its own. Threads keep their numbers. It also returns the
// first thread's copies of some terms.
func (g *Graph) Unfold(threads int, terms []*term.Term) (*Graph, []*term.Term) {
	u := unfolder{Graph: newGraph(g.Source), template: g, made: map[copyOf]*Location{}}
	u.started = term.Var("threads#started", term.Bits(term.IndexWidth), true)
	u.declare(Var{Term: u.started, Init: threadCount(1), Shared: true})
	for _, v := range g.Vars {
		if v.Shared {
			u.declare(*v)
		}
	}
	for thread := range threads {
		names := map[*term.Term]*term.Term{}
		for _, v := range g.Vars {
			if !v.Shared {
				names[v.Term] = v.Term.Renamed(fmt.Sprintf("%s@%d", v.Term.Name(), thread))
				u.declare(Var{Term: names[v.Term], Init: v.Init, Shared: true})
			}
		}
		u.copies = append(u.copies, names)
	}
	u.Entry = u.copy(g.Entry, 0)
	for thread := threads - 1; g.Replicated && thread > 0; thread-- {
		start := new(Location)
		start.Out = []*Edge{{From: start, To: u.Entry, Child: u.copy(g.Entry, thread)}}
		u.Entry = start
	}
	u.index()
	copied := make([]*term.Term, len(terms))
	for i, t := range terms {
		copied[i] = term.Substitute(t, u.copies[0])
	}
	return u.Graph, copied
}

type unfolder struct {
	*Graph
	template *Graph
	started  *term.Term // counts the threads, to tell which copy starts next
	made     map[copyOf]*Location
}

type copyOf struct {
	location *Location
	thread   int
}

func threadCount(n int) *term.Term { return term.Const(term.IndexWidth, uint64(n)) }

func (u unfolder) copy(l *Location, thread int) *Location {
	if l == nil || u.made[copyOf{l, thread}] != nil {
		return u.made[copyOf{l, thread}]
	}
	from := &Location{Atomic: l.Atomic}
	u.made[copyOf{l, thread}] = from
	rename := func(t *term.Term) *term.Term { return term.Substitute(t, u.copies[thread]) }
	for _, original := range l.Out {
		e := &Edge{From: from, To: u.copy(original.To, thread), Guard: original.Guard, Place: original.Place, Origin: original.Origin}
		for _, a := range original.Assigns {
			e.Assigns = append(e.Assigns, ir.Assign{Var: rename(a.Var), Value: a.Value})
		}
		e.rewrite(rename)
		from.Out = append(from.Out, e)
		if original.Child != nil {
			e.Guard = []*term.Term{term.Eq(u.started, threadCount(len(u.copies)))}
			for child := thread + 1; child < len(u.copies); child++ {
				from.Out = append(from.Out, u.spawn(e, original.Child, thread, child))
			}
		}
	}
	return from
}

// spawn returns the case of e in which the new thread is child: it hands over the locals, and then starts it.
func (u unfolder) spawn(e *Edge, start *Location, parent, child int) *Edge {
	ready := &Location{Atomic: true}
	ready.Out = []*Edge{{From: ready, To: e.To, Child: u.copy(start, child), Place: e.Place, Origin: e.Origin}}
	assigns := []ir.Assign{{Var: u.started, Value: threadCount(child + 1)}}
	for _, v := range u.template.Vars {
		if !v.Shared && start.Live(v) {
			assigns = append(assigns, ir.Assign{Var: u.copies[child][v.Term], Value: u.copies[parent][v.Term]})
		}
	}
	return &Edge{From: e.From, To: ready, Guard: []*term.Term{term.Eq(u.started, threadCount(child))}, Assigns: assigns, Place: e.Place}
}

// Counterparts returns, for a term on one thread's locals in an unfolded graph, the same term for each thread.
func (g *Graph) Counterparts(t *term.Term) []*term.Term {
	original, owners := map[*term.Term]*term.Term{}, map[int]bool{}
	for thread, names := range g.copies {
		for local, name := range names {
			if slices.Contains(g.VarsOf(t), name) {
				original[name], owners[thread] = local, true
			}
		}
	}
	if len(owners) != 1 {
		return nil
	}
	var counterparts []*term.Term
	for _, names := range g.copies {
		counterparts = append(counterparts, term.Substitute(term.Substitute(t, original), names))
	}
	return counterparts
}
