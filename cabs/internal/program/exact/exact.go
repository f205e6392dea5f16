// Package exact confines a program to the runs that rest on no inexact input.
//
// An inexact input stands for a value that is not modelled, such as the result of comparing two doubles. That is
// sound for a proof, but a failure that depends on it may be invented. So each variable that such a value can reach
// gets a ghost, its doubt, which says whether it holds one now. A thread stops where it would test a doubtful value,
// and an assertion about one does not fail. What still fails does so whatever the inexact inputs really are.
//
// A doubtful test need not stop the thread if both ways rejoin with only locals changed: those become doubtful.
package exact

import (
	"cmp"
	"slices"
	"strconv"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Reasons says, for each inexact input that can matter, where it is read and what it stands for.
func Reasons(p *ir.Program) []string {
	if !slices.ContainsFunc(p.Vars, func(v *ir.Var) bool { return v.Inexact != "" }) {
		return nil
	}
	var reasons []string
	live := p.Liveness()
	for _, n := range p.Nodes {
		for _, v := range term.Vars(live.Terms(n)...) {
			if what := p.Var(v).Inexact; what != "" {
				if reason := what + " at " + n.Place.String(); !slices.Contains(reasons, reason) {
					reasons = append(reasons, reason)
				}
			}
		}
	}
	return reasons
}

// Restrict returns a program whose failures are real ones of p. It is a source of its own, with the same places and labels.
func Restrict(p *ir.Program) *ir.Program {
	q := p.Clone()
	q.Source = nil
	r := restriction{Program: q, live: q.Liveness(), doubts: map[*term.Term]*term.Term{}, declared: q.Vars}
	detours := findDetours(q, r.live)
	for known := -1; known != len(r.doubts); {
		known = len(r.doubts)
		r.spread(detours)
	}
	r.instrument(detours)
	q.Index(r.declared)
	return q
}

type restriction struct {
	*ir.Program
	live     *ir.Liveness
	doubts   map[*term.Term]*term.Term // of the variables that may hold a doubtful value
	declared []*ir.Var
}

func (r *restriction) ghost(name string, class ir.Class, shape term.Sort) *term.Term {
	v := &ir.Var{Term: term.Var(name, shape.Holding(1), false), Class: class, Init: spreadOver(shape, term.False)}
	r.declared = append(r.declared, v)
	return v.Term
}

func (r *restriction) suspect(v *term.Term) {
	if r.doubts[v] == nil {
		r.doubts[v] = r.ghost(v.Name()+"$doubt", r.Var(v).Class, v.Sort())
	}
}

func (r *restriction) mayDoubt(t *term.Term) bool {
	return slices.ContainsFunc(term.Vars(t), func(v *term.Term) bool { return r.doubts[v] != nil || r.Var(v).Inexact != "" })
}

// spread gives a doubt to the variables that are one assignment or detour away from one.
func (r *restriction) spread(detours []*detour) {
	for _, n := range r.Nodes {
		for _, a := range r.live.Assigns(n) {
			if r.mayDoubt(a.Value) {
				r.suspect(a.Var)
			}
		}
	}
	for _, d := range detours {
		if r.mayDoubt(d.arms[0].Cond) {
			for _, v := range d.written {
				r.suspect(v)
			}
		}
	}
}

func (r *restriction) instrument(detours []*detour) {
	astray := map[*ir.Node]*term.Term{} // that a doubtful test has led to the node
	taken := map[*ir.Node][]ir.Assign{} // by the arms of detours
	for _, d := range detours {
		if test := r.doubt(d.arms[0].Cond); test != term.False {
			flag := r.ghost("$astray"+strconv.Itoa(d.arms[0].ID), ir.Local, term.Bool)
			marks := []ir.Assign{{Var: flag, Value: term.FromBool(test, 1)}}
			for _, v := range d.written {
				marks = append(marks, ir.Assign{Var: r.doubts[v], Value: raised(r.doubts[v], test)})
			}
			taken[d.arms[0]], taken[d.arms[1]] = marks, marks
			for _, n := range d.inside {
				astray[n] = term.Or(term.NonZero(flag), cmp.Or(astray[n], term.False))
			}
		}
	}
	for _, n := range r.Nodes {
		ghosts := taken[n]
		for _, a := range r.live.Assigns(n) {
			if ghost := r.doubts[a.Var]; ghost != nil {
				ghosts = append(ghosts, ir.Assign{Var: ghost, Value: raised(r.stored(a.Value), cmp.Or(astray[n], term.False))})
			}
		}
		n.Accesses = slices.Clone(n.Accesses)
		for i, a := range n.Accesses {
			for _, t := range a.Terms() {
				n.Accesses[i].When = term.And(n.Accesses[i].When, term.Not(r.doubt(t)), term.Not(cmp.Or(astray[n], term.False)))
			}
		}
		switch {
		case n.Kind == ir.Assert:
			n.Cond = term.Or(n.Cond, r.doubt(n.Cond))
		case n.Kind == ir.Step && taken[n] == nil:
			n.Cond = term.And(n.Cond, term.Not(r.doubt(n.Cond)))
		}
		n.Assigns = slices.Concat(n.Assigns, ghosts)
	}
}
