package flow

// Later returns the steps that a thread can take after this one.
func (e *Edge) Later() (steps []*Edge) {
	seen := map[*Location]bool{nil: true}
	for open := []*Location{e.To}; len(open) > 0; open = open[1:] {
		if l := open[0]; !seen[l] {
			seen[l], steps = true, append(steps, l.Out...)
			for _, next := range l.Out {
				open = append(open, next.To)
			}
		}
	}
	return steps
}
