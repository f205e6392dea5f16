package simulate

import (
	"errors"
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/vm"
	"bboom/internal/base/report"
)

// Witness expands a real path to the nodes of the source program, with all that
// was sliced away, and finds their inputs. The last step is the first assertion that fails.
func Witness(source *ir.Program, path flow.Path, solver *smt.Solver) ([]Step, error) {
	// A random run knows its inputs, which the solver might take long to find again. They may not fit the source, though.
	if slices.ContainsFunc(path, func(m flow.Move) bool { return m.Guesses != nil }) {
		if steps, err := witness(source, path, solver, true); !errors.Is(err, report.ErrInternal) {
			return steps, err
		}
	}
	return witness(source, path, solver, false)
}

func witness(source *ir.Program, path flow.Path, solver *smt.Solver, useGuesses bool) ([]Step, error) {
	x := expander{live: source.Liveness(), assigns: map[*ir.Node][]ir.Assign{}}
	x.memory = newMemory(source, path.Threads(), x.symbol)
	x.steps = make([]Step, 0, fewestNodes(path))
	var conditions []*term.Term
	for i, m := range path {
		if i%1024 == 0 && solver.Err() != nil {
			return nil, solver.Err()
		}
		x.move, x.trail = i, x.trail[:0]
		if useGuesses {
			x.guesses = m.Guesses
		}
		if condition := x.expand(m.Edge.Origin, m.Thread); condition != term.True {
			conditions = append(conditions, term.Conjuncts(condition)...)
		}
	}
	result := solve(solver, conditions)
	if err := solver.Err(); err != nil {
		return nil, err
	}
	if result.Status == smt.Sat {
		if steps, fails := x.taken(result.Model); fails {
			return steps, nil
		}
	}
	return nil, fmt.Errorf("%w: a failure of the simplified program is none of the original", report.ErrInternal)
}

func fewestNodes(path flow.Path) (nodes int) {
	for _, m := range path {
		nodes += len(m.Edge.Origin)
	}
	return nodes
}

type expander struct {
	*memory
	live    *ir.Liveness
	assigns map[*ir.Node][]ir.Assign // those that matter

	move    int
	guesses term.Valuation // for that move
	steps   []Step         // with both sides of each choice that depends on inputs
	doubts  []doubt
	trail   []write // of the move at hand
	symbols int
}

// doubt is what only a model can tell of some steps. They are listed in the order of their first steps.
type doubt struct {
	from, to int
	// One of these is set.
	taken, passes *term.Term
	input         *term.Term // for which symbol stands, or a guess

	symbol *term.Term
}

type write struct {
	to       *vm.Value
	old, new vm.Value
	sort     term.Sort
}

func (x *expander) symbol(input *term.Term) vm.Value {
	step := len(x.steps) - 1
	for _, d := range slices.Backward(x.doubts) {
		if d.from != step {
			break
		}
		if d.input == input {
			return vm.ValueOf(d.symbol)
		}
	}
	symbol := x.valueFor(input)
	x.doubts = append(x.doubts, doubt{from: step, to: step + 1, input: input, symbol: symbol})
	return vm.ValueOf(symbol)
}

func (x *expander) valueFor(input *term.Term) *term.Term {
	guess, guessed := x.guesses[input]
	if guessed { // a step that reads an input twice has another name for the second time
		_, twice := x.guesses[input.Renamed(input.Name()+"'")]
		guessed = !twice
	}
	switch {
	case !guessed:
		x.symbols++
		return input.Renamed(fmt.Sprintf("%s!%d", input.Name(), x.symbols))
	case input.Sort() == term.Bool:
		return term.Truth(guess.Bits == 1)
	}
	return term.Filled(input.Sort(), term.Const(input.Width(), guess.Bits))
}

