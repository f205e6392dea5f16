package exact

import (
	"slices"

	"bboom/counter/internal/counts"
)

// In a long program a breadth-first search pairs every place with every other, although a failure seldom depends on
// where more than one or two threads stand. A probe is the same search, but keeps a state only while some thread in it sees
// something that few states have shown so far. That is linear in the program, and can miss failures but not invent one.

// Programs with fewer stops are not probed.
const longProgram = 100

// Each probe is four times as patient as the last, and waits until the search has done four times its work.
const firstPatience, lastPatience, probeGrowth = 4, 256, 4

// probeSchedule says when the next probe is due.
type probeSchedule struct{ atStates, patience int }

func (s *search) probeIfDue() (path []counts.Move) {
	stops, next := len(s.Model.Stops), &s.nextProbe
	if next.patience == 0 {
		*next = probeSchedule{probeGrowth * stops, firstPatience}
	}
	if stops < longProgram || s.bound < 2 || next.patience > lastPatience || s.seen.size() < next.atStates {
		return nil
	}
	const statesPerStop = 8
	p := &probe{search: s, patience: next.patience, most: statesPerStop * next.patience * stops, changes: map[change][]sighting{}}
	path = p.run()
	*next = probeSchedule{s.seen.size() + probeGrowth*p.kept, probeGrowth * next.patience}
	return path
}

type probe struct {
	*search
	// patience is how many states one thread's view can justify, and most how many one sweep keeps.
	patience, most, kept int
	// changes has the first few threads that were seen to make each.
	changes map[change][]sighting
	order   []change
}

// trail is a state with the way to it.
type trail struct {
	state  counts.State
	before *trail
	move   counts.Move
}

type change struct {
	from, to counts.SharedID
	// locked is whether the mover holds a lock.
	locked bool
}

type sighting struct {
	mover counts.LocalID
	at    *trail
}

// A change is rare if at most so many sets of threads make it, and a probe starts again from at most so many.
const rare, mostRestarts = 2, 8

// run sweeps from the start, and then from each state in which a thread is about to do what few others do.
// That lets a second thread go through the whole program while the first one waits there.
func (p *probe) run() []counts.Move {
	path := p.sweep(sighting{counts.None, &trail{state: p.Initial(p.bound)}})
	var restarts []sighting
	for _, c := range p.order {
		for _, seen := range p.changes[c] {
			if len(p.changes[c]) <= rare && len(restarts) < mostRestarts && !slices.ContainsFunc(restarts, seen.sameMover) {
				restarts = append(restarts, seen)
			}
		}
	}
	for i := 0; i < len(restarts) && path == nil; i++ {
		path = p.sweep(restarts[i])
	}
	return path
}

func (s sighting) sameMover(other sighting) bool { return s.mover == other.mover }

// view is what one thread sees, and whether the thread from which the sweep began still waits.
type view struct {
	counts.MoveKey
	waiting bool
}

func (p *probe) sweep(root sighting) []counts.Move {
	queue, met, shown := []*trail{root.at}, map[uint64]bool{}, map[view]int{}
	offer := func(next counts.State, before *trail, move counts.Move) {
		waiting := slices.ContainsFunc(next.Groups, func(g counts.Group) bool { return g.Set == root.mover })
		viewOf := func(g counts.Group) view { return view{counts.MoveKey{Shared: next.Shared, Local: g.Set}, waiting} }
		novel := func(g counts.Group) bool { return shown[viewOf(g)] < p.patience }
		if hash := p.hash(next); !met[hash] && slices.ContainsFunc(next.Groups, novel) {
			met[hash], queue = true, append(queue, &trail{next, before, move})
			for _, g := range next.Groups {
				shown[viewOf(g)]++
			}
		}
	}
	for i := 0; i < min(len(queue), p.most); i++ { //nolint:intrange // the loop adds to the queue
		p.kept++
		if path := p.visit(queue[i], offer); path != nil {
			return path
		}
	}
	return nil
}

// visit offers the successors of a state, or returns a path if a thread can fail there.
func (p *probe) visit(at *trail, offer func(next counts.State, before *trail, move counts.Move)) []counts.Move {
	for _, g := range p.Runnable(at.state) {
		from, found := counts.MoveKey{Shared: at.state.Shared, Local: g.Set}, p.MovesOf(at.state.Shared, g.Set, counts.Extending)
		p.Meter(1 + len(found.Outcomes))
		if tag, fails, _ := p.Failure(at.state, g.Set, found, counts.Extending); fails {
			return append(at.path(), counts.Failing(from, tag))
		}
		if found.Wider != counts.None {
			offer(at.state.Replacing(nil, g.Set, found.Wider), at, counts.WidenAll(from, found.Wider))
		}
		for _, o := range found.Outcomes {
			if next, blocked, _ := p.successor(nil, at.state, g.Set, o, counts.Extending); !blocked {
				p.noteChange(from, o.Shared, at)
				offer(next, at, counts.Step(from, o))
			}
		}
	}
	return nil
}

func (p *probe) noteChange(from counts.MoveKey, to counts.SharedID, at *trail) {
	c := change{from.Shared, to, p.Model.Points[p.LocalValues(from.Local).Point].Held != nil}
	seen := p.changes[c]
	if to == from.Shared || len(seen) > rare || slices.ContainsFunc(seen, sighting{mover: from.Local}.sameMover) {
		return
	}
	if seen == nil {
		p.order = append(p.order, c)
	}
	p.changes[c] = append(seen, sighting{from.Local, at})
}

func (t *trail) path() (moves []counts.Move) {
	for ; t.before != nil; t = t.before {
		moves = append(moves, t.move)
	}
	slices.Reverse(moves)
	return moves
}
