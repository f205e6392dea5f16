package race

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"bboom/internal/base/report"
)

// worker answers after some work, which takes it a pause for each quantum.
func worker(name string, verdict report.Verdict, quanta int, pause time.Duration) Method {
	return Method{Run: func(meter Meter) (Answer, bool) {
		for range quanta {
			time.Sleep(pause)
			meter(int(quantum))
		}
		return Answer{Result: report.Result{Verdict: verdict, Method: name}}, true
	}}
}

var endless = Method{Run: func(meter Meter) (Answer, bool) {
	for {
		meter(100)
	}
}}

func TestLeastWorkWinsHoweverSlow(t *testing.T) {
	answer, ok := Run(t.Context(), Unlimited, endless, worker("quick", report.Safe, 9, 0), worker("thrifty", report.Safe, 8, time.Millisecond))
	if !ok || answer.Method != "thrifty" {
		t.Errorf("got %+v, %t", answer, ok)
	}
}

func TestHandicapAndDelayCountAsWork(t *testing.T) {
	handicapped, delayed := worker("handicapped", report.Safe, 4, 0), worker("delayed", report.Safe, 4, 0)
	handicapped.Handicap, delayed.Delay = 3, 8*quantum
	if answer, _ := Run(t.Context(), Unlimited, handicapped, delayed, worker("plain", report.Safe, 10, 0)); answer.Method != "plain" {
		t.Errorf("%s won", answer.Method)
	}
}

func TestABudgetEndsTheRace(t *testing.T) {
	if _, ok := Run(t.Context(), 5*quantum, endless, endless, worker("late", report.Safe, 7, 0)); ok {
		t.Error("an answer past the budget was taken")
	}
}

func TestCancellingDoesNotWaitForAStuckMethod(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stuck := Method{Run: func(Meter) (Answer, bool) {
		cancel()
		<-t.Context().Done()
		return Answer{}, true
	}}
	if _, ok := Run(ctx, Unlimited, stuck); ok {
		t.Error("a cancelled race gave an answer")
	}
}

func TestAPanicIsAnInternalError(t *testing.T) {
	answer, _ := Run(t.Context(), Unlimited, endless, Method{Run: func(Meter) (Answer, bool) { panic("fault") }})
	if !errors.Is(answer.Err, report.ErrInternal) {
		t.Errorf("got %v", answer.Err)
	}
}

func TestAFailureDoesNotWaitForAStuckProver(t *testing.T) {
	prover := Method{OnlyProves: true, Run: func(Meter) (Answer, bool) {
		<-t.Context().Done()
		return Answer{}, false
	}}
	if answer, _ := Run(t.Context(), Unlimited, worker("finder", report.Unsafe, 0, 0), prover); answer.Method != "finder" {
		t.Errorf("got %+v", answer)
	}
}

// silent never reports, as if it were in one long call.
func silent(t *testing.T) Method {
	return Method{Run: func(Meter) (Answer, bool) {
		for t.Context().Err() == nil {
			runtime.Gosched()
		}
		return Answer{}, false
	}}
}

func TestSilentMethodsKeepNeitherTheCoresNorTheAnswer(t *testing.T) {
	methods := append(slices.Repeat([]Method{silent(t)}, runtime.GOMAXPROCS(0)), worker("last", report.Safe, 3, 0))
	if answer, _ := Run(t.Context(), Unlimited, methods...); answer.Method != "last" {
		t.Errorf("got %+v", answer)
	}
}

func TestTimeEndsARaceThatReportsNoWork(t *testing.T) {
	if answer, ok := (Limits{Work: Unlimited, Time: 3 * tick}).Run(t.Context(), silent(t), endless); ok || answer.Err != nil {
		t.Errorf("got %+v, %t", answer, ok)
	}
}

func TestAMethodThatUnderstatesItsWorkGetsOnlyItsShareOfTime(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const quanta = 200
	var turns atomic.Int32
	slow := Method{OnlyProves: true, Run: func(meter Meter) (Answer, bool) {
		for ; ; turns.Add(1) {
			for begin := time.Now(); time.Since(begin) < 30*time.Millisecond; {
				runtime.Gosched()
			}
			meter(int(quantum))
		}
	}}
	if _, ok := Run(t.Context(), Unlimited, slow, worker("honest", report.Unsafe, quanta, 0)); !ok || turns.Load() > quanta*3/4 {
		t.Errorf("the slow method had %d turns", turns.Load())
	}
}

func TestADelayedMethodDoesNotStartEarly(t *testing.T) {
	late := Method{Delay: Second, Run: func(Meter) (Answer, bool) { panic("started") }}
	if answer, _ := Run(t.Context(), Unlimited, worker("first", report.Safe, 5, 0), late); answer.Method != "first" {
		t.Errorf("got %+v", answer)
	}
}

func TestOthersWaitWhileAMethodWritesOutItsAnswer(t *testing.T) {
	var quanta atomic.Int32
	eager := Method{Run: func(meter Meter) (Answer, bool) {
		for ; ; quanta.Add(1) {
			meter(int(quantum))
		}
	}}
	finder := Method{Run: func(meter Meter) (Answer, bool) {
		meter.Conclude()
		before := quanta.Load()
		time.Sleep(5 * tick)
		return Answer{Result: report.Result{States: int(quanta.Load() - before)}}, true
	}}
	if answer, ok := Run(t.Context(), Unlimited, finder, eager); !ok || answer.States > 3 {
		t.Errorf("the other method did %d quanta meanwhile", answer.States)
	}
}
