package race

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"bboom/internal/base/heap"
	"bboom/internal/base/report"
)

const testRoom = 8 * heap.MiB

// hoarder takes four times the room, and then works for ever. It notes when it is ended.
func hoarder(ended *atomic.Bool) Method {
	return Method{Run: func(meter Meter) (Answer, bool) {
		defer ended.Store(true)
		for hoard := make([]byte, 4*testRoom); ; runtime.KeepAlive(hoard) {
			meter(1)
		}
	}}
}

// outlasting answers once the flag is set.
func outlasting(ended *atomic.Bool) Method {
	return Method{Run: func(meter Meter) (Answer, bool) {
		for !ended.Load() {
			meter(1)
		}
		return Answer{Result: report.Result{Verdict: report.Safe, Method: "frugal"}}, true
	}}
}

func TestTheMethodThatHoldsTheMemoryIsDropped(t *testing.T) {
	for hoarderFirst := range 2 {
		var ended atomic.Bool
		methods := []Method{outlasting(&ended), hoarder(&ended)}
		methods[0], methods[hoarderFirst] = methods[hoarderFirst], methods[0]
		limit := heap.Limit{Size: 2 * (collect() + testRoom), Reached: errors.New("full")}
		ctx := heap.WithLimit(t.Context(), func() heap.Limit { return limit })
		if answer, _ := Run(ctx, 100*Second, methods...); answer.Method != "frugal" {
			t.Errorf("got %+v", answer)
		}
	}
}

func TestARaceWithoutAnAnswerNamesTheLimitThatCostItAMethod(t *testing.T) {
	var ended atomic.Bool
	quitter := outlasting(&ended)
	givesUp := Method{Run: func(meter Meter) (Answer, bool) {
		answer, _ := quitter.Run(meter)
		return answer, false
	}}
	limit := heap.Limit{Size: 2 * (collect() + testRoom), Reached: errors.New("full")}
	ctx := heap.WithLimit(t.Context(), func() heap.Limit { return limit })
	if answer, ok := Run(ctx, 100*Second, givesUp, hoarder(&ended)); ok || !errors.Is(answer.Err, limit.Reached) {
		t.Errorf("got %+v, %t", answer, ok)
	}
}

func TestTheRacesOwnLimitEndsEvenTheLastMethod(t *testing.T) {
	var ended atomic.Bool
	collect()
	if answer, ok := (Limits{Work: Unlimited, Memory: testRoom}).Run(t.Context(), hoarder(&ended)); ok || answer.Err != nil || !ended.Load() {
		t.Errorf("got %+v, %t", answer, ok)
	}
}
