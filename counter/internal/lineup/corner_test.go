package lineup

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/counter/internal/mdd"
	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/lang"
)

const teaching = "../../../testdata/corpus/teaching/"

func load(t testing.TB, name string, n int64) *model.Model {
	t.Helper()
	program, err := lang.Constants{"N": n}.ParseFile(teaching + name + ".bp")
	if err != nil {
		t.Fatal(err)
	}
	return model.NewFor(template.Of(program), both, model.Merged)
}

func TestTheTeachingCorpusAgreesWithTheMachine(t *testing.T) {
	paths, _ := filepath.Glob(teaching + "*.bp")
	compared := 0
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		compared += compare(t, string(source), 3)
	}
	if compared < 15 {
		t.Fatalf("only %d instances were compared", compared)
	}
}

func TestCornersAgreeWithTheMachine(t *testing.T) {
	for name, source := range map[string]string{
		"no statement":             "shared bool s = *; process p { } invariant s;",
		"no bits":                  "shared int(3..3) s = 3; process p { while (true) { s = 3; } } invariant s == 3;",
		"a loop in a section":      "shared int(0..3) a[3] = *; process p { local int(0..3) k = 0; atomic { while (k < 3 && a[k] > 0) { a[k]--; k++; } } await k < 3; }",
		"a section without end":    "shared bool s = false; process p { atomic { while (!s) { skip; } } } process q { await s; }",
		"an index chosen inside":   "shared bool a[3] = false; process p[2] { local int(0..2) k = 0; atomic { k = *; await !a[k]; a[k] = true; } assert !a[(k + 1) % 3] || !a[(k + 2) % 3]; }",
		"an index of an index":     "shared int(0..2) a[3] = {1, 2, 0}, k = 0; process p[2] { while (true) { a[a[k]], k = k, a[k]; } } invariant a[a[k]] != 2 || k != 2;",
		"wide numbers":             "shared int(-5000..5000) s = -4000; process p[2] { local int(0..3000) t = 1500; s += t; t = s / -2; s += t * self; assert s != 750; }",
		"too many cases":           "shared bool a[2] = false; shared int(0..2000) k = 1999; process p[2] { a[k % 2] = true; k--; await a[k % 2]; }",
		"a phantom that overflows": "local int(0..2) x = 0; process p { [x] = [x] + 1 constrain '[x] == 3; assert false; }",
		"a phantom out of range":   "local int(0..2) x = 0; process p { x = 1 constrain [x] > 2; assert false; }",
		"a local of some threads":  "process p { [x] = 2; await count([x] == 1) > 0; } process q[any] { local int(1..2) x = 1; await x == 2; }",
	} {
		t.Run(name, func(t *testing.T) {
			if compare(t, source, 2) == 0 {
				t.Fatal("it is too large")
			}
		})
	}
}

// claims returns a program in which v and w are mostly compared with self, and only one thread reads each cell of box.
func claims(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	statements := []string{
		"v = self;", "v = self;", "w = self;", "v = (self + 1) % 3;", "w = x;", "v, w = self, x;", "x = (x + 1) % 3;", "v = x + 1;",
		"await v != self;", "await v == self || w == self;", "if (w == self) { x = 2; }", "while (v == self) { w = 2 - self; }", "assert v != self || w != self;",
		"atomic { await w != self; w = self; }", "v = x constrain 'v != self;", "v = w == self ? 1 : 2;", "await count([x] == 1 && v == self) == 0;",
		"box[(self + 1) % 3] = true;", "box[self] = false;", "await box[self];", "assert !box[self] || x != 1;", "either { await box[self]; } or { v = 0; }",
		[]string{"x = v;", "w = *;", "await v == 1;", "box[x] = *;"}[random.IntN(4)],
	}
	var body strings.Builder
	for range 2 + random.IntN(3) {
		body.WriteString(statements[random.IntN(len(statements))] + "\n")
	}
	return "shared int(0..2) v = 0, w = 1; shared bool box[3] = {false, *, *};\nprocess p[3] { local int(0..2) x = 0;\n" +
		[]string{"{", "while (true) {"}[random.IntN(2)] + body.String() + "} }"
}

func TestPrivateViewsOfSharedVariablesAgreeWithTheMachine(t *testing.T) {
	answered, kept := 0, 0
	for seed := range uint64(*seeds) {
		if compare(t, claims(seed), 3) == 0 {
			continue
		}
		m := model.NewFor(parse(t, claims(seed)), both, model.Merged)
		fields := newCast(m, m.EvenDivision(0)).fields
		if slices.ContainsFunc(fields, func(f *field) bool { return f.isAnswer }) {
			answered++
		}
		if slices.ContainsFunc(fields, func(f *field) bool { return !f.isAnswer && f.keeper != nil && f.cell.Thread < 0 }) {
			kept++
		}
	}
	if min(answered, kept) < *seeds/10 {
		t.Fatalf("only %d programs have answers, and %d a variable with one reader", answered, kept)
	}
}

func TestARunIsShort(t *testing.T) {
	const philosophers = 30
	m := load(t, "philosophers", philosophers)
	run, _ := Search(m, m.EvenDivision(0), unmetered)
	result, err := run.Replay(m, philosophers)
	// Each enters the loop and takes one fork, in a section of four statements.
	if err != nil || result.Violation != report.Deadlock || len(result.Trace) != 5*philosophers+1 {
		t.Fatalf("the violation is %q after %d steps (%v)", result.Violation, len(result.Trace), err)
	}
}

func TestAViolationEndsTheSearchEarly(t *testing.T) {
	m := model.NewFor(parse(t, `shared int(0..99) x = 0;
		process p[6] { local int(0..99) t = 0; while (true) { t = x; x = (3 * t + self) % 97; } }
		invariant x != 4;`), both, model.Merged)
	s := newSearch(m, m.EvenDivision(0), unmetered)
	if _, complete := s.forest.Saturate(s.start, func(part mdd.Set) bool { return s.violationIn(part) != nil }); complete {
		t.Fatal("all states were searched")
	}
}

func TestWorkIsTheSameInEveryRun(t *testing.T) {
	m := load(t, "philosophers-room", 9)
	var works [3]int
	for i := range works {
		if run, _ := Search(m, m.EvenDivision(0), func(units int) { works[i] += units }); run != nil || works[i] != works[0] || works[i] == 0 {
			t.Fatalf("the works are %v, and a violation is %t", works, run != nil)
		}
	}
}
