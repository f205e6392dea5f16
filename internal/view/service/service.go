// Package service answers what an editor asks about a text: its faults, its verdict, its layout, and where a schedule leads.
// It keeps no state, and requests and responses are JSON, so that the work can be done where it can be ended at any moment:
// in a child process, or in a browser's worker. Both sides are always of one release, so the form is no stored format.
package service

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/sim"
	"bboom/lang"
)

// Task is what a request asks for. Each of them also marks the faults of the text.
type Task string

// The tasks.
const (
	Diagnosing Task = "diagnose"
	Checking   Task = "check"
	Formatting Task = "format"
	Scheduling Task = "schedule"
)

// Request is a text and a task.
type Request struct {
	Task Task `json:"task"`
	// Name is what messages call the text. Its extension tells the format.
	Name   string `json:"name"`
	Source string `json:"source"`
	// Constants has definitions such as "N=3".
	Constants []string `json:"constants,omitempty"`
	// Threads is any number for a check, and the fewest that can race for a schedule, unless it is given.
	Threads report.Threads `json:"threads,omitempty"`
	Checks  report.Checks  `json:"checks,omitempty"`
	// WantsPage asks for the page of a failure.
	WantsPage bool       `json:"wantsPage,omitempty"`
	Script    sim.Script `json:"script,omitzero"`
	Limits    Limits     `json:"limits,omitzero"`
}

// Limits bound the work for one request. Zero means what it does on the command line.
type Limits struct {
	Time   cli.TimeoutFlag `json:"nanoseconds"`
	Memory cli.MemoryFlag  `json:"bytes"`
}

// Response has the result of the task, unless there is a Fault or a mark of an error.
type Response struct {
	Marks []Mark `json:"marks,omitempty"`
	// Fault is an error that has no place in the text.
	Fault string `json:"fault,omitempty"`
	// Fixed is whether the program itself says how many threads it has.
	Fixed     bool       `json:"fixed,omitempty"`
	Verdict   *Verdict   `json:"verdict,omitempty"`
	Formatted *string    `json:"formatted,omitempty"`
	Board     *sim.Board `json:"board,omitempty"`
}

// Serve answers the one request that it reads. The limit on memory is for the whole process.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var request Request
	if err := json.NewDecoder(in).Decode(&request); err != nil {
		return json.NewEncoder(out).Encode(Response{Fault: "the request cannot be read: " + err.Error()})
	}
	ctx, stopTimer := request.Limits.Time.Limit(ctx)
	defer stopTimer()
	ctx, stopWatching := request.Limits.Memory.Limit(ctx)
	defer stopWatching()
	response, err := cli.Promptly(ctx, func() (Response, error) { return request.guarded(ctx), nil })
	if err != nil {
		response = request.abandoned(context.Cause(ctx))
	}
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false) // which would double the size of a page
	return encoder.Encode(response)
}

// abandoned is the response for work that was ended from outside.
func (r Request) abandoned(cause error) Response {
	if r.Task != Checking {
		return Response{Fault: cause.Error()}
	}
	return Response{Verdict: &Verdict{Kind: report.Unknown, Summary: fmt.Sprintf("unknown: %v; nothing was established", cause)}}
}

func (r Request) guarded(ctx context.Context) (response Response) {
	marker := newMarker(r.Name, r.Source)
	if err := report.Guard(func() error { return r.answer(ctx, marker, &response) }); err != nil {
		response = Response{Fault: marker.fault(err)}
	}
	response.Marks = marker.marks
	return response
}

func (r Request) answer(ctx context.Context, marker *marker, response *Response) error {
	if r.Task == Formatting {
		formatted, err := lang.Format(r.Name, []byte(r.Source))
		response.Formatted = new(string(formatted))
		return err
	}
	program, err := r.parse()
	if err != nil {
		return err
	}
	t := template.Of(program)
	response.Fixed = t.Fixed()
	switch r.Task {
	case Checking:
		response.Verdict, err = r.check(ctx, program, marker)
	case Scheduling:
		marker.warn(t.Warnings)
		response.Board, err = r.Script.Play(t, max(r.Threads, 0))
	case Diagnosing:
		marker.warn(t.Warnings)
	default:
		err = fmt.Errorf("there is no task %.40q", r.Task)
	}
	return err
}

func (r Request) parse() (*lang.Program, error) {
	constants := cli.ConstantsFlag{}
	for _, definition := range r.Constants {
		if err := constants.Set(definition); err != nil {
			return nil, fmt.Errorf("%w, not %.40q", err, definition)
		}
	}
	return lang.Constants(constants).Parse(r.Name, []byte(r.Source))
}
