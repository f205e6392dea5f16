package petri

import (
	"iter"
	"slices"
)

// Move says where the tokens of a place can go. Each chooses for itself, and with no choice they vanish.
type Move struct {
	From Place
	To   []Place
}

// Transfer moves all the tokens of some places at once. A nil one moves nothing.
type Transfer struct {
	moves   []Move
	targets map[Place][]Place
	// sources has, for each place that tokens can enter or leave, those from which they can end up there.
	sources map[Place][]Place
}

// NewTransfer returns the transfer that has at most one move from each place, or nil if that changes nothing.
func NewTransfer(moves []Move) *Transfer {
	moves = slices.DeleteFunc(slices.Clone(moves), func(m Move) bool { return len(m.To) == 1 && m.To[0] == m.From })
	if len(moves) == 0 {
		return nil
	}
	t := &Transfer{moves: moves, targets: map[Place][]Place{}, sources: map[Place][]Place{}}
	for _, move := range moves {
		t.targets[move.From], t.sources[move.From] = move.To, nil
	}
	for _, move := range moves {
		for _, to := range move.To {
			if _, known := t.sources[to]; !known {
				t.sources[to] = []Place{to} // nothing leaves it
			}
			t.sources[to] = append(t.sources[to], move.From)
		}
	}
	return t
}

// Moves lists the places that tokens can leave.
func (t *Transfer) Moves() []Move {
	if t == nil {
		return nil
	}
	return t.moves
}

// Targets returns where the tokens of a place can be afterwards.
func (t *Transfer) Targets(p Place) []Place {
	if t != nil {
		if to, moved := t.targets[p]; moved {
			return to
		}
	}
	return []Place{p}
}

// Keeps reports whether the tokens of a place may stay.
func (t *Transfer) Keeps(p Place) bool { return t == nil || slices.Contains(t.Targets(p), p) }

// Share is some tokens, each of which must be put in one of some places.
type Share struct {
	Tokens
	Among []Place
}

// Spread yields base plus each way to put the tokens of the shares, with flows from their own places to where they
// were put. The flows are valid until the next. It skips a way as soon as admit refuses a part of it.
func Spread(base Bag, shares []Share, admit func(Bag) bool) iter.Seq2[Bag, []Flow] {
	return func(yield func(Bag, []Flow) bool) {
		var put func(bag Bag, flows []Flow, share int, done Count, first int) bool
		put = func(bag Bag, flows []Flow, share int, done Count, first int) bool {
			if share == len(shares) {
				return yield(bag, flows)
			}
			s := shares[share]
			left := s.Count - done
			if left == 0 {
				return put(bag, flows, share+1, 0, 0)
			}
			for i := first; i < len(s.Among); i++ {
				for count := left; count == left || count > 0 && i < len(s.Among)-1; count-- {
					more := bag.Plus(Bag{{s.Among[i], count}})
					if admit(more) && !put(more, append(flows, Flow{s.Place, s.Among[i], count}), share, done+count, i+1) {
						return false
					}
				}
			}
			return true
		}
		if admit(base) {
			put(base, nil, 0, 0, 0)
		}
	}
}
