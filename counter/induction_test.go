package counter

import (
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

func TestInductionAnswersWhatWasAsked(t *testing.T) {
	const bank = "shared int(0..60000) a = 60000, b = 0; invariant a + b == 60000;\n"
	const body = " { while (true) { atomic { await a > 0; a--; b++; } atomic { a++; b--; } } }"
	const moves = " { while (true) { atomic { if (a > 0) { a--; b++; } } } }"
	for _, c := range []struct {
		name, source string
		options      Options
		// covered is 0 if the method should stay out or find nothing.
		covered report.Threads
	}{
		{"any number", bank + "process p[any]" + moves, Options{Threads: report.Any}, report.Any},
		{"one number", bank + "process p[any]" + moves, Options{Threads: 4}, report.Any},
		{"fixed processes", bank + "process p[3]" + moves, Options{Threads: 3}, 3},
		{"exhaustive search", bank + "process p[any]" + moves, Options{Threads: 4, Exhaustive: true}, 0},
		{"deadlock alone", bank + "process p[any]" + body, Options{Threads: report.Any, Checks: report.CheckDeadlock}, 0},
		{"few bits", "shared s = 0; 1: s = !s; assert s || !s;", Options{Threads: report.Any}, 0},
	} {
		program := template.Of(parse(t, c.source))
		c.options.Progress = func(string) {}
		var covered report.Threads
		for _, method := range newQuestion(program, program.Relevant(c.options.Checks), c.options).inductiveMethods() {
			if answer, found := method.Run(noMeter); found && answer.Verdict == report.Safe {
				covered = answer.Threads
			}
		}
		if covered != c.covered {
			t.Errorf("%s: the proof covers %s threads, not %s", c.name, covered, c.covered)
		}
	}
}
