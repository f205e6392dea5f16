package cli

import (
	"context"
	"errors"
	"testing"

	"bboom/internal/base/report"
)

func TestPromptlyAbandonsWorkThatCannotStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Promptly(ctx, func() (report.Result, error) {
		cancel()
		<-t.Context().Done()
		return report.Result{}, nil
	})
	if !errors.Is(err, ErrAbandoned) {
		t.Errorf("got %v", err)
	}
}

func TestPromptlyTurnsAPanicIntoAnInternalError(t *testing.T) {
	if _, err := Promptly(t.Context(), func() (report.Result, error) { panic("fault") }); !errors.Is(err, report.ErrInternal) {
		t.Errorf("got %v", err)
	}
}
