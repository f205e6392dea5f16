package lineup

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/mdd"
)

const (
	// A level may have this many values, which a node lists one by one.
	mostValues = 1 << 10
	// mostBits is the width of a level's codes.
	mostBits = 64
	// Fields with more values are braided below the rest, since their sums would have too many nodes, and cut into levels of this width.
	bitsPerCut = 6
)

// layout numbers the BDD variables, and groups the bits into the levels of the diagrams of states.
type layout struct {
	// levels has the current copies of each level's bits, in ascending order.
	levels [][]bdd.Var
	// levelOf is indexed by bit.
	levelOf []mdd.Level
	count   bdd.Var
}

func newLayout(blocks []*block) *layout {
	l := &layout{}
	var wide []*field
	for _, b := range blocks {
		var group []*field
		for _, f := range b.fields {
			switch {
			case f.Size() > mostValues && !f.isPlace:
				wide = append(wide, f)
			case group == nil || b.fitsOneLevel(append(group, f)):
				group = append(group, f)
			default:
				l.addLevel(l.number(group...))
				group = []*field{f}
			}
		}
		l.addLevel(l.number(group...))
	}
	for cut := range slices.Chunk(l.braid(wide), bitsPerCut) {
		l.addLevel(cut)
	}
	return l
}

// fitsOneLevel reports whether some of a thread's fields have few values together.
func (b *block) fitsOneLevel(group []*field) bool {
	values := 0
	for _, id := range b.thread.places {
		here := 1
		for _, f := range group {
			if !f.isPlace && (f.keeper == nil || f.liveAt(id)) {
				here = min(here*f.Size(), mostValues+1)
			}
		}
		if group[0].isPlace {
			values += here
		} else {
			values = max(values, here)
		}
	}
	return values <= mostValues && len(bitsOf(group, 0)) <= mostBits
}

// number gives BDD variables to some fields, one after another, and returns the current copies.
func (l *layout) number(fields ...*field) (bits []bdd.Var) {
	for _, f := range fields {
		bits = append(bits, l.braid([]*field{f})...)
	}
	return bits
}

// braid is like number, but alternates between the fields, from their most significant bits down.
func (l *layout) braid(fields []*field) (bits []bdd.Var) {
	widest := 0
	for _, f := range fields {
		widest = max(widest, len(f.Bits))
	}
	for bit := widest - 1; bit >= 0; bit-- {
		for _, f := range fields {
			if bit < len(f.Bits) {
				f.Bits[bit], l.count = l.count-toOrigin, l.count+copiesPerBit
				bits = append(bits, f.Bits[bit])
			}
		}
	}
	return bits
}

func (l *layout) addLevel(bits []bdd.Var) {
	if len(bits) > 0 {
		l.levelOf = append(l.levelOf, slices.Repeat([]mdd.Level{mdd.Level(len(l.levels))}, len(bits))...)
		l.levels = append(l.levels, bits)
	}
}

// level returns the level of any copy of a bit.
func (l *layout) level(v bdd.Var) mdd.Level { return l.levelOf[v/copiesPerBit] }
