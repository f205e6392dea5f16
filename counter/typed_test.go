package counter

import (
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/exact"
	"bboom/counter/internal/model"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
)

// typedProgram has types that leave codes unused, and nothing that makes a model watched.
func typedProgram(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	statements := []string{
		"s = *;", "x = *;", "s++;", "s = (s + x + 1) % 3 - 1;", "x = (x + 1) % 3;", "x, y = y, x;", "y = s + 1;", "a[x] = !a[y];", "a[s] = true;",
		"[x] = *;", "[y] = [x];", "[x], x = ([x] + x) % 3, 0;", "[x] = * constrain '[x] > y;", "y = 0 constrain [y] >= x;", "s = 0 constrain [x] > 2;",
		"await s < x;", "atomic { await !a[x]; a[x] = true; }", "either { await s == 1; x = 2; } or { s = 0; } or { atomic { x = *; s = x - 1; } }",
		"assert x + y < 4;", "assert x <= 2 && s <= 1;", "assert s != 1 || y != 1;", "assert !a[2];", "y = 2 / (s + 2);", "if (x == 0) { x = 1; start_thread goto top; }",
	}
	var body strings.Builder
	for range 2 + random.IntN(4) {
		body.WriteString(statements[random.IntN(len(statements))] + "\n")
	}
	return "shared int(-1..1) s = 0; shared bool a[3] = false; local int(0..2) x = 0, y = " + []string{"0", "*"}[random.IntN(2)] +
		";\ntop: skip;\n" + body.String() + []string{"", "goto top;"}[random.IntN(2)]
}

func TestEachSymbolicMethodHandlesTypedPrograms(t *testing.T) {
	fewest := map[report.Threads]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs/10; seed++ {
		for _, source := range []string{typedProgram(seed), oracle.Generate(oracle.Seed(seed)).String()} {
			c := &comparison{T: t, source: source, program: parse(t, source), verdicts: []report.Verdict{report.Safe}}
			m := model.New(template.Of(c.program), model.Reduction(min(seed%4, int(model.Merged))))
			if m.Watched {
				continue
			}
			for states := 0; c.small < 3 && states < explicitBudget; {
				c.small++
				result, err := explicit.Check(t.Context(), c.program, explicit.Options{Threads: c.small, Checks: report.CheckSafety})
				c.verdicts, states = append(c.verdicts, result.Verdict), result.States
				c.expect("explicit", c.small, result, err)
				run, _ := exact.Search(counts.NewTables(m, noMeter), c.small, func(int) {})
				c.expectRun("counter abstraction", m, c.small, run)
			}
			c.eachMethod(m.Reduction, 2)
			fewest[c.fewest()]++
		}
	}
	if min(fewest[0], fewest[1], fewest[2]) == 0 {
		t.Errorf("the fewest threads that fail are too much alike: %v", fewest)
	}
}
