package machine

import "bboom/internal/core/guest"

// Effort is work in small units, of about 60 ns.
type Effort int64

// Spend passes work on to the Meter, if there is one, in batches.
func (e *Enumerator) Spend(effort Effort) {
	const perUnit, batch = 8, 512
	e.unreported += effort
	if e.unreported >= batch && e.Meter != nil {
		units := int(min(e.unreported/perUnit, 1<<31-1))
		e.unreported = 0
		e.Meter(units)
	}
}

// Conclude tells the Meter that a failure is found, and only its trace is left to make.
func (e *Enumerator) Conclude() {
	if e.Meter != nil {
		e.Meter(guest.Concluding)
	}
}

// leastOutcomes counts the ways to settle the shared stars and those of one thread, which no symmetry makes fewer.
// Spending that in advance keeps a search that cannot end out of the way of others.
func leastOutcomes(stars []star) Effort {
	const hopeless = 1 << 34
	outcomes, first := 1.0, Nobody
	for _, s := range stars {
		if first == Nobody {
			first = s.thread
		}
		if s.thread == first {
			outcomes *= float64(s.possible.size())
		}
	}
	return Effort(min(outcomes, hopeless))
}
