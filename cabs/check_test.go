package cabs_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"bboom/cabs"
)

func TestAnEndedContextStopsEveryPhase(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	source, options := []byte("int x; int main(void) { assert(x); }\n"), cabs.Options{Bboom: os.Args[0]}
	options.OnProgram = func(int, string) error { return errors.New("a round began") }
	result, err := cabs.Check(ctx, "p.c", source, options)
	if err != nil || result.Verdict != cabs.Unknown || !strings.HasPrefix(result.Reason, "enough ") {
		t.Errorf("Check gave %+v, %v", result, err)
	}
	if text, _, err := cabs.Abstract(ctx, "p.c", source, options); err == nil || text != "" {
		t.Errorf("Abstract gave %q, %v", text, err)
	}
}
