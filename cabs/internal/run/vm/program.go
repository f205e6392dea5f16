// Package vm runs the steps of a graph quickly, in place and with undo. Values are numbers
// wherever they can be, and otherwise terms over symbols that stand for inputs.
package vm

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// Slot is the place of a variable among the shared ones, or among the locals.
type Slot int32

// The locals that are no variables of the graph.
const (
	position Slot = iota // the ID of the thread's place
	// Notes is for the machine's user. It is 0 in a new thread.
	Notes
	firstLocal
)

// Var is a variable that some step uses.
type Var struct {
	*flow.Var
	Slot Slot
}

// Place is a compiled location.
type Place struct {
	*flow.Location
	Steps []*Step
	Live  []Slot // the locals that matter here, with Notes unless the thread has ended
}

// Step is a compiled edge.
type Step struct {
	*flow.Edge
	ID                   int
	Source, Next, Starts *Place // the edge's From, To and Child
	// These are as in ir.Node, for a step that is sure to run such a node.
	Pauses bool
	Bet    ir.Bet

	// The guard, in the order of evaluation: the conditions on locals alone; those on inputs too;
	// the comparisons of shared memory with a constant, as the taking of a lock is one; and the rest.
	private, chosen, awaits, rest []*expression
	assigns                       []assignment
}

type assignment struct {
	target *Var
	value  *expression
}

type kind uint8

const (
	constant kind = iota
	shared
	local
	input
	operation
)

// expression is a compiled term.
type expression struct {
	kind kind
	op   term.Op
	// reused says that value is worth keeping for the rest of an attempt at a step.
	reused bool
	// plain says that it has no case split and no array, which are what the world may be asked about.
	plain   bool
	slot    Slot
	args    [3]*expression
	source  *term.Term
	mask    uint64 // of the first operand
	value   Value
	attempt uint64 // in which value was computed

	// Building a term is slow, and the operands are mostly those of last time.
	lastOperands [3]Value
	lastResult   Value
}

// program is a compiled graph.
type program struct {
	Graph       *flow.Graph
	Places      []*Place // by ID
	Steps       []*Step  // by ID
	Shared      []*Var   // by Slot
	Locals      []*Var
	threadCount *Var // see ir.Var.CountsThreads; may be nil

	vars        map[*term.Term]*Var
	expressions map[*term.Term]*expression
}

// Var describes a variable; it returns nil for an input, and for one that no step uses.
func (p *program) Var(variable *term.Term) *Var { return p.vars[variable] }

func compile(g *flow.Graph) program {
	p := program{Graph: g, vars: map[*term.Term]*Var{}, expressions: map[*term.Term]*expression{}}
	for _, l := range g.Locations {
		p.Places = append(p.Places, &Place{Location: l})
	}
	for _, e := range g.Edges() {
		if from := p.Places[e.From.ID]; !idle(e) {
			from.Steps = append(from.Steps, p.step(e))
		}
	}
	for _, at := range p.Places {
		if len(at.Steps) == 0 {
			continue
		}
		at.Live = []Slot{Notes}
		for _, v := range p.Locals {
			if at.Location.Live(v.Var) {
				at.Live = append(at.Live, v.Slot)
			}
		}
	}
	return p
}

func (p *program) step(e *flow.Edge) *Step {
	s := &Step{Edge: e, ID: len(p.Steps), Source: p.Places[e.From.ID]}
	p.Steps = append(p.Steps, s)
	if !e.Fails() {
		s.Next = p.Places[e.To.ID]
		for _, part := range e.Origin {
			if n := part.Node; n != nil {
				s.Pauses, s.Bet = s.Pauses || n.Pauses, cmp.Or(s.Bet, n.Bet)
			}
		}
	}
	if e.Child != nil {
		s.Starts = p.Places[e.Child.ID]
	}
	for _, c := range slices.SortedFunc(slices.Values(e.Guard), term.Compare) {
		group, vars := &s.rest, term.Vars(c)
		switch {
		case !slices.ContainsFunc(vars, func(v *term.Term) bool { return !p.Graph.IsLocal(v) }):
			group = &s.private
		case !slices.ContainsFunc(vars, func(v *term.Term) bool { return p.Graph.Var(v) != nil && !p.Graph.IsLocal(v) }):
			group = &s.chosen
		case c.Op() == term.OpEq && c.Arg(1).IsConst():
			group = &s.awaits
		}
		*group = append(*group, p.expression(c))
	}
	for _, a := range e.Assigns {
		s.assigns = append(s.assigns, assignment{p.declare(a.Var), p.expression(a.Value)})
	}
	return s
}

func (p *program) declare(variable *term.Term) *Var {
	if p.vars[variable] == nil {
		v := &Var{Var: p.Graph.Var(variable)}
		if v.Shared {
			v.Slot, p.Shared = Slot(len(p.Shared)), append(p.Shared, v)
		} else {
			v.Slot, p.Locals = firstLocal+Slot(len(p.Locals)), append(p.Locals, v)
		}
		p.vars[variable] = v
		if source := p.Graph.Source.Var(variable); source != nil && source.CountsThreads {
			p.threadCount = v
		}
	}
	return p.vars[variable]
}

// minReused is the size below which evaluating again is cheaper than remembering.
const minReused = 8

func (p *program) expression(t *term.Term) *expression {
	if e := p.expressions[t]; e != nil {
		e.reused = e.reused || t.Size() >= minReused
		return e
	}
	e := &expression{kind: operation, op: t.Op(), source: t, plain: t.Op() != term.OpIte && !t.Sort().Array}
	switch {
	case t.IsConst():
		e.kind, e.value = constant, Value{Bits: t.Uint()}
	case t.Op() != term.OpVar:
		e.mask = term.Mask(max(1, t.Arg(0).Width()))
		for i, a := range t.Args() {
			e.args[i] = p.expression(a)
			e.plain = e.plain && e.args[i].plain
		}
	case p.Graph.Var(t) == nil:
		e.kind, e.reused = input, true
	case p.Graph.Var(t).Shared:
		e.kind, e.slot = shared, p.declare(t).Slot
	default:
		e.kind, e.slot = local, p.declare(t).Slot
	}
	p.expressions[t] = e
	return e
}
