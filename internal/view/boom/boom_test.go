package boom

import (
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bboom/counter"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/lang"
)

var abstractions = flag.String("abstractions", "testdata", "a folder of abstractions in the form that SATABS writes")

func answer(t *testing.T, q Question) (report.Verdict, string) {
	t.Helper()
	result, err := counter.Check(t.Context(), template.Wrap(q.Template), counter.Options{Threads: q.Threads})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := q.Answer(&out, result, true); err != nil {
		t.Fatal(err)
	}
	return result.Verdict, out.String()
}

var traceLine = regexp.MustCompile(`^TRACE t=(\d+)((?: [^ =]+)*)((?: [^ =]+=[01])*?)(?: TAKEN=([01]))?$`)

// reader follows a trace as strictly as SATABS could, from the text alone.
type reader struct {
	machine.Machine
	state *machine.State
	// last is the move of the line before, whose choices this line reveals.
	last *machine.Move
}

func (r *reader) values(bindings string, threads int) (machine.Choices, error) {
	listed := map[string][]bool{}
	for _, binding := range strings.Fields(bindings) {
		name, value, _ := strings.Cut(binding, "=")
		listed[name] = append(listed[name], value == "1")
	}
	if len(listed) != len(r.Vars) {
		return nil, fmt.Errorf("%d names for %d variables", len(listed), len(r.Vars))
	}
	values := machine.Choices{}
	for v, variable := range r.Vars {
		first, copies := machine.ThreadID(0), threads
		if r.IsShared(template.Var(v)) {
			first, copies = machine.Nobody, 1
		}
		if len(listed[variable.Declared]) != copies {
			return nil, fmt.Errorf("%s is not there %d times", variable.Declared, copies)
		}
		for i, value := range listed[variable.Declared] {
			values[machine.Cell{Thread: first + machine.ThreadID(i), Var: template.Var(v)}] = template.Truth(value)
		}
	}
	return values, nil
}

// advance finds the state that a line shows.
func (r *reader) advance(bindings string) (err error) {
	threads := 1
	if r.last != nil {
		threads = len(r.state.Threads)
		if r.Stmt(r.state, r.last.Thread).Kind == template.Spawn {
			threads = min(threads+1, int(r.Threads))
		}
	}
	values, err := r.values(bindings, threads)
	if err != nil {
		return err
	}
	if r.last == nil {
		r.state = r.Start(values)
	} else {
		r.state, err = r.Apply(r.state, machine.Move{Thread: r.last.Thread, Way: machine.Way{Successor: r.last.Successor}, Choices: values})
	}
	if err != nil {
		return err
	}
	for cell, value := range values {
		if r.state.Value(cell) != value {
			return fmt.Errorf("%s has the wrong value", r.Vars[cell.Var].Name)
		}
	}
	return nil
}

func (r *reader) read(line string) error {
	fields := traceLine.FindStringSubmatch(line)
	if fields == nil {
		return fmt.Errorf("not a TRACE line")
	}
	if err := r.advance(fields[3]); err != nil {
		return err
	}
	thread, _ := strconv.Atoi(fields[1])
	if thread >= len(r.state.Threads) || !r.state.CanRun(machine.ThreadID(thread)) {
		return fmt.Errorf("the thread cannot run")
	}
	r.last = &machine.Move{Thread: machine.ThreadID(thread)}
	stmt := r.Stmt(r.state, r.last.Thread)
	if !slices.Equal(stmt.Labels, strings.Fields(fields[2])) || stmt.Jump != (fields[4] != "") {
		return fmt.Errorf("the thread is at %v: %s", stmt.Labels, stmt.Text)
	}
	if fields[4] == "0" {
		r.last.Successor = 1
	}
	return nil
}

func TestAStrictReaderFollowsEachTrace(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(*abstractions, "*-buggy*.bp"))
	if len(paths) == 0 {
		t.Fatalf("%s has no *-buggy*.bp", *abstractions)
	}
	for _, path := range paths {
		program, err := lang.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, bound := range []report.Threads{4, 6} {
			_, out := answer(t, Ask(template.Of(program), bound, 0))
			trace, opens := strings.CutPrefix(out, fmt.Sprintf("threadbound=%d\n", bound))
			trace, closes := strings.CutSuffix(trace, "\nVERIFICATION FAILED\n")
			if !opens || !closes {
				t.Fatalf("%s:\n%s", path, out)
			}
			r := &reader{Machine: machine.Machine{Template: template.Of(program), Threads: bound}}
			for line := range strings.SplitSeq(trace, "\n") {
				if err := r.read(line); err != nil {
					t.Fatalf("%s, bound %d: %v\n%s", path, bound, err, line)
				}
			}
			if !r.Fails(r.state, r.last.Thread) {
				t.Errorf("%s: the last line is no failure", path)
			}
		}
	}
}

func TestParallelThreadsAndTheBound(t *testing.T) {
	// The child fails only if two threads of main chose differently.
	program, err := lang.Parse("p.bp", []byte(`decl zero := 0, one := 0;
		void main() begin decl b; first: zero, one := zero | !b, one | b; start_thread assert(!(zero & one)); end`))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		bound, parallel report.Threads
		want            report.Verdict
	}{{3, 0, report.Safe}, {3, 1, report.Safe}, {2, 2, report.Safe}, {2, 3, report.Safe}, {3, 2, report.Unsafe}} {
		verdict, out := answer(t, Ask(template.Of(program), c.bound, c.parallel))
		startsAtFirst := regexp.MustCompile(`^threadbound=3\nTRACE t=\d first zero=0 one=0 b=. b=.\n`)
		if verdict != c.want || verdict == report.Unsafe && !startsAtFirst.MatchString(out) {
			t.Errorf("%+v: got\n%s", c, out)
		}
	}
}

func TestWhatTheProtocolCannotSayIsRefused(t *testing.T) {
	for source, want := range map[string]string{
		"process p { assert true; }":                           "p.bp: BOOM's command line knows only Boolean variables and assertions, and this program has processes",
		"shared int(0..1) k = 0; assert k == 0;":               "the variable k, which is no Boolean",
		"shared bool a[2] = false; assert !a[0];":              "the array a",
		"shared b = 0;\nawait b;":                              "p.bp:2:1: ",
		"shared b = 0; 1: assert 1 / (b ? 1 : 0) == 1;":        "arithmetic that can fail",
		"shared b = 0; 1: skip; invariant !b;":                 "an invariant",
		"shared b = 0; 1: skip; progress !b leadsto b;":        "a progress property",
		"shared b = 0; either { b = true; } or { assert !b; }": "<nil>",
	} {
		program, err := lang.Parse("p.bp", []byte(source))
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(Admit(template.Of(program))); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", source, got)
		}
	}
}
