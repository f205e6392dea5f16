package export

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
)

var walks = flag.Int("walks", 600, "how many generated programs of each kind are walked through beside the machine")

// compareSteps checks the steps of one thread, and returns the states that the machine's lead to.
func compareSteps(t *testing.T, m *model, plain machine.Machine, s *machine.State, thread int) (next []*machine.State, problem string) {
	want, got, fails := map[string]bool{}, map[string]bool{}, false
	prospect := (&machine.Enumerator{Machine: plain}).Steps(s, machine.ThreadID(thread), func(step machine.Step) bool {
		if !step.Fails {
			want[fmt.Sprint(m.landings[step.To.Threads[thread].PC], values(step.To, len(s.Threads)))], next = true, append(next, step.To)
		}
		return true
	})
	r, here := run{Template: m.Template, t: t, state: s, active: thread}, m.places[s.Threads[thread].PC]
	for _, step := range here.steps {
		ends, failing := r.follow(step.way)
		if enabled := ends != nil || failing; enabled != r.holds(step.guard) && !step.first.asksPassive() {
			return nil, "a guard is wrong"
		}
		for _, end := range ends {
			got[fmt.Sprint(step.to, values(end.state, len(s.Threads)))] = true
		}
		fails = fails || failing
	}
	switch {
	case fails != (prospect.Fails && m.checks.Has(report.CheckSafety)):
		return nil, fmt.Sprint("the model's failing is ", fails)
	case !fails && !maps.Equal(got, want):
		return nil, fmt.Sprintf("got %v, want %v", got, want)
	case !fails && !prospect.Steps && m.checks.Has(report.CheckDeadlock) && r.holds(here.excuse) == prospect.Waits():
		return nil, fmt.Sprint("the machine's waiting is ", prospect.Waits())
	}
	return next, ""
}

// walk compares all steps along a random run. It reports false if the model does not make each section one step.
func walk(t *testing.T, random *rand.Rand, source string) bool {
	program := parse(t, source)
	options := Options{program.LeastThreads() + report.Threads(random.IntN(3)), report.Checks(random.IntN(8))}
	m, err := newModel(program, options, options.Checks.OrAll())
	if err != nil || m.hasOwner {
		return false
	}
	plain, choices := machine.Machine{Template: program, Threads: m.asked}, machine.Choices{}
	for _, cell := range plain.Cells(plain.Start(nil)) {
		choices[cell] = program.Vars[cell.Var].Type.Max * template.Value(random.IntN(2))
	}
	s := plain.Start(choices)
	for range 40 {
		var next []*machine.State
		for thread := range s.Threads {
			if s.Threads[thread].Live() {
				more, problem := compareSteps(t, m, plain, s, thread)
				if problem != "" {
					t.Fatalf("checking %s, thread %d on line %d in %v: %s\n%s", m.checks, thread, plain.Stmt(s, machine.ThreadID(thread)).Pos.Line, s, problem, source)
				}
				next = append(next, more...)
			}
		}
		if next == nil {
			break
		}
		s = next[random.IntN(len(next))]
	}
	return true
}

func TestStepsAreTheMachinesSteps(t *testing.T) {
	for kind, generate := range map[string]func(seed int) string{
		"Boolean":  func(seed int) string { return progen.Program(progen.Seed(seed)) },
		"teaching": func(seed int) string { return oracle.Generate(oracle.Seed(seed)).String() },
	} {
		t.Run(kind, func(t *testing.T) {
			random, walked := rand.New(rand.NewPCG(5, 6)), 0
			for seed := range *walks {
				if walk(t, random, generate(seed)) {
					walked++
				}
			}
			t.Logf("%d of %d programs have no step within an atomic section", walked, *walks)
			if 3*walked < 2**walks {
				t.Error("that is too few")
			}
		})
	}
}

// Stands reports whether a thread of the model for Rumur ever stands at a statement at which one of the program does.
func Stands(t *template.Template, options Options) (func(template.PC) bool, error) {
	m, err := newModel(t, options, report.CheckSafety|report.CheckDeadlock)
	return func(pc template.PC) bool { return m.landings[pc] == pc }, err
}