// expand runs an origin, and returns the condition on which it can be run.
func (x *expander) expand(origin flow.Origin, thread int) *term.Term {
	all := term.True
	for _, part := range origin {
		run := x.node
		if part.Node == nil {
			run = x.choice
		}
		if condition := run(part, thread); condition != term.True {
			all = term.And(all, condition)
		}
		if all == term.False {
			break
		}
	}
	return all
}

func (x *expander) node(part *flow.Part, thread int) *term.Term {
	n, condition := part.Node, term.True
	x.enter(thread)
	x.steps = append(x.steps, Step{Thread: thread, Node: n, Move: x.move})
	if n.Cond != nil {
		condition = x.eval(n.Cond).AsTerm(term.Bool)
	}
	if n.Kind == ir.Assert {
		if condition != term.True {
			x.doubts = append(x.doubts, doubt{from: len(x.steps) - 1, to: len(x.steps), passes: condition})
		}
		if part.Fails {
			return term.Not(condition)
		}
		return term.True
	}
	assigns, known := x.assigns[n]
	if !known {
		assigns = x.live.Assigns(n)
		x.assigns[n] = assigns
	}
	x.run(n, assigns, func(variable *term.Term, to *vm.Value, value vm.Value) {
		x.trail, *to = append(x.trail, write{to: to, old: *to, new: value, sort: variable.Sort()}), value
	})
	return condition
}

func (x *expander) choice(part *flow.Part, thread int) *term.Term {
	steps, doubts, trail := len(x.steps), len(x.doubts), len(x.trail)
	x.symbols++
	name := x.symbols
	either := x.expand(part.Either, thread)
	if either == term.True {
		return either
	}
	written := slices.Clone(x.trail[trail:])
	for _, w := range slices.Backward(written) {
		*w.to = w.old
	}
	x.trail = x.trail[:trail]
	if either == term.False {
		x.steps, x.doubts = x.steps[:steps], x.doubts[:doubts]
		return x.expand(part.Or, thread)
	}
	pick, middle, middleDoubts := term.Var(fmt.Sprintf("!%d", name), term.Bool, false), len(x.steps), len(x.doubts)
	or := x.expand(part.Or, thread)
	x.doubts = slices.Insert(x.doubts, middleDoubts, doubt{from: middle, to: len(x.steps), taken: term.Not(pick)})
	x.doubts = slices.Insert(x.doubts, doubts, doubt{from: steps, to: middle, taken: pick})
	x.merge(pick, written, trail)
	return term.Ite(pick, either, or)
}

// merge makes each variable a choice between its value after some writes that were undone, and after those of the trail from an index on.
func (x *expander) merge(pick *term.Term, undone []write, trail int) {
	picked := map[*vm.Value]write{}
	for _, w := range slices.Backward(x.trail[trail:]) {
		w.new = w.old
		picked[w.to] = w
	}
	for _, w := range undone {
		picked[w.to] = w
	}
	for to, w := range picked {
		if w.new != *to {
			w.old, w.new = *to, vm.ValueOf(term.Ite(pick, w.new.AsTerm(w.sort), to.AsTerm(w.sort)))
			x.trail, *to = append(x.trail, w), w.new
		}
	}
}

// taken returns the steps that a model takes, up to the first assertion that fails.
func (x *expander) taken(model term.Valuation) (steps []Step, fails bool) {
	steps, doubts, skipped := x.steps[:0], x.doubts, 0
	for i, step := range x.steps {
		for ; len(doubts) > 0 && doubts[0].from == i; doubts = doubts[1:] {
			switch d := doubts[0]; {
			case i < skipped:
			case d.taken != nil && !model.Holds(d.taken):
				skipped = d.to
			case d.passes != nil:
				fails = !model.Holds(d.passes)
			case d.input != nil && step.Inputs == nil:
				step.Inputs = map[*term.Term]term.Value{d.input: model.Eval(d.symbol)}
			case d.input != nil:
				step.Inputs[d.input] = model.Eval(d.symbol)
			}
		}
		if i >= skipped {
			steps = append(steps, step)
		}
		if fails {
			break
		}
	}
	return steps, fails
}
