package sim

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/internal/view/netstory"
	"bboom/internal/view/story"
	"bboom/internal/view/tracefile"
)

// netSession steps a .tts or a .spec file by its own rules. New tokens never run out.
type netSession struct {
	*console
	*nets.System
	// states has one more than steps. The steps after done were undone.
	states []*nets.State
	steps  []nets.Step
	done   int
}

func newNetSession(c *console, options Options) (*netSession, error) {
	s := &netSession{console: c, System: c.program.Net.System}
	counts := map[string]nets.Count{}
	for name, copies := range options.Copies {
		counts[name] = nets.Count(copies)
	}
	return s, s.start(counts, options.Threads)
}

// start gives the open places that have no count of their own even shares of n threads, which count as for a check.
func (s *netSession) start(counts map[string]nets.Count, n report.Threads) error {
	var tokens []nets.Tokens
	var sharing []int
	unused, left := maps.Clone(counts), nets.Count(n)
	for _, origin := range s.Origins {
		fixed := max(origin.Count-1, 0)
		if count, given := counts[s.Name(origin.Place)]; given {
			origin.Count, left = count, left-max(count-fixed, 0)
			delete(unused, s.Name(origin.Place))
		} else if origin.Open {
			origin.Count, sharing = fixed, append(sharing, len(tokens))
		}
		tokens = append(tokens, origin.Tokens)
	}
	if n == 0 {
		left = nets.Count(max(2, len(sharing)))
	}
	for i, index := range sharing {
		share := max(left/nets.Count(len(sharing)-i), 1)
		tokens[index].Count, left = tokens[index].Count+share, left-share
	}
	if len(unused) > 0 {
		return fmt.Errorf("%.40q is not among those that have %ss at the start", slices.Min(slices.Collect(maps.Keys(unused))), s.Kind.Token())
	}
	if most := nets.Count(template.MaxThreads); slices.ContainsFunc(tokens, func(t nets.Tokens) bool { return t.Count < 0 || t.Count > most }) {
		return fmt.Errorf("give numbers from 0 to the limit of %d", most)
	}
	first := s.NewState(s.Start, tokens)
	if err := s.CheckStart(first); err != nil {
		return err
	}
	s.states, s.steps, s.done = []*nets.State{first}, nil, 0
	return nil
}

func (s *netSession) init(arguments string) error {
	counts := map[string]nets.Count{}
	for _, word := range strings.Fields(arguments) {
		name, written, _ := strings.Cut(word, "=")
		count, err := strconv.Atoi(written)
		if err != nil {
			return fmt.Errorf("give a counter or a local state with a number, as in idle=3 or 0=3, not %.40q", word)
		}
		counts[name] = nets.Count(count)
	}
	if err := s.start(counts, 0); err != nil {
		return err
	}
	s.printThreads()
	return nil
}

func (s *netSession) state() *nets.State           { return s.states[s.done] }
func (s *netSession) extent() (done, all int)      { return s.done, len(s.steps) }
func (s *netSession) windTo(done int)              { s.done = done }
func (s *netSession) template() *template.Template { return s.program }
func (s *netSession) isProcess(string) bool        { return false }

func (s *netSession) greet(interactive bool) error {
	fmt.Fprintln(s.out, "initially:", netstory.State(s.System, s.state()))
	if interactive {
		fmt.Fprintf(s.out, "Type the line of the %s to fire, or help.\n", s.Kind.Noun())
	}
	return s.announce(interactive)
}

func (s *netSession) announce(withMoves bool) error {
	if target := s.Covered(s.state()); target != nil {
		words := fmt.Sprintf("%s, %s is reached", story.After(s.done), netstory.Target(s.System, target))
		fmt.Fprintln(s.out, s.palette.Paint(cli.Bad, words))
	} else if withMoves {
		s.printMoves()
	}
	return nil
}

func (s *netSession) printCounters() { fmt.Fprintln(s.out, " ", netstory.State(s.System, s.state())) }

func (s *netSession) printThreads() {
	if len(s.state().Threads) == 0 {
		s.printCounters()
		return
	}
	fmt.Fprintf(s.out, "  shared state %d; %s\n", s.state().Shared, netstory.Threads(s.state()))
}

func (s *netSession) printSteps(from int) {
	for i := from; i < s.done; i++ {
		step, who := s.steps[i], ""
		if step.Thread != nets.Nobody {
			who = fmt.Sprintf("thread %d, ", step.Thread)
		}
		s.printRow(fmt.Sprintf("%d. %s%s", i+1, who, netstory.Quote(step.Rule).Cut(quoteWidth)), cli.Accent, netstory.Effects(s.System, step))
	}
}

func (s *netSession) result() (report.Result, error) {
	run := s.NewRun(s.states[0])
	for i, step := range s.steps[:s.done] {
		run.Extend(step, s.states[i+1])
	}
	run.Target = s.Covered(run.Last)
	return run.Result(), nil
}

func (s *netSession) load(trace tracefile.Trace, _ *template.Template) error {
	run, err := trace.ReplayNet(s.System)
	if err != nil {
		return err
	}
	s.states, s.steps, s.done = []*nets.State{run.First}, nil, 0
	for _, step := range run.Steps {
		err = errors.Join(err, s.take(step.Move()))
	}
	fmt.Fprintf(s.out, "loaded %s with %s\n", text.Count(s.done, "step"), netstory.Size(run))
	return err
}
