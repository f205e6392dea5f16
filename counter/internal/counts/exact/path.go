package exact

import (
	"slices"

	"bboom/counter/internal/counts"
)

// pathTo returns the moves from the initial state to a failure, which is the last.
func (s *search) pathTo(f failure) []counts.Move {
	if f.probed != nil {
		return f.probed
	}
	path := []counts.Move{counts.Failing(counts.MoveKey{Shared: s.seen.state(f.at).Shared, Local: f.mover}, f.tag)}
	for ref := f.at; s.seen.entry(ref).parent() != noParent; ref = s.seen.entry(ref).parent() {
		path = append(path, s.moveBetween(s.seen.state(s.seen.entry(ref).parent()), s.seen.state(ref)))
	}
	slices.Reverse(path)
	return path
}

func (s *search) moveBetween(from, to counts.State) counts.Move {
	for _, g := range s.Runnable(from) {
		if wider := s.MovesOf(from.Shared, g.Set, counts.Extending).Wider; wider != counts.None {
			return counts.WidenAll(counts.MoveKey{Shared: from.Shared, Local: g.Set}, wider)
		}
	}
	for _, g := range s.Runnable(from) {
		for _, o := range s.MovesOf(from.Shared, g.Set, counts.Extending).Outcomes {
			if next, blocked, _ := s.successor(nil, from, g.Set, o, counts.Extending); !blocked && next.Equal(to) {
				return counts.Step(counts.MoveKey{Shared: from.Shared, Local: g.Set}, o)
			}
		}
	}
	panic("exact: a stored state does not follow from its parent")
}
