package machine_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// The one shortest failure of relay has thread 0 run lines 2 to 8, and thread 1 line 11.
const relay = `shared s = 0; local a = *, b = 0;
atomic_begin;
start_thread goto child;
goto stop, send;
send: s, [b] = 1, *;
if (a) { stop: assume 0; }
atomic_end;
// the child

end_thread;
child: assert !b;
`

func counterexample(t testing.TB, m machine.Machine) report.Result {
	t.Helper()
	result, err := explicit.Check(t.Context(), template.Wrap(m.Template), explicit.Options{Threads: m.Threads})
	if err != nil || result.Verdict != report.Unsafe {
		t.Fatalf("got %v, %v; want a counterexample", result.Verdict, err)
	}
	return result
}

func TestReplayGivesBackTheRun(t *testing.T) {
	m := load(t, relay, 5)
	result := counterexample(t, m)
	run, err := machine.Replay(m.Template, result)
	if err != nil {
		t.Fatal(err)
	}
	if len(run.States()) != len(result.Trace)+1 || result.Threads != 2 {
		t.Errorf("%d states for %d steps of %d threads", len(run.States()), len(result.Trace), result.Threads)
	}
	again, err := run.Counterexample(run.Schedule)
	if err != nil || !reflect.DeepEqual(again.Trace, result.Trace) || !reflect.DeepEqual(again.Initial, result.Initial) {
		t.Errorf("got %+v, %v; want %+v", again, err, result)
	}
}

func TestReplayNamesTheFirstMisfit(t *testing.T) {
	m := load(t, relay, 2)
	for want, spoil := range map[string]func(*report.Result){
		`"unsave" is not a verdict`:    func(r *report.Result) { r.Verdict = "unsave" },
		"the trace has no steps":       func(r *report.Result) { r.Trace = nil },
		"must be from 1 to":            func(r *report.Result) { r.Threads = report.Any },
		`has no label "chlid"`:         func(r *report.Result) { r.ErrorLabel = "chlid" },
		"the trace has none":           func(r *report.Result) { r.Initial = nil },
		"it has 0 threads":             func(r *report.Result) { r.Initial.Threads = nil },
		`"s" cannot start as true`:     func(r *report.Result) { r.Initial.Shared["s"] = true },
		`has no variable "z"`:          func(r *report.Result) { r.Initial.Shared["z"] = true },
		`"a" is local`:                 func(r *report.Result) { r.Initial.Shared["a"] = true },
		`"s" is shared`:                func(r *report.Result) { r.Initial.Threads[0]["s"] = false },
		"step 1|there is no thread 1":  func(r *report.Result) { r.Trace[0].Thread = 1 },
		"step 1|there is no thread -1": func(r *report.Result) { r.Trace[0].Thread = -1 },
		"step 2|is at line 3":          func(r *report.Result) { r.Trace[1].Line, r.Trace[3].Line = 9, 9 },
		"step 2|thread starts here":    func(r *report.Result) { r.Threads = 1 },
		"step 3|no choice 2":           func(r *report.Result) { r.Trace[2].Choice = 2 },
		"step 3|has no condition":      func(r *report.Result) { r.Trace[2].Taken = new(false) },
		"step 3|in an atomic section":  func(r *report.Result) { r.Trace[2].Thread = 1 },
		"step 4|must change s to true": func(r *report.Result) { r.Trace[3].Changes = r.Trace[3].Changes[1:] },
		"step 4|change thread 7's b":   func(r *report.Result) { r.Trace[3].Changes[1].Thread = new(7) },
		"step 5|does not allow":        func(r *report.Result) { r.Initial.Threads[0]["a"] = true },
		"step 5|comes out as true":     func(r *report.Result) { r.Trace[4].Taken, r.Trace[4].Choice = new(true), 1 },
		"step 6|is not an assertion":   func(r *report.Result) { r.Trace = r.Trace[:6] },
		"step 7|that can fail":         func(r *report.Result) { r.Trace[3].Changes = r.Trace[3].Changes[:1] },
	} {
		result := counterexample(t, m)
		spoil(&result)
		_, err := machine.Replay(m.Template, result)
		for part := range strings.SplitSeq(want, "|") {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("got %v, want %q", err, part)
			}
		}
	}
}

func TestAWrongScheduleIsAnInternalError(t *testing.T) {
	m := load(t, "assert 1;", 1)
	for _, moves := range [][]machine.Move{nil, {{}}, {{}, {}}} {
		if _, err := m.Counterexample(machine.Schedule{Moves: moves}); !errors.Is(err, report.ErrInternal) {
			t.Errorf("%d moves: got %v", len(moves), err)
		}
	}
}

// FuzzReplay reads traces as the commands do. One that fits must record and fit again.
func FuzzReplay(f *testing.F) {
	machines := []machine.Machine{
		load(f, relay, 2),
		load(f, "local a = *, b = 0; 1: while (*) { [b] = a constrain '[b] | [a]; } assert !b;", 3),
		load(f, "decl g; bool f(x) begin return !x; end void main() begin g := 0; ASYNC_1: g := f(g); L: assert(!g); end", 2),
	}
	for i, m := range machines {
		data, err := json.Marshal(counterexample(f, m))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(uint8(i), data)
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		var result report.Result
		if json.Unmarshal(data, &result) != nil {
			return
		}
		program := machines[int(which)%len(machines)].Template
		run, err := machine.Replay(program, result)
		if err != nil {
			return
		}
		recorded, err := run.Record(run.Schedule)
		if err == nil {
			_, err = machine.Replay(program, recorded)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
