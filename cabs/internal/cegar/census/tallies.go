package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// A tally is a ghost without a width to which steps add constants. The program's own
// variables forget how they came to their values; tallies remember, and so turn up in equations.

// tallied is what a step adds to a tally.
type tallied struct {
	tally  *quantity
	change linear.Rat
	resets bool // it adds to 0
}

func (t tallied) applyTo(before linear.Form) linear.Form {
	if t.resets {
		return linear.Constant(t.change)
	}
	return before.Shifted(t.change)
}

// increment returns c if a value is some variable plus a constant c, and otherwise 0.
func increment(value *term.Term) (base *term.Term, c linear.Rat) {
	if p, linearly := patternOf(value); linearly && len(p.places) == 1 && p.factors[0] == one {
		return p.places[0], p.constant
	}
	return nil, linear.Rat{}
}

// tallyChanges adds up the constants by which a variable is raised, and those by which it is lowered, since it was last set to one.
// They bound a counter even where updates get lost, or where only some of the steps are another quantity's.
func (m *model) tallyChanges(variable *term.Term) (tallies []*quantity) {
	changes, plain, rises, falls := map[*step]linear.Rat{}, true, false, false
	for _, s := range m.steps {
		if value := s.after(variable); value != variable {
			base, change := increment(value)
			changes[s], plain = change, plain && base == variable
			rises, falls = rises || change.Sign() > 0, falls || change.Sign() < 0
		}
	}
	if plain && rises != falls || m.families.of(variable).opaque() { // the variable is its own tally
		return nil
	}
	for i, occurs := range []bool{rises, falls} {
		if !occurs {
			continue
		}
		tally := &quantity{family: m.families.of(variable)}
		tallies = append(tallies, tally)
		for s, change := range changes {
			switch value := s.after(variable); {
			case value.IsConst():
				s.tallies = append(s.tallies, tallied{tally: tally, resets: true})
			case change.Sign() == 1-2*i:
				s.tallies = append(s.tallies, tallied{tally: tally, change: change})
			}
		}
	}
	return tallies
}

// tallyBirths counts the threads of a crowd, for comparison with the counters of the loop that starts them.
func (m *model) tallyBirths(r *role) {
	counters := m.loopCounters(r)
	if len(counters) == 0 {
		return
	}
	tally := &quantity{family: m.families.of(counters[0])}
	m.shared = append(m.shared, tally)
	for _, s := range r.starters {
		s.tallies = append(s.tallies, tallied{tally: tally, change: one})
	}
}

// loopCounters returns the variables that are stepped in the loops which start a role's threads.
func (m *model) loopCounters(r *role) (counters []*term.Term) {
	for _, starter := range r.starters {
		for _, at := range starter.to.onward() {
			for _, s := range at.steps {
				if s.to != nil && slices.Contains(s.to.onward(), starter.from) {
					counters = append(counters, m.stepped(s)...)
				}
			}
		}
	}
	return counters
}

// tallyArrivals counts the threads that came by each way, where the ways of a crowd meet.
// With the counts at the stations, that tells how often any step was taken.
func (m *model) tallyArrivals(at *station) {
	ways := slices.DeleteFunc(at.role.steps(), func(s *step) bool { return s.to != at || s.from == at && !s.writesShared })
	if len(ways) < 2 {
		return
	}
	for _, s := range ways {
		tally := new(quantity)
		m.aggregates, s.tallies = append(m.aggregates, tally), append(s.tallies, tallied{tally: tally, change: one})
	}
}
