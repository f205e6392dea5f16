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
		if got := len(node.FindAll(drawing, -1)); (err != nil) != (result.States > MaxStates) || err == nil && got != result.States {
			t.Errorf("seed %d: %d nodes (%v) for %d states", seed, got, err, result.States)
		}
		compared++
	}
	if compared < 20 {
		t.Errorf("only %d programs were safe", compared)
	}
}
