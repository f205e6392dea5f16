package simulate

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/vm"
)

// Step is a node of the source program, as one thread runs it.
type Step struct {
	Thread int
	Node   *ir.Node
	Inputs map[*term.Term]term.Value // one that is missing is zero
	Move   int                       // the index of the path's move that it is part of
}

// Film shows the states of a witness, one after another.
type Film struct {
	memory *memory
	steps  []Step
	next   int
}

// NewFilm returns a film that stands before the first step.
func NewFilm(source *ir.Program, steps []Step) *Film {
	f, threads := &Film{steps: steps}, 1
	for _, s := range steps {
		threads = max(threads, s.Thread+1)
	}
	f.memory = newMemory(source, threads, f.input)
	return f
}

func (f *Film) input(input *term.Term) vm.Value {
	given := f.steps[f.next].Inputs[input]
	if !input.Sort().Array {
		return vm.Value{Bits: given.Bits}
	}
	array := vm.Filled(vm.Value{Bits: given.Bits})
	for index, element := range given.Cells {
		array = array.With(vm.Value{Bits: index}, vm.Value{Bits: element})
	}
	return vm.Value{Array: array}
}

// Pass goes on until the step with an index has been taken.
func (f *Film) Pass(step int) {
	for ; f.next <= step; f.next++ {
		s := f.steps[f.next]
		f.memory.enter(s.Thread)
		f.memory.run(s.Node, s.Node.Assigns, func(_ *term.Term, to *vm.Value, value vm.Value) { *to = value })
	}
}

// Holds returns the value of a condition in a thread, if it is one on the source program's variables.
func (f *Film) Holds(thread int, condition *term.Term) (value, known bool) {
	foreign := func(v *term.Term) bool {
		_, known := f.memory.slots[v]
		return !known
	}
	if thread >= len(f.memory.locals) || slices.ContainsFunc(term.Vars(condition), foreign) {
		return false, false
	}
	f.memory.enter(thread)
	return f.memory.eval(condition).Bits == 1, true
}
