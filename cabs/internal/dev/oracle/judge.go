package oracle

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"bboom/cabs"
	"bboom/cabs/internal/dev/cgen"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// A grade says how sapa did. Later ones are worse.
type grade int

const (
	right grade = iota
	undecided
	broken // an error that is no refusal of the input
	wrong
)

// An answer is sapa's to one question.
type answer struct {
	question
	grade grade
	// why is empty if the answer is right.
	why  string
	took time.Duration
}

// A judge puts questions to sapa.
type judge struct {
	bboom    string
	patience time.Duration
}

func (j judge) ask(ctx context.Context, q question, model cgen.DataModel) answer {
	ctx, cancel := context.WithTimeoutCause(ctx, j.patience, errors.New("out of time"))
	defer cancel()
	began := time.Now()
	var result *cabs.Result
	err := report.Guard(func() (err error) {
		result, err = cabs.Check(ctx, q.name, []byte(q.source), cabs.Options{Bboom: j.bboom, DataModel: string(model), Checks: q.checks})
		return err
	})
	a := answer{question: q, took: time.Since(began)}
	if err != nil {
		a.grade, a.why = gradeError(err)
	} else {
		a.grade, a.why = q.gradeResult(result)
	}
	return a
}

// gradeError takes an error for a refusal if it has a place in the input.
func gradeError(err error) (grade, string) {
	var one *text.Error
	var list text.ErrorList
	switch {
	case errors.Is(err, report.ErrInternal):
	case errors.As(err, &one):
		return undecided, "refused: " + one.Message
	case errors.As(err, &list) && len(list) > 0:
		return undecided, "refused: " + list[0].Message
	}
	return broken, err.Error()
}

func (q question) gradeResult(r *cabs.Result) (grade, string) {
	switch {
	case r.Verdict == cabs.Unknown:
		return undecided, "unknown: " + r.Reason
	case r.Verdict == cabs.Safe && q.failsAt == 0:
		return right, ""
	case r.Verdict == cabs.Safe:
		return wrong, fmt.Sprintf("safe, but gcc's build reaches the failure at line %d", q.failsAt)
	case len(r.Trace) == 0:
		return wrong, "unsafe, with no trace"
	}
	line := lineNumber(r.Trace[len(r.Trace)-1].Line)
	if line == q.failsAt {
		return right, ""
	}
	return wrong, fmt.Sprintf("unsafe at line %d, which gcc's build passes\n%s\nsapa has: %s", line, q.line(line), lastValues(r.Trace))
}

// lastValues lists what a trace reads and writes on the line where it ends.
func lastValues(trace []cabs.Step) string {
	start := len(trace) - 1
	for start > 0 && trace[start-1].Line == trace[start].Line {
		start--
	}
	var all []string
	for _, step := range trace[start:] {
		for _, v := range slices.Concat(step.Inputs, step.Reads, step.Changes) {
			all = append(all, v.Name+" = "+v.Value)
		}
	}
	return strings.Join(slices.Compact(all), ", ")
}
