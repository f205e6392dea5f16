package counts

import "math/bits"

// Outline is equal for two states if one may cover the other. It changes when a new set joins two clans.
func (t *Tables) Outline(s State) (outline uint64, total Weight) {
	shared := &t.sharedSets.sets[s.Shared]
	total = shared.weight
	for _, g := range s.Groups {
		set := &t.localSets.sets[g.Set]
		outline, total = outline+set.clan*uint64(g.Count), total.plus(set.weight, g.Count)
	}
	return Mix(outline+3*shared.clan, 0, 0), total
}

// Overlaps reports whether any set contains another. If not, a state covers only itself.
func (t *Tables) Overlaps() bool { return t.localSets.overlapping || t.sharedSets.overlapping }

// Weight is eight 16-bit sums that can only grow as sets do. It rules out most comparisons of states in a few instructions.
type Weight [2]uint64

func weigh(samples uint64) (w Weight) {
	for lane := range 8 {
		w[lane/4] |= uint64(bits.OnesCount8(uint8(samples>>(8*lane)))) << (16 * (lane % 4))
	}
	return w
}

func (w Weight) plus(other Weight, times Count) Weight {
	return Weight{w[0] + other[0]*uint64(times), w[1] + other[1]*uint64(times)}
}

// AtMost compares lane by lane. Sums that overflow make it wrong either way, which is harmless in a filter.
func (w Weight) AtMost(other Weight) bool {
	const tops = 0x8000_8000_8000_8000
	return ((other[0]|tops)-w[0])&((other[1]|tops)-w[1])&tops == tops
}
