package simulate

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// Step is a node of the source program, as one thread runs it.
type Step struct {
	Thread int
	Node   *ir.Node
	Inputs map[*term.Term]term.Value
	Move   int // the index of the path's move that it is part of

	after State
	model term.Valuation
}

// Holds returns the value of a condition in a thread after the step, if it is one on the source program's variables.
func (s Step) Holds(thread int, condition *term.Term) (value, known bool) {
	foreign := func(v *term.Term) bool { return s.after.shared[v] == nil && s.after.locals[0][v] == nil }
	if thread >= s.after.Threads() || slices.ContainsFunc(term.Vars(condition), foreign) {
		return false, false
	}
	return s.model.Holds(s.after.Value(thread, condition)), true
}

// Witness expands a real path to the nodes of the source program, with all that
// was sliced away, and finds their inputs. The last step is the first assertion that fails.
func Witness(source *ir.Program, path flow.Path, solver *smt.Solver) ([]Step, error) {
	shared, locals := values{}, values{}
	for _, v := range source.Vars {
		switch v.Class {
		case ir.Shared:
			shared[v.Term] = v.Init
		case ir.Local:
			locals[v.Term] = v.Init
		}
	}
	x := expander{source: source, threads: path.Threads(), state: newState(shared, locals, firstThreads(source.Replicated, path))}
	var conditions []*term.Term
	pieces := make([]piece, len(path))
	for i, m := range path {
		if err := solver.Err(); err != nil {
			return nil, err
		}
		pieces[i] = x.run(m.Edge.Origin, m.Thread)
		conditions = append(conditions, term.Conjuncts(pieces[i].condition)...)
	}
	solver.Forget()
	result := solver.Check(smt.Thorough, conditions...)
	if err := solver.Err(); err != nil {
		return nil, err
	}
	var steps []Step
	for i, p := range pieces {
		if result.Status == smt.Sat && p.flatten(Step{Thread: path[i].Thread, Move: i, model: result.Model}, &steps) {
			return steps, nil
		}
	}
	return nil, fmt.Errorf("%w: a failure of the simplified program is none of the original", report.ErrInternal)
}

// piece is an Origin that has been run.
type piece struct {
	condition *term.Term
	parts     []part
}

type part struct {
	node   *ir.Node
	inputs values     // the node's inputs, by the names that they had this time
	passes *term.Term // of an assertion
	after  State

	pick       *term.Term // of a choice
	either, or piece
}

type expander struct {
	source  *ir.Program
	threads int // later ones never move, and every state would have to copy them
	state   State
	epoch   int
}

func (x *expander) run(origin flow.Origin, thread int) piece {
	p := piece{condition: term.True}
	for _, o := range origin {
		x.epoch++
		run := x.node
		if o.Node == nil {
			run = x.choice
		}
		next, condition := run(o, thread)
		p.parts, p.condition = append(p.parts, next), term.And(p.condition, condition)
	}
	return p
}

func (x *expander) node(o *flow.Part, thread int) (part, *term.Term) {
	n, read := o.Node, x.state.reader(thread, x.epoch)
	p, condition := part{node: n, inputs: values{}, passes: term.True}, term.True
	for _, input := range x.source.Inputs(n) {
		p.inputs[input] = read(input)
	}
	switch n.Kind {
	case ir.Step:
		condition, x.state = read(n.Cond), x.state.assign(thread, n.Assigns, read)
	case ir.Spawn:
		if x.state.Threads() < x.threads {
			x.state = x.state.spawn(thread)
		}
	case ir.Assert:
		p.passes = read(n.Cond)
		if o.Fails {
			condition = term.Not(p.passes)
		}
	}
	p.after = x.state
	return p, condition
}

func (x *expander) choice(o *flow.Part, thread int) (part, *term.Term) {
	p, before := part{pick: term.Var(fmt.Sprintf("!%d", x.epoch), term.Bool, false)}, x.state
	p.either = x.run(o.Either, thread)
	if p.either.condition == term.True {
		p.pick = term.True
		return p, term.True
	}
	afterEither := x.state
	x.state = before
	p.or = x.run(o.Or, thread)
	if p.either.condition == term.False {
		p.pick = term.False
	}
	x.state = afterEither.choose(p.pick, x.state, thread)
	return p, term.Ite(p.pick, p.either.condition, p.or.condition)
}

// flatten appends the nodes that a model takes, and reports whether the last of them fails.
func (p piece) flatten(step Step, steps *[]Step) (failed bool) {
	model := step.model
	for _, part := range p.parts {
		switch {
		case part.node != nil:
			step.Node, step.after, step.Inputs = part.node, part.after, map[*term.Term]term.Value{}
			for input, name := range part.inputs {
				step.Inputs[input] = model[name]
			}
			*steps = append(*steps, step)
			failed = !model.Holds(part.passes)
		case model.Holds(part.pick):
			failed = part.either.flatten(step, steps)
		default:
			failed = part.or.flatten(step, steps)
		}
		if failed {
			return true
		}
	}
	return false
}
