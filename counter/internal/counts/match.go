package counts

// match reports whether each wanted thread can be paired with an offered one that fits.
// It is greedy, so it may miss a pairing. Afterwards spare begins with what is left of each offered group.
func match(wanted, offered []group, spare *[]count, fits func(wanted, offered localID) bool) bool {
	left := (*spare)[:0]
	for _, g := range offered {
		left = append(left, g.count)
	}
	take := func(at int, n count) (unpaired count) {
		if left[at] == many {
			return 0
		}
		if n == many {
			return many
		}
		taken := min(left[at], n)
		left[at] -= taken
		return n - taken
	}
	// Equal sets are paired first, since that is never a mistake. Both lists are sorted.
	at := 0
	for _, g := range wanted {
		for at < len(offered) && offered[at].local < g.local {
			at++
		}
		if at < len(offered) && offered[at].local == g.local {
			g.count = take(at, g.count)
		}
		left = append(left, g.count)
	}
	*spare = left
	for i, g := range wanted {
		for at, unpaired := 0, left[len(offered)+i]; unpaired > 0; at++ {
			if at == len(offered) {
				return false
			}
			if left[at] > 0 && fits(g.local, offered[at].local) {
				unpaired = take(at, unpaired)
			}
		}
	}
	return true
}

// covers reports whether large can do all that small can, apart from starting threads. It may miss that it does.
// If blocking, threads that are counted may block steps.
func (t *Tables) covers(large, small state, blocking bool, spare *[]count) bool {
	within := func(small, large localID) bool { return t.localSets.subset(int32(small), int32(large)) }
	if !t.sharedSets.subset(int32(small.shared), int32(large.shared)) || !match(small.groups, large.groups, spare, within) {
		return false
	}
	// A thread to spare does no harm, unless it can block others.
	for at, g := range large.groups {
		if (*spare)[at] > 0 && g.count != many && (blocking || t.atomic[g.local]) {
			return false
		}
	}
	return true
}
