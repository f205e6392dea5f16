package export

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
)

// The guards come from BDDs, and the machine's answer from a search of concrete states.
func TestGuardsRemoveTheDeadEndsAndNothingElse(t *testing.T) {
	random, removed := rand.New(rand.NewPCG(3, 4)), 0
	for seed := range progen.Seed(3000) {
		program, byStatement := anywhere(t, seed)
		var begins []template.PC
		for pc, s := range program.Stmts {
			if s.Kind == template.AtomicBegin {
				begins = append(begins, template.PC(pc))
			}
		}
		if guardAtomicSections(program, byStatement, begins) != nil {
			t.Fatalf("seed %d: a section is too large", seed)
		}
		outside := outsideSections(program)
		asksPassive := slices.ContainsFunc(program.Stmts, func(s template.Stmt) bool { return s.PassiveCond })
		for _, statement := range byStatement {
			for successor, tr := range statement {
				m, s := randomState(random, program, tr.from)
				if !outside[tr.from] {
					s.Atomic = 0
				}
				got, _ := successors(t, m, tr, s)
				(&machine.Enumerator{Machine: m}).Successors(s, 0, func(next *machine.State, taken machine.Way) {
					if taken.Successor != successor {
						return
					}
					switch kept, stuck := got[values(next, len(s.Threads))], m.Stuck(next); {
					case !kept && !stuck:
						t.Fatalf("seed %d, %s, from %v: the step to %v is lost", seed, tr.Text, s, next)
					case !kept:
						removed++
					case stuck && tr.Kind == template.AtomicBegin && outside[tr.from] && !asksPassive:
						t.Fatalf("seed %d, line %d, from %v: the thread enters a dead end", seed, tr.Pos.Line, s)
					}
				})
			}
		}
	}
	if removed < 100 {
		t.Errorf("only %d steps were removed", removed)
	}
}
