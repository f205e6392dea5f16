package service

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"time"

	"bboom/internal/base/child"
)

// Command is the hidden subcommand of bboom that calls Serve.
const Command = "answer-one-request"

// Runner gives each request a process of its own, so that no request can exhaust or crash the caller.
type Runner struct {
	// Bboom is the path of the program.
	Bboom  string
	Limits Limits
}

// NewRunner uses the program that is running.
func NewRunner(limits Limits) (Runner, error) {
	self, err := os.Executable()
	return Runner{self, limits}, err
}

// Grace is how long a process may outlast its time limit, to say what it has established.
const Grace = 2 * time.Second

// Answer puts the runner's limits in place of the request's. It ends the process once the context has ended.
func (r Runner) Answer(ctx context.Context, request Request) (response Response) {
	request.Limits = r.Limits
	if r.Limits.Time != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, time.Duration(r.Limits.Time)+Grace, r.Limits.Time.Reached())
		defer cancel()
	}
	input, err := json.Marshal(request)
	if err != nil {
		return request.abandoned(err)
	}
	var complaint strings.Builder
	process := child.Command(ctx, r.Bboom, Command)
	process.Args[0], process.Stdin, process.Stderr = "bboom", bytes.NewReader(input), &complaint // under the name boom, it has no subcommands
	output, err := process.Output()
	if err == nil {
		err = json.Unmarshal(output, &response)
	}
	switch {
	case err == nil:
		return response
	case ctx.Err() != nil:
		return request.abandoned(context.Cause(ctx))
	}
	reason, _, _ := strings.Cut(complaint.String(), "\n")
	return request.abandoned(fmt.Errorf("the checker stopped: %s", strings.TrimSuffix(err.Error()+": "+reason, ": ")))
}
