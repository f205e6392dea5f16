package race

import (
	"context"
	"errors"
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
