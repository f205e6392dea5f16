package flow

// Later returns the steps that a thread can take after this one.
func (e *Edge) Later() []*Edge { return e.To.Ahead() }

// Ahead returns the steps that a thread can take from here on. There are none from nil, where a failure leads.
func (l *Location) Ahead() (steps []*Edge) {
	seen := map[*Location]bool{nil: true}
	for open := []*Location{l}; len(open) > 0; open = open[1:] {
		if at := open[0]; !seen[at] {
			seen[at], steps = true, append(steps, at.Out...)
			for _, next := range at.Out {
				open = append(open, next.To)
			}
		}
	}
	return steps
}
