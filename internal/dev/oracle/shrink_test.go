package oracle

import (
	"slices"
	"testing"

	"bboom/internal/base/report"
)

func TestShrinkingKeepsTheFailure(t *testing.T) {
	p := &Program{
		shared:    []*variable{{name: "s", dataType: boolean, initial: []*expr{star()}}},
		processes: []*process{{name: "p", body: sequence(bare(skipStmt), when(name("s"), await(not(name("s"))), bare(skipStmt)))}},
	}
	shrink(p, func() bool {
		answer, _ := p.Check(1)
		return slices.Contains(answer.Violations, report.Deadlock)
	})
	if got, want := p.String(), "process p {\n    await 0;\n}\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

// shrinker edits a program in place. Most edits make it invalid, and then it no longer fails in the sense asked for.
type shrinker struct {
	fails    func() bool
	progress bool
}

// shrink removes parts of a program for as long as it still fails.
func shrink(p *Program, fails func() bool) {
	s := &shrinker{progress: true, fails: func() (still bool) {
		// The oracle may panic on what the generator would never write.
		return report.Guard(func() error { still = fails(); return nil }) == nil && still
	}}
	for s.progress {
		s.progress = false
		thin(s, &p.processes)
		thin(s, &p.properties)
		for _, claim := range p.properties {
			s.exprs(claim.condition, claim.goal)
		}
		for _, b := range p.blocks() {
			s.block(b)
		}
		thin(s, &p.macros)
		for _, process := range p.processes {
			thin(s, &process.locals)
		}
		thin(s, &p.locals)
		thin(s, &p.shared)
		thin(s, &p.enums)
		thin(s, &p.constants)
	}
}

// try keeps a replacement if the program still fails with it.
func try[T any](s *shrinker, part *T, replacement T) bool {
	original := *part
	*part = replacement
	if !s.fails() {
		*part = original
		return false
	}
	s.progress = true
	return true
}

func thin[T any](s *shrinker, list *[]T) {
	for i := len(*list) - 1; i >= 0; i-- {
		try(s, list, slices.Delete(slices.Clone(*list), i, i+1))
	}
}

func (s *shrinker) block(b *block) {
	thin(s, &b.stmts)
	for i, st := range slices.Backward(b.stmts) {
		unwrapped := slices.ContainsFunc(st.blocks, func(inner *block) bool {
			return try(s, &b.stmts, slices.Concat(b.stmts[:i], inner.stmts, b.stmts[i+1:]))
		})
		if unwrapped || st.kind != skipStmt && try(s, st, stmt{kind: skipStmt, labels: st.labels}) {
			continue
		}
		thin(s, &st.labels)
		if st.kind == assignStmt && st.condition != nil {
			try(s, &st.condition, nil)
		}
		s.exprs(slices.Concat(st.targets, st.values, []*expr{st.condition})...)
	}
}

func (s *shrinker) exprs(exprs ...*expr) {
	for _, e := range exprs {
		if e == nil || len(e.operands) == 0 {
			continue
		}
		simpler := append([]*expr{number(0), number(1)}, e.operands...)
		if !slices.ContainsFunc(simpler, func(other *expr) bool { return try(s, e, *other) }) {
			s.exprs(e.operands...)
		}
	}
}
