package model

import (
	"slices"

	"bboom/internal/core/template"
)

// vertex numbers the variables that matter as the statements first mention them. That order follows a carry from
// bit to bit, which the order of the declarations need not.
type vertex int32

// tieGraph joins the variables that a BDD should have close together.
type tieGraph struct {
	vars       []template.Var
	neighbours [][]vertex
}

func (g *tieGraph) degree(v vertex) int { return len(g.neighbours[v]) }

// Only a few variables can all be neighbours. An expression with more is wide.
const largestTie = 4

// tie is the variables of an expression or, if that is wide, those of its narrow operands, unless they too are many.
type tie struct {
	members [largestTie]vertex
	size    int
	wide    bool
	// overfull is whether members were left out.
	overfull bool
}

func (t *tie) add(vertices ...vertex) {
	for _, v := range vertices {
		switch {
		case slices.Contains(t.members[:t.size], v):
		case t.size < largestTie:
			t.members[t.size], t.size = v, t.size+1
		default:
			t.wide, t.overfull = true, true
		}
	}
}

// gate is a wide expression that gives one bit or number, such as the sum of one bit of many words.
type gate struct {
	// target is nil in a condition.
	target *vertex
	value  *template.Expr
}

type tieFinder struct {
	tieGraph
	vertexOf []vertex
	joined   map[[2]vertex]bool
	gates    []gate
}

const unmentioned vertex = -1

func (m *Model) ties() *tieGraph {
	f := &tieFinder{vertexOf: slices.Repeat([]vertex{unmentioned}, len(m.Vars)), joined: map[[2]vertex]bool{}}
	for i := range m.Points {
		if p := &m.Points[i]; p.needed {
			f.point(p)
		}
	}
	m.InvariantExprs(f.condition)
	f.tieGates()
	if m.Reduction == Unreduced {
		for v := range template.Var(len(m.Vars)) {
			f.vertex(v)
		}
	}
	return &f.tieGraph
}

func (f *tieFinder) vertex(v template.Var) vertex {
	if f.vertexOf[v] == unmentioned {
		f.vertexOf[v] = vertex(len(f.vars))
		f.vars, f.neighbours = append(f.vars, v), append(f.neighbours, nil)
	}
	return f.vertexOf[v]
}

func (f *tieFinder) point(p *Point) {
	for _, a := range p.Assignments {
		t := f.within(a.Value)
		target := f.vertex(a.Target.Var)
		t.add(target)
		f.joinAll(t)
		if t.wide {
			f.gates = append(f.gates, gate{&target, a.Value})
		}
	}
	f.condition(p.Cond)
	if p.Asserts() {
		f.condition(p.Stmt.Cond)
	}
	for _, fault := range p.Stmt.Faults {
		f.condition(fault.When)
	}
	f.condition(p.Stmt.Passable)
}

func (f *tieFinder) condition(e *template.Expr) {
	if e != nil && f.within(e).wide {
		f.findGates(e)
	}
}

// findGates takes a condition apart into what it claims of each bit.
func (f *tieFinder) findGates(e *template.Expr) {
	if e.Op == template.Not || e.Op == template.And || e.Op == template.Or {
		for _, arg := range e.Args {
			f.findGates(arg)
		}
		return
	}
	var t tie
	e.Reads(func(ref template.Ref) { t.add(f.vertexOf[ref.Var]) })
	if t.wide {
		f.gates = append(f.gates, gate{value: e})
	}
}

// within ties the variables of each narrow subexpression.
func (f *tieFinder) within(e *template.Expr) (t tie) {
	if e.Op == template.Read {
		t.add(f.vertex(e.Ref.Var))
	}
	for _, arg := range e.Args {
		if operand := f.within(arg); operand.wide {
			t.wide = true
		} else {
			t.add(operand.members[:operand.size]...)
		}
	}
	if len(e.Args) > 1 {
		f.joinAll(t)
	}
	return t
}

// tieGates ties each gate's inputs to its target, or else to the first of them. An input of many gates, such as a low
// bit of a counter, cannot be near them all and is left out.
func (f *tieFinder) tieGates() {
	const mostGates = 4
	// The same gate may stand in many statements, so they are told apart by their centres.
	centres := make([][]vertex, len(f.vars))
	for _, g := range f.gates {
		g.value.Reads(func(ref template.Ref) {
			v := f.vertexOf[ref.Var]
			if g.target == nil {
				g.target = &v
			}
			if len(centres[v]) <= mostGates && !slices.Contains(centres[v], *g.target) {
				centres[v] = append(centres[v], *g.target)
			}
		})
	}
	for v, own := range centres {
		for _, centre := range own {
			if len(own) <= mostGates {
				f.join(vertex(v), centre)
			}
		}
	}
}

func (f *tieFinder) joinAll(t tie) {
	if t.overfull {
		return
	}
	for i, v := range t.members[:t.size] {
		for _, w := range t.members[:i] {
			f.join(v, w)
		}
	}
}

func (f *tieFinder) join(v, w vertex) {
	if pair := [2]vertex{min(v, w), max(v, w)}; v != w && !f.joined[pair] {
		f.joined[pair] = true
		f.neighbours[v], f.neighbours[w] = append(f.neighbours[v], w), append(f.neighbours[w], v)
	}
}
