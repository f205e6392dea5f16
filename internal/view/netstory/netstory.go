// Package netstory is to thread transition systems and counter systems what package story is to programs:
// it puts their states, steps and verdicts into the words of the file.
package netstory

import (
	"fmt"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

// Quote returns a rule as it is written, on one line.
func Quote(r *nets.Rule) story.Quote {
	return story.Quote{Pos: r.Pos, Text: strings.ReplaceAll(r.Text, "\t", " ")}
}

// State gives "1|0,2×3", a shared state with its threads' local states, or the counters that are not 0.
func State(s *nets.System, state *nets.State) string {
	list := state.Marking.List()
	if s.Kind == nets.Counters && list == nil {
		return "every counter is 0"
	}
	if s.Kind == nets.Counters {
		return counters(s, list)
	}
	var locals []string
	for _, tokens := range list {
		local := s.Name(tokens.Place)
		if tokens.Count > 1 {
			local += fmt.Sprintf("×%d", tokens.Count)
		}
		locals = append(locals, local)
	}
	return fmt.Sprintf("%d|%s", state.Shared, strings.Join(locals, ","))
}

func counters(s *nets.System, list []nets.Tokens) string {
	values := make([]string, len(list))
	for i, tokens := range list {
		values[i] = fmt.Sprintf("%s=%d", s.Name(tokens.Place), tokens.Count)
	}
	return strings.Join(values, " ")
}

// Threads says which threads are in each local state, as in "threads 0-2, 5 in 1; thread 3 in 4".
func Threads(state *nets.State) string {
	arrivals := make([]nets.Arrival, len(state.Threads))
	for thread, place := range state.Threads {
		arrivals[thread] = nets.Arrival{Thread: nets.ThreadID(thread), Place: place}
	}
	return strings.Join(grouped(arrivals, "in"), "; ")
}

// grouped has a phrase for each place, in the order of their first threads.
func grouped(arrivals []nets.Arrival, preposition string) (phrases []string) {
	var places []nets.Place
	threads := map[nets.Place][]nets.ThreadID{}
	for _, a := range arrivals {
		if threads[a.Place] == nil {
			places = append(places, a.Place)
		}
		threads[a.Place] = append(threads[a.Place], a.Thread)
	}
	for _, place := range places {
		phrases = append(phrases, fmt.Sprintf("%s %s %d", spans(threads[place]), preposition, place))
	}
	return phrases
}

func spans(threads []nets.ThreadID) string {
	if len(threads) == 1 {
		return fmt.Sprintf("thread %d", threads[0])
	}
	var parts []string
	for len(threads) > 0 {
		last := 0
		for last+1 < len(threads) && threads[last+1] == threads[last]+1 {
			last++
		}
		part := strconv.Itoa(int(threads[0]))
		if last > 0 {
			part += fmt.Sprintf("-%d", threads[last])
		}
		parts, threads = append(parts, part), threads[last+1:]
	}
	return "threads " + strings.Join(parts, ", ")
}

// Effects says what a step does that its rule does not show: the new values of counters, or which other threads move or start.
func Effects(s *nets.System, step nets.Step) string {
	if s.Kind == nets.Counters {
		return counters(s, step.Counts)
	}
	if step.Started != nets.Nobody {
		return fmt.Sprintf("starts thread %d", step.Started)
	}
	var others []nets.Arrival
	for _, moved := range step.Moved {
		if moved.Thread != step.Thread {
			others = append(others, moved)
		}
	}
	return strings.Join(grouped(others, "to"), "; ")
}

// Target names a way to fail.
func Target(s *nets.System, target *nets.Target) string {
	if s.Kind == nets.Threads {
		return "the target " + target.Text
	}
	return fmt.Sprintf("the target on line %d", target.Pos.Line)
}

// Size gives the number of threads of a run, or the most tokens that it has at once.
func Size(run *nets.Run) string {
	if run.Kind == nets.Counters {
		return "at most " + text.Count(run.Most, "token")
	}
	return text.Count(run.Most, "thread")
}

// Violation says in a clause what goes wrong in a run that has a target.
func Violation(run *nets.Run) string {
	return fmt.Sprintf("%s can be reached with %s", Target(run.System, run.Target), Size(run))
}

// Population says which starts a thread count stands for.
func Population(t *template.Template, n report.Threads) string {
	token, open := t.Net.Kind.Token(), t.OpenPlaces()
	switch {
	case t.Fixed():
		return fmt.Sprintf("the %s of the start", text.Count(t.FixedTokens(), token))
	case n == report.Any:
		return fmt.Sprintf("any number of %ss", token)
	}
	words := fmt.Sprintf("%s in %s", text.Count(n, token), text.List(open))
	if len(open) > 1 {
		words += ", however they are divided with at least one in each"
	}
	if fixed := t.FixedTokens(); fixed > 0 {
		words += ", beside " + text.Count(fixed, "fixed "+token)
	}
	return words
}

// Scope says what a safe verdict covers, and what it leaves out of the file's own question.
func Scope(t *template.Template, n report.Threads) (checked, unchecked string) {
	checked = "the target"
	if t.Net.Kind == nets.Threads {
		checked = fmt.Sprintf("the target %s, from %s", t.Options.Target, t.Options.Initial)
	}
	if n != report.Any && !t.Fixed() {
		unchecked = fmt.Sprintf("more %ss, which the file allows", t.Net.Kind.Token())
	}
	return checked, unchecked
}
