// Package retell puts an engine's result into the terms of the file that was read.
package retell

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

// Result notes how the file was read. For a net it also replaces the trace with one of the file's own rules, which it fires.
// An error means that the engine or the lowering is wrong.
func Result(t *template.Template, result report.Result) (report.Result, error) {
	result.Options = t.Options
	switch {
	case t.Net == nil:
	case result.Verdict == report.Unsafe:
		run, err := runOf(t, result)
		if err != nil {
			return result, fmt.Errorf("%w: a counterexample is no run of the file: %w", report.ErrInternal, err)
		}
		told := run.Result()
		result.Threads, result.Initial, result.Trace = told.Threads, told.Initial, told.Trace
	case t.Fixed():
		result.Threads = t.FixedTokens()
	}
	return result, nil
}

// teller follows the template's threads through a trace.
type teller struct {
	*template.Net
	run *nets.Run
	// threads has the file's number for each of the template's threads that has one.
	threads map[int]nets.ThreadID
	// move is the rule whose chain has begun, if its Rule is set.
	move nets.Move
	// state is the value of the shared variable.
	state int
}

func runOf(t *template.Template, result report.Result) (*nets.Run, error) {
	tell := &teller{Net: t.Net, threads: map[int]nets.ThreadID{}, state: int(t.Vars[0].Init.Min)}
	tell.begin(t.Roles, result.Initial.Names)
	if err := tell.CheckStart(tell.run.First); err != nil {
		return nil, err
	}
	// The last step only shows the invariant.
	for i, step := range result.Trace[:len(result.Trace)-1] {
		if err := tell.follow(step); err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	tell.run.Target = tell.Covered(tell.run.Last)
	if tell.run.Target == nil {
		return nil, errors.New("it covers no target")
	}
	return tell.run, nil
}

func (t *teller) begin(roles []template.Role, names []string) {
	homes := make(map[string]nets.Place, len(roles))
	for id, role := range roles {
		homes[role.Name] = t.Homes[id]
	}
	var tokens []nets.Tokens
	for thread, name := range names {
		if role, _, _ := strings.Cut(name, "["); homes[role] != nets.Nowhere {
			t.threads[thread], tokens = nets.ThreadID(len(tokens)), append(tokens, nets.Tokens{Place: homes[role], Count: 1})
		}
	}
	t.run = t.NewRun(t.NewState(t.Start, tokens))
}

func (t *teller) follow(step report.Step) error {
	if t.move.Rule == nil {
		first, end := t.RulesOn(step.Line)
		rule := first + slices.IndexFunc(t.Rules[first:end], func(r nets.Rule) bool { return r.Pos.Column == step.Column })
		t.move = nets.Move{Rule: &t.Rules[rule], Thread: nets.Nobody, Choices: map[nets.ThreadID]nets.Place{}}
		if thread, known := t.threads[step.Thread]; known && t.Kind == nets.Threads {
			t.move.Thread = thread
		}
	}
	for _, change := range step.Changes {
		value, err := strconv.Atoi(string(change.Datum))
		switch {
		case err != nil:
			return err
		case change.Thread == nil:
			t.state = value
		case t.Kind == nets.Threads && *change.Thread != step.Thread:
			t.move.Choices[t.threads[*change.Thread]] = t.Places[value]
		}
	}
	if t.state >= len(t.States) {
		return nil
	}
	if err := t.run.Add(t.move); err != nil {
		return err
	}
	if started := t.run.Steps[len(t.run.Steps)-1].Started; started != nets.Nobody {
		t.threads[step.Thread] = started
	}
	t.move.Rule = nil
	return nil
}
