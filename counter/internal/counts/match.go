package counts

// Match reports whether each wanted thread can be paired with an offered one that fits.
// It is greedy, so it may miss a pairing. Afterwards spare begins with what is left of each offered group.
func Match[Set ~int32](wanted, offered []Threads[Set], spare *[]Count, fits func(wanted, offered Set) bool) bool {
	left := (*spare)[:0]
	for _, g := range offered {
		left = append(left, g.Count)
	}
	take := func(at int, n Count) (unpaired Count) {
		if left[at] == Many {
			return 0
		}
		if n == Many {
			return Many
		}
		taken := min(left[at], n)
		left[at] -= taken
		return n - taken
	}
	// Equal sets are paired first, since that is never a mistake. Both lists are sorted.
	at := 0
	for _, g := range wanted {
		for at < len(offered) && offered[at].Set < g.Set {
			at++
		}
		if at < len(offered) && offered[at].Set == g.Set {
			g.Count = take(at, g.Count)
		}
		left = append(left, g.Count)
	}
	*spare = left
	for i, g := range wanted {
		for at, unpaired := 0, left[len(offered)+i]; unpaired > 0; at++ {
			if at == len(offered) {
				return false
			}
			if left[at] > 0 && fits(g.Set, offered[at].Set) {
				unpaired = take(at, unpaired)
			}
		}
	}
	return true
}

// Covers reports whether large can do all that small can, apart from starting threads. It may miss that it does.
// If blocking, threads that are counted may block steps.
func (t *Tables) Covers(large, small State, blocking bool, spare *[]Count) bool {
	if !t.sharedSets.subset(small.Shared, large.Shared) || !Match(small.Groups, large.Groups, spare, t.localSets.subset) {
		return false
	}
	// A thread to spare does no harm, unless it can block others.
	for at, g := range large.Groups {
		if (*spare)[at] > 0 && g.Count != Many && (blocking || t.atomic[g.Set]) {
			return false
		}
	}
	return true
}
