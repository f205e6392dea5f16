package counter

import (
	"errors"

	"bboom/counter/internal/netting"
	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/coverability"
	"bboom/counter/internal/race"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// coverMethods are those that see the program as a net.
func (q *question) coverMethods() []race.Method {
	if q.Exhaustive || q.model.Checks != report.CheckSafety {
		return nil
	}
	method := race.Method{Run: q.searchNet(coverability.Options{NoReduce: q.NoReduce})}
	if q.model.Net == nil {
		method.Delay = 2 * headStart
	}
	return []race.Method{method}
}

// searchNet decides a program whose safety is monotone, if its values are few enough to list.
func (q *question) searchNet(options coverability.Options) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		if !netting.Applies(q.model) {
			return race.Answer{}, false
		}
		program, err := netting.Of(q.model, petri.Meter(meter))
		if err != nil {
			return race.Answer{}, false
		}
		return (&netSearch{q, program, options, petri.Meter(meter)}).answer()
	}
}

type netSearch struct {
	*question
	program *netting.Program
	options coverability.Options
	meter   petri.Meter
}

// netAnswer is that for one bound on the threads. If it has a run, threads is how many that needs.
type netAnswer struct {
	coverability.Answer
	net     *netting.Net
	threads report.Threads
}

func (a netAnswer) method() string { return a.By.String() + " of a Petri net" }

func (s *netSearch) within(bound report.Threads) netAnswer {
	net := s.program.Net(bound)
	a := netAnswer{coverability.Decide(&net.Net, s.options, s.meter), net, bound}
	if a.Verdict == petri.Reachable {
		a.threads = net.Threads(a.Run)
	}
	return a
}

func (s *netSearch) answer() (race.Answer, bool) {
	a := s.within(report.Any)
	switch {
	case s.model.Fixed():
		a.threads = s.Threads
	case a.Verdict != petri.Reachable:
	case s.Threads != report.Any && a.threads > s.Threads:
		a = s.within(s.Threads)
	case a.threads > maxThreads:
		a = s.within(maxThreads)
		if a.Verdict == petri.Unreachable {
			s.noteSafe(maxThreads)
			return race.Answer{Result: s.unknown(errors.New("there is a failure, but it needs more threads than a trace can have"))}, true
		}
	}
	if a.Verdict == petri.Reachable && s.Threads == report.Any && s.model.Net == nil {
		a = s.withFewestThreads(a)
	}
	switch a.Verdict {
	case petri.Unreachable:
		return s.safe(a.threads, a.method(), s.reached(a.net)), true
	case petri.Reachable:
		if s.model.Watched { // there a run has just the threads that were asked for
			a.threads = max(a.threads, s.Threads)
		}
		return s.unsafe(a.net.Witness(a.Run, a.threads), a.threads, a.method()), true
	default:
		return race.Answer{}, false
	}
}

// withFewestThreads bisects. A run often has no spare thread, so the first try is one fewer.
func (s *netSearch) withFewestThreads(failure netAnswer) netAnswer {
	safe := s.model.LeastThreads() - 1
	for bound := failure.threads - 1; bound > safe; bound = (safe + failure.threads) / 2 {
		switch a := s.within(bound); a.Verdict {
		case petri.Reachable:
			failure = a
		case petri.Unreachable:
			safe = bound
			s.noteSafe(safe)
		default:
			return a
		}
	}
	return failure
}

// reached asks of each assertion whether a run comes to it, for as long as that is cheap. The rest count as reached.
func (s *netSearch) reached(net *netting.Net) map[text.Pos]bool {
	reached, options := s.program.Sighted(), s.options
	options.Patience = int(race.Second / 50)
	for _, pos := range s.model.Assertions {
		if reached[pos] && options.Patience > 0 {
			reached[pos] = coverability.Decide(net.Reaching(pos), options, func(units int) {
				options.Patience -= units
				s.meter(units)
			}).Verdict != petri.Unreachable
		}
	}
	return reached
}
