package graph

import (
	"bytes"
	"html"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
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
	states, err := States(machine.Machine{Template: program, Threads: 2})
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
		drawing, err := States(machine.Machine{Template: program, Threads: 2})
		got := len(node.FindAll(drawing, -1))
		if strings.Contains(program.Source, "atomic") && got < result.States { // its dead ends are not drawn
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
	drawing, err := States(machine.Machine{Template: program, Threads: 2})
	nodes := regexp.MustCompile(`(?m)^  (s\d+) \[`).FindAllSubmatch(drawing, -1)
	// Three states have both threads outside. In eight, one is at one of four places with the lock, and the other at one of two.
	if err != nil || len(nodes) != 11 {
		t.Fatalf("%d nodes, %v\n%s", len(nodes), err, drawing)
	}
	for _, node := range nodes {
		if !bytes.Contains(drawing, []byte("  "+string(node[1])+" -> ")) {
			t.Errorf("%s has no successor", node[1])
		}
	}
}
