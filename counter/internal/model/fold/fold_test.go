package fold_test

import (
	"math/rand/v2"
	"testing"

	"bboom/counter/internal/model/fold"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// The first three variables are an array of Booleans, and the last two are numbers.
const booleans, variables = 3, 5

type known map[template.Var]template.Value

func (k known) Known(ref template.Ref) (template.Value, bool) {
	value, has := k[ref.Var]
	return value, has
}

func read(v int) *template.Expr {
	return &template.Expr{Op: template.Read, Ref: template.Ref{Var: template.Var(v)}}
}

func number(random *rand.Rand, depth int) *template.Expr {
	switch {
	case depth > 0 && random.IntN(2) == 0:
		return template.Apply(template.Add+template.Op(random.IntN(5)), number(random, depth-1), number(random, depth-1))
	case random.IntN(3) == 0:
		return template.Constant(template.Value(random.IntN(4) - 1))
	}
	return read(booleans + random.IntN(variables-booleans))
}

func boolean(random *rand.Rand, depth int) *template.Expr {
	if depth == 0 {
		return []*template.Expr{template.Apply(template.Op(random.IntN(3))), read(random.IntN(booleans)), read(random.IntN(booleans))}[random.IntN(3)]
	}
	op := template.Not + template.Op(random.IntN(int(template.Select-template.Not+1)))
	operands := map[template.Op]int{template.Not: 1, template.Ite: 3, template.Choose: 2}[op]
	switch op {
	case template.Equal, template.Less:
		return template.Apply(op, number(random, 1), number(random, 1))
	case template.At, template.Select:
		return template.Apply(template.Select, number(random, 1), read(0), read(1), read(2))
	case template.And, template.Or, template.Xor:
		operands = 2 + random.IntN(2)
	}
	e := template.Apply(op)
	for range operands {
		e.Args = append(e.Args, boolean(random, random.IntN(depth)))
	}
	return e
}

func TestFoldingKeepsThePossibleValues(t *testing.T) {
	program, small := &template.Template{NumShared: variables}, &template.Type{Kind: template.Int, Range: template.Range{Max: 2}}
	for v := range variables {
		program.Vars = append(program.Vars, template.Variable{Type: []*template.Type{template.Bit, small}[v/booleans]})
	}
	m, random := machine.Machine{Template: program}, rand.New(rand.NewPCG(1, 0))
	for i := range 20_000 {
		state, some := &machine.State{}, known{}
		for v, variable := range program.Vars {
			state.Shared = append(state.Shared, template.Value(random.IntN(variable.Type.Size())))
			if i%4 == 0 || random.IntN(2) == 0 {
				some[template.Var(v)] = state.Shared[v]
			}
		}
		e := boolean(random, 3)
		folded, want := fold.Folder{Vars: program.Vars, Scope: some}.Fold(e), m.Eval(e, state, machine.Nobody, machine.Nobody)
		if got := m.Eval(folded, state, machine.Nobody, machine.Nobody); got != want {
			t.Fatalf("expression %d can be %b, but %b once folded", i, want, got)
		}
		if len(some) == variables && folded.Has(template.Read) {
			t.Fatalf("expression %d still reads a variable, though all are known", i)
		}
		fold.Implied(e, want.Has(true), func(ref template.Ref, value template.Value) {
			if state.Shared[ref.Var] != value {
				t.Fatalf("expression %d does not imply that variable %d is %d", i, ref.Var, value)
			}
		})
	}
}
