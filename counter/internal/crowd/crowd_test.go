package crowd

import (
	"context"
	"flag"
	"slices"
	"testing"

	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/lang"
)

var (
	programs  = flag.Int("programs", 200, "how many generated programs to compare with the oracle")
	firstSeed = flag.Int("seed", 0, "the seed of the first generated program")
)

const both = report.CheckSafety | report.CheckDeadlock

func parse(t *testing.T, source string) *template.Template {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return template.Of(program)
}

// finishes gives up after a fixed amount of work.
func finishes(t *testing.T, m *model.Model, work func(*Space)) bool {
	answer, done := race.Run(context.Background(), race.Second/20, race.Method{Run: func(meter race.Meter) (race.Answer, bool) {
		work(NewSpace(m, meter))
		return race.Answer{}, true
	}})
	if answer.Err != nil {
		t.Fatalf("%v\n%s", answer.Err, m.Source)
	}
	return done
}

func proves(t *testing.T, m *model.Model) bool {
	return slices.ContainsFunc([]Precision{Coarse, Fine}, func(precision Precision) bool {
		var proof *Proof
		return finishes(t, m, func(s *Space) { proof = Prove(s, precision) }) && proof != nil
	})
}

// sweepTo is Sweep, but stops at a count.
func sweepTo(s *Space, most report.Threads) (doubtful report.Threads) {
	defer func() {
		if fault := recover(); fault == most {
			doubtful = most
		} else if fault != nil {
			panic(fault)
		}
	}()
	doubtful = Sweep(s, func(cleared report.Threads) {
		if cleared >= most {
			panic(most)
		}
	})
	if doubtful == report.Any {
		return most
	}
	return doubtful
}

func TestASweepFindsTheFewestThreadsInOneSearch(t *testing.T) {
	work, m := 0, model.NewFor(parse(t, `shared int(0..2000) left = 2000; atomic { await left > 0; left--; }`), both, model.Merged)
	if doubtful := Sweep(NewSpace(m, func(units int) { work += units }), func(report.Threads) {}); doubtful != 2000 || work > 100*2000 {
		t.Errorf("safe below %s, after %d units of work", doubtful, work)
	}
}

func TestSearchAndProofAgreeWithTheOracle(t *testing.T) {
	searches, proofs := 0, 0
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		generated := oracle.Generate(oracle.Seed(seed))
		program := parse(t, generated.String())
		checks := []report.Checks{both, both, report.CheckSafety, report.CheckDeadlock}[seed%4]
		m := model.NewFor(program, checks, []model.Reduction{model.Merged, model.Merged, model.Unreduced}[seed%3])
		if !m.Watched {
			continue
		}
		proved := proves(t, m)
		if proved {
			proofs++
		}
		// All counts below doubtful are said to be safe.
		doubtful := report.Threads(0)
		finishes(t, m, func(s *Space) { doubtful = sweepTo(s, 5) })
		for n := program.LeastThreads(); n == program.LeastThreads() || n <= 4 && !program.Fixed(); n++ {
			answer, err := generated.Check(n)
			if err != nil {
				break
			}
			var want []report.Violation
			for _, check := range []report.Checks{checks & report.CheckSafety, checks & report.CheckDeadlock} {
				if check != 0 {
					want = append(want, answer.Reportable(check)...)
				}
			}
			var got report.Result
			if run, _ := Search(NewSpace(m, func(int) {}), n, seed%5 == 0, func(int) {}); run != nil {
				got, err = run.Replay(m, n)
			}
			searches++
			if err != nil || len(want) > 0 && (proved || n < doubtful || !slices.Contains(want, got.Violation)) || len(want) == 0 && got.Violation != "" {
				t.Fatalf("seed %d, %s, n = %d: got %q (%v), proved %t, want %v\n%s", seed, checks, n, got.Violation, err, proved, want, generated)
			}
		}
	}
	t.Log(searches, "searches and", proofs, "proofs")
	if searches < *programs/2 || proofs < *programs/20 {
		t.Error("too few programs were compared")
	}
}

func TestWhatIsProvedForAnyNumber(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		proved bool
	}{
		"a count that a variable bounds": {`shared int(0..5) k = 5;
			while (true) { atomic { await k > 0; k--; } in: k++; }
			invariant count(at in) == 5 - k;`, true},
		"somebody of each process is there to move": {`shared bool full = false;
			process put[any] { while (true) { atomic { await !full; full = true; } } }
			process get[any] { while (true) { atomic { await full; full = false; } } }`, true},
		"a guard that empties a crowd is remembered": {`
			while (true) { atomic { await count(at cs) == 0; } cs: skip; }
			invariant count(at cs) <= 1;`, true},
		"a guard that wants several threads is remembered": {`
			process boss { await count(at here) >= 3; assert count(at here) > 2; }
			process w[any] { skip; here: end: await false; }`, false}, // with fewer than three the boss waits for ever
		"and suffices where waiting is fine": {`
			process boss { end: await count(at here) >= 3; assert count(at here) > 2; }
			process w[any] { skip; here: end: await false; }`, true},
		"a violation that needs many threads": {`skip; here: end: await false; invariant count(at here) < 40;`, false},
		"a deadlock that needs many threads": {`shared int(0..20) left = 20;
			atomic { await left > 0; left--; }`, false},
	} {
		if got := proves(t, model.NewFor(parse(t, c.source), both, model.Merged)); got != c.proved {
			t.Errorf("%s: proved is %t", name, got)
		}
	}
}
