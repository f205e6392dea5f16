package crowd

import (
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Proof is a set of states that holds the initial ones, is closed under moves, and has no violation.
type Proof struct {
	*Space
	States []State
	// Limit is the number of threads above which a group became a crowd.
	Limit Count
}

// Precision says what a proof remembers of a crowd.
type Precision bool

// A coarse proof forgets how many threads a crowd has at least, and which crowds go together.
// It has far fewer states, but cannot show that somebody is there.
const (
	Coarse Precision = false
	Fine   Precision = true
)

// Prove looks for a proof for any number of threads, with ever higher limits.
// It returns nil once it meets a violation that no higher limit would remove.
func Prove(s *Space, precision Precision) *Proof {
	for s.limit = Count(template.Truth(precision == Fine)); s.limit <= Count(template.MaxThreads); s.limit = max(2*s.limit, 1) {
		c := &cover{Space: s, precision: precision, largest: map[string][]*ideal{}, open: map[template.ProcessID]bool{}}
		s.widened = false
		if c.explore() {
			return &Proof{Space: s, States: c.states(), Limit: s.limit}
		}
		if !s.widened {
			break
		}
	}
	return nil
}

// Inside lists the moments within atomic sections that the moves from the proof's states pass through, except at some
// statements. The mover is a group of its own there, the only one whose point is atomic.
func (p *Proof) Inside(except map[template.PC]bool) (states []State) {
	for _, state := range p.States {
		for _, g := range state.Groups {
			for _, at := range p.walk(state, g.Kind).stages {
				if point := &p.Model.Points[at.Point]; point.Atomic && !except[point.PC] {
					mover := Group{Kind: p.kindAt(at.Point, at.Locals), Least: 1}
					states = append(states, State{p.sharedID(at.Shared), at.Spare, at.Others.with(mover)})
				}
			}
		}
	}
	return states
}

type cover struct {
	*Space
	precision Precision
	// open has the processes with any number of threads.
	open map[template.ProcessID]bool
	// largest has, for the shared values and the threads of the other processes, states of which none covers another.
	largest map[string][]*ideal
	all     []*ideal
	// pending is indexed by the number of crowds. States with more tend to cover the others, so they go first.
	pending [][]*ideal
}

// ideal is a state that stands for all those that it covers.
type ideal struct {
	State
	// family is its key in largest, and kinds has a bit for each of its groups, modulo 64.
	family string
	kinds  uint64
	// parent is the state from which a move that was not social led here, or nil.
	parent  *ideal
	covered bool
}

func (i *ideal) covers(other *ideal) bool {
	return other.kinds&^i.kinds == 0 && i.Groups.covers(other.Groups)
}

// explore reports whether there is no violation.
func (c *cover) explore() bool {
	for _, role := range c.Model.Cast() {
		c.open[role.Process] = role.Copies == report.Any
	}
	for state := range c.initial(c.openDivision(), unbounded) {
		c.add(state, nil)
	}
	for len(c.pending) > 0 {
		queue := &c.pending[len(c.pending)-1]
		if len(*queue) == 0 {
			c.pending = c.pending[:len(c.pending)-1]
			continue
		}
		from := (*queue)[0]
		*queue = (*queue)[1:]
		if from.covered {
			continue
		}
		wrong := c.expand(from.State, func(next State, e exit) {
			if e.social {
				c.add(next, nil)
			} else {
				c.add(next, from)
			}
		})
		if wrong.kind != machine.Nothing {
			return false
		}
	}
	return true
}

func (c *cover) states() (states []State) {
	for _, i := range c.all {
		if !i.covered {
			states = append(states, i.State)
		}
	}
	return states
}

func (c *cover) newIdeal(state State, parent *ideal) *ideal {
	i := &ideal{State: state, parent: parent}
	state.Groups = nil
	for _, g := range i.Groups {
		i.kinds |= 1 << (g.Kind % 64)
		if !c.open[c.pointOf(g.Kind).Process] {
			state.Groups = append(state.Groups, g)
		}
	}
	i.family = string(state.appendKey(nil))
	return i
}

func (c *cover) isCovered(i *ideal) bool {
	rivals := c.largest[i.family]
	c.meter(1 + len(rivals)/32)
	return slices.ContainsFunc(rivals, func(rival *ideal) bool { return rival.covers(i) })
}

func (c *cover) add(state State, parent *ideal) {
	added := c.newIdeal(state, parent)
	if c.isCovered(added) {
		return
	}
	state.Groups = c.capped(c.pumped(added))
	state = c.saturated(state)
	if c.precision == Coarse {
		state.Groups = coarsened(state.Groups, c.largest[added.family])
	}
	added = c.newIdeal(state, parent)
	if c.isCovered(added) {
		return
	}
	c.largest[added.family] = append(slices.DeleteFunc(c.largest[added.family], func(rival *ideal) bool {
		rival.covered = added.covers(rival)
		return rival.covered
	}), added)
	crowds := 0
	for _, g := range added.Groups {
		crowds += int(template.Truth(g.Crowd))
	}
	c.pending = append(c.pending, make([][]*ideal, max(crowds+1-len(c.pending), 0))...)
	c.all, c.pending[crowds] = append(c.all, added), append(c.pending[crowds], added)
}

// coarsened forgets the lower bounds of crowds, and takes in the crowds of each rival that differs in nothing else.
func coarsened(groups Groups, rivals []*ideal) Groups {
	absorb := func(crowds Groups) {
		for _, g := range crowds {
			if plain := (Group{Kind: g.Kind, Crowd: true}); g.Crowd && groups.of(g.Kind) != plain {
				groups = groups.replacing(plain)
			}
		}
	}
	absorb(groups)
	for _, rival := range rivals {
		if groups.countsFit(rival.Groups) && rival.Groups.countsFit(groups) {
			absorb(rival.Groups)
		}
	}
	return groups
}

// countsFit reports whether others has the same, or a crowd, for each group that is no crowd.
func (gs Groups) countsFit(others Groups) bool {
	return !slices.ContainsFunc(gs, func(g Group) bool {
		other := others.of(g.Kind)
		return !g.Crowd && !other.Crowd && other != g
	})
}

// pumped makes a crowd of each group that has grown along a path that can be repeated.
func (c *cover) pumped(i *ideal) Groups {
	const farthest = 64
	groups := i.Groups
	for earlier, distance := i.parent, 0; earlier != nil && distance < farthest; earlier, distance = earlier.parent, distance+1 {
		exceeds := func(g Group) bool { now := groups.of(g.Kind); return g.Least > now.Least || g.Crowd && !now.Crowd }
		if earlier.family != i.family || slices.ContainsFunc(earlier.Groups, exceeds) {
			continue
		}
		for _, g := range groups {
			if then := earlier.Groups.of(g.Kind); g.Least > then.Least && !g.Crowd {
				groups = groups.replacing(Group{g.Kind, g.Least, true})
			}
		}
	}
	return groups
}

func (c *cover) capped(groups Groups) Groups {
	for _, g := range groups {
		if g.Least > c.limit && c.open[c.pointOf(g.Kind).Process] {
			groups, c.widened = groups.replacing(Group{g.Kind, c.limit, true}), true
		}
	}
	return groups
}

// saturated lets crowds make, as often as they like, the moves that change nothing but the mover.
func (c *cover) saturated(state State) State {
	pending := slices.Clone(state.Groups)
	for ; len(pending) > 0; pending = pending[1:] {
		if !pending[0].Crowd {
			continue
		}
		found := c.movesOf(state, pending[0].Kind)
		for _, e := range found.exits {
			if crowd := (Group{Kind: e.mover, Crowd: true}); !e.social && e.shared == state.Shared && e.mover != noKind && !state.Groups.of(e.mover).Crowd {
				state.Groups, pending = state.Groups.with(crowd), append(pending, crowd)
			}
		}
	}
	return state
}
