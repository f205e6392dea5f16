package coverage

import (
	"fmt"

	"bboom/internal/base/text"
)

// Report is what a Survey has to tell.
type Report struct {
	// Assertions counts those of the source; Unreached, those of them to which no run is known to come.
	Assertions, Unreached int
	Warnings              []string
}

// Report returns what is known so far.
func (s *Survey) Report() Report {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	pursued := s.pursued()
	assertions := where(pursued, isAssertion)
	// Little time goes into these, so that it says nothing if no run was found.
	checks := where(pursued, func(g *goal) bool { return g.check && (g.reach != undecided || g.needs > 0) })
	r := Report{Assertions: len(where(s.goals, isAssertion)), Unreached: len(assertions)}
	for _, g := range assertions {
		r.Warnings = append(r.Warnings, s.warning(g))
	}
	if len(checks) > 0 {
		warning := s.warning(checks[0])
		if len(checks) > 1 {
			warning += fmt.Sprintf("; no run was found to %s either", text.Count(len(checks)-1, "other checked statement"))
		}
		r.Warnings = append(r.Warnings, warning)
	}
	return r
}

func (s *Survey) warning(g *goal) string {
	subject := "this assertion"
	switch {
	case g.check:
		subject = "this statement that --check covers"
	case g.guarded:
		subject = "the test that guards this failure"
	}
	switch bound := s.config.Threads; {
	case g.reach == never:
		return fmt.Sprintf("%v: %s is never reached", g.place, subject)
	case g.reach == neverWithinBound && g.needs > 0:
		return fmt.Sprintf("%v: %s is never reached because of the bound -n %v; -n %v reaches it", g.place, subject, bound, g.needs)
	case g.reach == neverWithinBound:
		return fmt.Sprintf("%v: %s is never reached with -n %v", g.place, subject, bound)
	case g.needs > 0:
		return fmt.Sprintf("%v: no run that reaches %s was found with -n %v; -n %v reaches it", g.place, subject, bound, g.needs)
	}
	return fmt.Sprintf("%v: no run that reaches %s was found", g.place, subject)
}
