package exact_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/exact"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
)

var programs = flag.Int("programs", 500, "random programs to restrict")

// writer makes programs in which VAGUE stands for a comparison of doubles.
type writer struct{ *rand.Rand }

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w writer) place() string { return w.pick("a", "a", "b", "g", "t[a]", "t[VAGUE]", "t[1]") }

func (w writer) value(depth int) string {
	if depth == 0 {
		return w.pick("VAGUE", "VAGUE", "0", "1", "1", w.place(), w.place())
	}
	shape := w.pick("X", "X", "X", "X", "!X", "(X && X)", "(X || X)", "(X ^ X)", "(X ? X : X)")
	for strings.Contains(shape, "X") {
		shape = strings.Replace(shape, "X", w.value(depth-1), 1)
	}
	return shape
}

func (w writer) statements(depth int) (text string) {
	for range 1 + w.IntN(2) {
		if depth > 0 && w.IntN(2) == 0 {
			text += fmt.Sprintf("if (%s) { %s} else { %s} ", w.value(w.IntN(2)), w.statements(depth-1), w.pick("", w.statements(depth-1)))
		} else {
			text += fmt.Sprintf("%s = %s; ", w.place(), w.value(1))
		}
	}
	return text
}

func (w writer) program() string {
	return fmt.Sprintf("double d; _Bool g; int main(void) { int calls = 0; _Bool a = 0, b = 0, t[2] = {0}; __CPROVER_ASYNC_1: { %s} %s assert(%s); }",
		w.pick("", w.statements(0)), w.statements(2), w.pick("", "!")+w.place())
}

func load(t *testing.T, source, vague string) *ir.Program {
	p, err := cfront.Load("t.c", []byte(source), cfront.Options{Defines: []string{"VAGUE=" + vague}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func fails(p *ir.Program) bool {
	return concrete.Explore(p, concrete.Limits{Threads: 1, States: 100_000}).Failure != nil
}

func TestAFailureThatRemainsIsOneWhateverTheInexactValuesAre(t *testing.T) {
	remained, removed := 0, 0
	for seed := range *programs {
		w := writer{rand.New(rand.NewPCG(uint64(seed), 0))}
		source := w.program()
		p := load(t, source, "(d > 1)")
		switch {
		case exact.Reasons(p) == nil || !fails(p):
		case !fails(exact.Restrict(p)):
			removed++
		default:
			remained++
			for _, truth := range []string{"0", "1", fmt.Sprintf("({ %d >> calls++ & 1; })", w.Int32())} {
				if !fails(load(t, source, truth)) {
					t.Errorf("seed %d: no failure if VAGUE is %s in\n%s", seed, truth, source)
				}
			}
		}
	}
	if min(remained, removed) < *programs/20 {
		t.Errorf("%d failures remained and %d were removed, which shows little", remained, removed)
	}
}
