package export_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/peer"
	"bboom/internal/dev/testenv"
	"bboom/internal/view/export"
)

// eachPeer has both tools check some instances, and calls judge with what each makes of one.
func eachPeer(t *testing.T, all []instance, judge func(*testing.T, peer.Tool, instance, peer.Outcome)) {
	testenv.Tool(t, "cc")
	for _, c := range all {
		for _, tool := range []peer.Tool{peer.Spin, peer.Rumur} {
			if tool == peer.Rumur && c.Checks == report.CheckProgress {
				continue
			}
			t.Run(c.name+"/"+string(tool), func(t *testing.T) {
				testenv.Tool(t, string(tool))
				t.Parallel()
				outcome, err := tool.Check(t.Context(), template.Of(c.program), c.Options, peer.Options{})
				if err != nil && strings.HasPrefix(c.name, "teaching") && strings.Contains(err.Error(), "cannot be exported as one step") {
					t.Skip(err)
				}
				if err != nil || outcome.Verdict == report.Unknown {
					t.Fatalf("got %+v, %v for %s", outcome, err, c)
				}
				judge(t, tool, c, outcome)
			})
		}
	}
}

// agree asks the explicit engine about the check that a tool says is broken, since the tools stop at the first that they meet.
func agree(t *testing.T, tool peer.Tool, c instance, outcome peer.Outcome) {
	if outcome.Verdict == report.Unsafe && !c.Checks.OrAll().Has(outcome.Broken) {
		t.Fatalf("%s is broken, but was not asked for: %s", outcome.Broken, c)
	}
	if outcome.Verdict == report.Unsafe {
		c.Checks = outcome.Broken
	} else if tool == peer.Rumur {
		c.Checks = c.Checks.OrAll() &^ report.CheckProgress
	}
	want := c.answer(t)
	t.Log("answer:", want)
	if (want == "safe") != (outcome.Verdict == report.Safe) {
		t.Errorf("got %s, want %s for %s", outcome.Verdict, want, c)
	}
}

func TestPeersAgreeOnCorners(t *testing.T)           { eachPeer(t, corners(t), agree) }
func TestPeersAgreeOnGeneratedPrograms(t *testing.T) { eachPeer(t, generated(t, *programs), agree) }

// The comparison of speed is fair only if the exports have no more states than the program.
func TestPeersAgreeOnFilesAndAddNoStates(t *testing.T) {
	patterns := []string{*files}
	if *files == "" {
		patterns = []string{teachingCorpus + "filter.bp", teachingCorpus + "philosophers-room.bp", teachingCorpus + "mesi.bp", teachingCorpus + "readers-writers.bp"}
	}
	eachPeer(t, read(t, patterns...), func(t *testing.T, tool peer.Tool, c instance, outcome peer.Outcome) {
		agree(t, tool, c, outcome)
		program := template.Of(c.program)
		// A claim has states of its own, and so has the choice of a local's first value.
		if outcome.Verdict != report.Safe || tool == peer.Spin && len(program.Progress) > 0 {
			return
		}
		stands, err := export.Stands(program, c.Options)
		if err != nil {
			t.Fatal(err)
		}
		all, states := visibleStates(program, c.Threads, tool == peer.Rumur, stands)
		t.Logf("%d states; the machine has %d, and %d without the statements that only pass control on", outcome.States, all, states)
		const beforeInit = 1
		if *files == "" && (tool == peer.Rumur && outcome.States != states || outcome.States > states+beforeInit) {
			t.Error("they should be the same, or for Spin fewer")
		}
	})
}

// visibleStates counts those outside atomic sections, and those of them in which all threads stand where wanted. Ended threads are alike.
func visibleStates(t *template.Template, n report.Threads, upToSymmetry bool, wanted func(template.PC) bool) (all, some int) {
	seen := map[string]bool{}
	var queue []*machine.State
	visit := func(s *machine.State) {
		threads := make([]string, len(s.Threads))
		for i, thread := range s.Threads {
			if thread.Live() {
				threads[i] = fmt.Sprint(thread)
			} else if t.Cast()[thread.Role].Copies != report.Any {
				threads[i] = fmt.Sprint(thread.Role)
			}
		}
		if upToSymmetry {
			slices.Sort(threads)
		}
		if key := fmt.Sprint(s.Shared, threads); !seen[key] {
			seen[key], queue = true, append(queue, s.Clone())
			if !slices.ContainsFunc(s.Threads, func(thread machine.Thread) bool { return !wanted(thread.PC) }) {
				some++
			}
		}
	}
	for division := range t.Divisions(n) {
		e := &machine.Enumerator{Machine: machine.Machine{Template: t, Threads: n, Division: division}}
		for e.Initial(visit); len(queue) > 0; queue = queue[1:] {
			for thread := range machine.ThreadID(len(queue[0].Threads)) {
				e.Steps(queue[0], thread, func(step machine.Step) bool {
					visit(step.To)
					return true
				})
			}
		}
	}
	return len(seen), some
}

func TestMurphiWarnsThatProgressIsLeftOut(t *testing.T) {
	program := template.Of(read(t, teachingCorpus+"dekker.bp")[0].program)
	model, err := export.Murphi(program, export.Options{})
	if err != nil || len(model.Warnings) != 1 || !strings.Contains(string(model.Text), "-- Warning: progress is left out") || model.Checks.Has(report.CheckProgress) {
		t.Errorf("got %q, %v", model.Warnings, err)
	}
}
