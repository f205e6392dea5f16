package simulate

import (
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
)

// follow makes a path in which the threads take their first edges in turn, and then the last of them fails.
func follow(g *flow.Graph, threads ...int) flow.Path {
	var path flow.Path
	at := map[int]*flow.Location{0: g.Entry, 1: g.Entry}
	take := func(thread int, fails bool) {
		for _, e := range at[thread].Out {
			if e.Fails() == fails {
				path, at[thread] = append(path, flow.Move{Thread: thread, Edge: e}), e.To
				return
			}
		}
	}
	for _, thread := range threads {
		take(thread, false)
	}
	take(threads[len(threads)-1], true)
	return path
}

// The example of the paper's Section 4: one thread cannot fail, but a second one does.
func TestEachThreadHasItsOwnLocals(t *testing.T) {
	solver := smt.Builtin(t.Context())
	p := fixture.Load(t, `int s; void f(void) { int l = 0; for (;;) { ++s, ++l; assert(s == l); } }`, fixture.Template())
	g := flow.Reduced(p, solver)
	alone := Path(g, follow(g, 0, 0))
	if blamed := alone.Blame(solver); alone.Feasible(solver) != smt.Unsat || len(blamed) != 1 || blamed[0].Move != 2 {
		t.Errorf("one thread: %+v", blamed)
	}
	if Path(g, follow(g, 0, 1)).Feasible(solver) != smt.Sat {
		t.Error("two threads cannot fail")
	}
	if _, err := Witness(p, alone.Path, solver); err == nil {
		t.Error("a spurious path has a witness")
	}
}

func TestAWitnessHasTheInputsAndWhatWasSlicedAway(t *testing.T) {
	solver := smt.Builtin(t.Context())
	p := fixture.Load(t, "int s, noise; void f(void) { s = ANY;\nif (s & 1)\nnoise = 1;\nelse\nnoise = 2;\nassert(s * 3 != 21); }",
		fixture.Template("s == 7", "noise == 1"))
	hints := p.Predicates
	p.Predicates = nil
	steps, err := Witness(p, follow(flow.Reduced(p, solver), 0), solver)
	if err != nil {
		t.Fatal(err)
	}
	for _, hint := range hints {
		film := NewFilm(p, steps)
		film.Pass(len(steps) - 1)
		if value, known := film.Holds(0, hint); !value || !known {
			t.Errorf("%v does not hold at the end", hint)
		}
	}
}
