package verify

import (
	"fmt"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// Progress is what a run has established so far. It lets a caller answer for a run that is slow to stop.
type Progress struct {
	outcome    Outcome // without a verdict; its Threads are those asked about
	predicates int
	confirming bool
}

// Start is the progress of a run that has not begun.
func (c Config) Start() Progress { return Progress{outcome: Outcome{Threads: c.Threads}} }

func (v *verifier) progress() Progress {
	p := Progress{outcome: v.Outcome, confirming: v.confirming}
	p.outcome.Threads = v.Config.Threads
	if v.abstractor != nil {
		p.outcome.Lemmas, p.predicates = v.abstractor.Lemmas(), len(v.table.Tracked)
	}
	if v.Mixing != abstract.Broadcast && v.Failure == nil {
		p.outcome.SafeUpTo = 0
	}
	return p
}

func (v *verifier) publish() {
	if v.OnProgress != nil {
		v.OnProgress(v.progress())
	}
}

// Stopped returns the outcome of a run that gets no further.
func (p Progress) Stopped(cause error) Outcome {
	switch {
	case p.outcome.Failure != nil:
		return p.failed()
	case p.confirming:
		return p.undecided(fmt.Sprintf("%v while a failure that had been found was being replayed", cause))
	}
	return p.undecided(fmt.Sprintf("%v in round %d, with %s", cause, max(1, p.outcome.Rounds), text.Count(p.predicates, "predicate")))
}

func (p Progress) failed() Outcome {
	o := p.outcome
	o.Verdict, o.Threads = report.Unsafe, o.Failure.bound()
	return o.Above(o.SafeUpTo, p.outcome.Threads)
}

// Above returns an Unsafe outcome with what is proved of fewer threads. It warns if the fewest were asked for, and are not known.
func (o Outcome) Above(safeUpTo, asked report.Threads) Outcome {
	o.SafeUpTo, o.Warnings = safeUpTo, nil
	if asked == report.Any && o.Threads > safeUpTo+1 {
		o.Warnings = []string{fmt.Sprintf("a failure with fewer than %d threads was neither found nor ruled out", o.Threads)}
	}
	return o
}

func (p Progress) undecided(reason string) Outcome {
	o := p.outcome
	o.Verdict, o.Reason = report.Unknown, reason
	if o.SafeUpTo > 0 {
		o.Reason += fmt.Sprintf("; nothing fails with up to %s", text.Count(o.SafeUpTo, "thread"))
	}
	return o
}
