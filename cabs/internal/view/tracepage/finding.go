package tracepage

import (
	"strings"

	"bboom/cabs/internal/run/concrete"
	"bboom/internal/view/page"
)

// finding says what is wrong at the end of a trace.
func (f *filler) finding(t *concrete.Trace) {
	switch {
	case t.Race != nil:
		f.Finding = &page.Finding{Title: "Data race on " + t.Race[0].Variable, Clashing: len(t.Race)}
	default:
		last := &f.Steps[len(f.Steps)-1]
		last.Note = strings.TrimSuffix("it fails ("+t.Message+"); "+last.Note, "; ")
	}
}
