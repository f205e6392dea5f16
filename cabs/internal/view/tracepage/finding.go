package tracepage

import (
	"strings"

	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/view/page"
)

// finding says what is wrong at the end of a trace.
func (f *filler) finding(t *concrete.Trace) {
	switch {
	case t.Race != nil:
		f.Finding = &page.Finding{Title: "Data race on " + t.Race[0].Variable, Clashing: len(t.Race)}
	case t.Deadlock != nil:
		f.Finding = &page.Finding{Title: "Deadlock", Clashing: len(t.Deadlock), Standstills: f.standstills(t)}
	default:
		last := &f.Steps[len(f.Steps)-1]
		last.Note = strings.TrimSuffix("it fails ("+t.Message+"); "+last.Note, "; ")
	}
}

// standstills has the threads that wait, and then those that have ended with a lock for which another waits.
func (f *filler) standstills(t *concrete.Trace) []page.Standstill {
	var waiting, ended []page.Standstill
	for _, w := range t.Deadlock {
		wait := page.Wait{At: f.position(w.Place), Text: w.Place.Text(), Causes: f.causes(t, w)}
		waiting = append(waiting, page.Standstill{Threads: []page.ThreadID{f.lanes[w.Thread]}, Remark: "waits", Waits: []page.Wait{wait}})
		for _, h := range w.Holders {
			if lane := f.lanes[h.Thread]; h.Ended && !f.Threads[lane].Ends {
				f.Threads[lane].Ends = true
				ended = append(ended, page.Standstill{Threads: []page.ThreadID{lane}, Remark: "has ended"})
			}
		}
	}
	return append(waiting, ended...)
}

func (f *filler) causes(t *concrete.Trace, w concrete.Wait) (causes []page.Cause) {
	for _, h := range w.Holders {
		cause := page.Cause{Fact: "join", Origin: "awaits the end of", Awaited: []page.ThreadID{f.lanes[h.Thread]}}
		if w.Primitive != ir.Thread {
			cause.Fact, cause.Origin, cause.Step = w.Object, "is held by", taking(t, h)
		}
		causes = append(causes, cause)
	}
	if causes == nil {
		return []page.Cause{{Fact: w.Object, Origin: "(" + string(w.Primitive) + ")"}}
	}
	return causes
}

// taking returns the number of the step in which a thread took its lock, or 0 if that is not certain.
func taking(t *concrete.Trace, h concrete.Holder) (number int) {
	for i, s := range t.Steps[:len(t.Steps)-len(t.Deadlock)] {
		if s.Thread != h.Thread || s.Place != h.Since {
			continue
		}
		if number != 0 { // the statement may have taken another lock
			return 0
		}
		number = i + 1
	}
	return number
}
