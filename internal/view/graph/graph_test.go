package graph

import (
	"bytes"
	"fmt"
	"html"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/internal/dev/testenv"
	"bboom/lang"
)

func parse(t *testing.T, name, source string) *template.Template {
	t.Helper()
	program, err := lang.Parse(name, []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return template.Of(program)
}

func TestGraphvizShowsTextAsItIs(t *testing.T) {
	const name = `a"]; \N &lt; <b>.bp\`
	program := parse(t, name, "local b = 0; top: [b] = b && *; if (b) { assert b; } start_thread goto top;")
	states, err := States(program, 2)
	if err != nil {
		t.Fatal(err)
	}
	for want, drawing := range map[string][]byte{"top: [b] = b && *": ControlFlow(program), "1 × ended": states} {
		command := exec.Command(testenv.Tool(t, "dot"), "-Tsvg")
		command.Stdin = bytes.NewReader(drawing)
		out, err := command.CombinedOutput()
		svg := html.UnescapeString(string(out))
		if err != nil || !strings.HasPrefix(svg, "<?xml") || !strings.Contains(svg, ">"+name) || !strings.Contains(svg, want) || !strings.Contains(svg, "#a21caf") {
			t.Errorf("%v\n%s", err, svg)
		}
	}
}

func TestOneNodeForEachStateOfTheExplicitEngine(t *testing.T) {
	node, compared := regexp.MustCompile(`(?m)^  s\d+ \[`), 0
	for seed := range progen.Seed(150) {
		program := parse(t, "p.bp", progen.Program(seed))
		result, err := explicit.Check(t.Context(), template.Wrap(program), explicit.Options{Threads: 2})
		if err != nil || result.Verdict != lang.Safe {
			continue
		}
		drawing, err := States(program, 2)
		got := len(node.FindAll(drawing, -1))
		if strings.Contains(program.Source, "atomic") && got < result.States { // the states inside are not drawn
			continue
		}
		if (err != nil) != (result.States > MaxStates) || err == nil && got != result.States {
			t.Errorf("seed %d: %d nodes (%v) for %d states", seed, got, err, result.States)
		}
		compared++
	}
	if compared < 20 {
		t.Errorf("only %d programs were safe", compared)
	}
}

func TestACorrectLockHasNoDeadEnd(t *testing.T) {
	program := parse(t, "p.bp", "shared held = 0; top: atomic { assume !held;\nheld = 1; }\nheld = 0;\ngoto top;")
	drawing, err := States(program, 2)
	nodes := regexp.MustCompile(`(?m)^  (s\d+) \[`).FindAllSubmatch(drawing, -1)
	// Three states have both threads outside. In two, one has the lock and the other is at one of two places.
	if err != nil || len(nodes) != 5 {
		t.Fatalf("%d nodes, %v\n%s", len(nodes), err, drawing)
	}
	for _, node := range nodes {
		if !bytes.Contains(drawing, []byte("  "+string(node[1])+" -> ")) {
			t.Errorf("%s has no successor", node[1])
		}
	}
}

func expect(t *testing.T, drawing []byte, counts map[string]int) {
	t.Helper()
	for part, want := range counts {
		if got := bytes.Count(drawing, []byte(part)); got != want {
			t.Errorf("%q occurs %d times, want %d, in\n%s", part, got, want, drawing)
		}
	}
}

func TestEachProcessHasABox(t *testing.T) {
	drawing := ControlFlow(parse(t, "p.bp", `shared int(0..3) turn = 0;
		macro pass(to) { turn = to; }
		process p[3] { await turn == self; pass(self + 1); }
		process q[any] { either { skip; } or { assert turn < 3; } }
		invariant turn >= 0;`))
	expect(t, drawing, map[string]int{
		"subgraph cluster": 2, "process p[3]": 1, "only p[0] is drawn": 1, "process q[any]": 1, "invariant turn >= 0": 1,
		"await turn == self": 1, waitingNode: 1, "in pass(self + 1)": 1, eitherNode: 1, "style=dotted": 2, "peripheries=2": 2,
	})
	command := exec.Command(testenv.Tool(t, "dot"), "-Tsvg")
	command.Stdin = bytes.NewReader(drawing)
	if out, err := command.CombinedOutput(); err != nil || !bytes.HasPrefix(out, []byte("<?xml")) {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestStatesMarkWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		source  string
		threads lang.Threads
		counts  map[string]int
	}{
		{"shared int(0..1) s = 1;\nprocess p[2] { atomic { await s > 0; s--; } }", 9,
			map[string]int{"p.bp, 2 threads": 1, "deadlock": 1, deadlockNode: 1, `s1 [label=" p, line 2: atomic { await s > 0; s--; }`: 1, "1 × p, ended": 1}},
		{"shared int(0..1) s = 1;\nprocess p[2] { end: atomic { await s > 0; s--; } }", 2, map[string]int{"deadlock": 0}},
		{"shared int(0..2) s = 0;\nprocess p[2] { s += self + 1; }\ninvariant s != 2;", 2,
			map[string]int{"the invariant on line 3 is broken": 1, "line 2 fails: ": 1, failingNode: 2, " p[1], line 2: s += self + 1": 1}},
		{"process a[any] { assume false; }\nprocess b[any] { await false; }", 4,
			map[string]int{"start -> ": 3, "3 × a, line 1: assume false": 1, "deadlock": 0}},
	} {
		drawing, err := States(parse(t, "p.bp", c.source), c.threads)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, drawing, c.counts)
	}
}

// The oracle has its own reading of the language, and has no states inside atomic sections.
func TestADrawingMarksWhatTheOracleFinds(t *testing.T) {
	seen := map[string]int{}
	for seed := range oracle.Seed(150) {
		generated := oracle.Generate(seed)
		n := max(generated.LeastThreads(), 2)
		answer, err := generated.Check(n)
		if err != nil || answer.States > MaxStates {
			continue
		}
		drawing, err := States(parse(t, "p.bp", generated.String()), n)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		unsafe, deadlocks := len(answer.Reportable(lang.CheckSafety)) > 0, len(answer.Reportable(lang.CheckDeadlock)) > 0
		if bytes.Contains(drawing, []byte(failingNode)) != unsafe || !unsafe && bytes.Contains(drawing, []byte(deadlockNode)) != deadlocks {
			t.Errorf("seed %d has %v:\n%s", seed, answer.Violations, generated)
		}
		seen[fmt.Sprint(unsafe, deadlocks)]++
	}
	if len(seen) < 4 {
		t.Errorf("the programs were too alike: %v", seen)
	}
}
