package lemma

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// victim is the slot of a thread that stands still while the mover changes what it sees.
const victim = mover + 1

// stand is the states, over the mover's slot, of the threads at a point that have just some tokens.
type stand struct {
	held   tokens
	states bdd.Func
}

// owners finds what each thread can see by itself, given that threads with the same token never disturb each other.
type owners struct {
	frame
	*guess
	meter  func(int)
	cells  map[bdd.Var]Cell
	wanted []bitset.BitSet
	// toSlot renames the mover's locals to those of another slot, and fromVictim takes them back.
	toSlot     []bdd.Renaming
	fromVictim bdd.Renaming
	// moversLocals has them before a step and after.
	moversLocals bdd.Set
	// stands is indexed by point, and pending has the points whose steps the present round has still to take.
	stands  [][]stand
	pending *bitset.BitSet
	// grew is whether the present round has found a state, and wrong whether it has had to change the guess.
	grew, wrong bool
}

// OfOwners returns an invariant that relates threads only by the locks that they hold, or nil if that proves too little.
func OfOwners(o *Outline, meter func(int)) *Invariant {
	if len(o.Invariants) > 0 || slices.ContainsFunc(o.Points, func(p model.Point) bool { return p.Atomic && p.Spawns() }) {
		return nil
	}
	space := symbolic.NewSpace(o.Model, 3, symbolic.Interleaved, meter)
	inv := newInvariant(o, space)
	s := &owners{frame: frame{space, o}, guess: firstGuess(o.Model), meter: meter, cells: inv.Cells, wanted: wantedShared(o.Model, meter)}
	for slot := range symbolic.Slot(space.Slots) {
		s.toSlot = append(s.toSlot, s.NewRenaming(s.Currents(mover, s.Locals), s.Currents(slot, s.Locals)))
	}
	s.pending = bitset.New(uint(len(o.Points)))
	s.fromVictim = s.NewRenaming(s.Currents(victim, s.Locals), s.Currents(mover, s.Locals))
	s.moversLocals = s.NewSet(append(s.Currents(mover, s.Locals), s.Nexts(mover, s.Locals)...))
	for s.restart(); ; {
		disturbance := s.newDisturbance()
		if !s.round(disturbance) {
			return nil
		}
		s.loseUncertainTokens()
		switch {
		case s.wrong:
			s.restart()
		case !s.grew:
			inv.Lemmas = slices.Concat(inv.Lemmas, s.ownLemmas(), s.exclusions(), disturbance.lemmas())
			return inv
		}
	}
}

func (s *owners) restart() {
	s.stands, s.wrong = make([][]stand, len(s.Model.Points)), false
	for role, start := range s.Model.Starts {
		s.arrive(start.To, stand{s.starting[role], s.And(s.Initial(mover, s.Shared), s.InitialOf(template.RoleID(role), mover, s.Live(start.To)))})
	}
}

func (s *owners) arrive(id model.PointID, found stand) {
	if id == model.Ended || found.states == bdd.False {
		return
	}
	found.held &^= s.lost[id]
	at := slices.IndexFunc(s.stands[id], func(known stand) bool { return known.held == found.held })
	if at < 0 {
		at, s.stands[id] = len(s.stands[id]), append(s.stands[id], stand{held: found.held})
	}
	known := &s.stands[id][at].states
	if found.states == *known {
		return
	}
	all := s.Or(*known, s.keepOnly(found.states, func(c Cell) bool {
		v := c.Var
		if !s.Model.IsShared(v) {
			return s.Model.LiveAt(id).Test(uint(v))
		}
		return s.wanted[id].Test(uint(v)) || slices.ContainsFunc(s.locks, func(l lock) bool { return l.variable == v })
	}))
	if all != *known {
		*known, s.grew = all, true
		s.pending.Set(uint(id))
	}
}

// keepOnly quantifies the other variables. It names just those that occur, since there may be thousands.
func (s *owners) keepOnly(f bdd.Func, kept func(Cell) bool) bdd.Func {
	all := support(s.Manager, f)
	s.meter(len(all))
	return s.Exists(f, s.NewSet(slices.DeleteFunc(all, func(bit bdd.Var) bool { return kept(s.cells[bit]) })))
}

// round lets other threads disturb each stand, and then takes its steps. It reports false if one can fail.
func (s *owners) round(d *disturbance) bool {
	s.grew = false
	s.pending.SetAll()
	for id, more := s.pending.NextSet(0); more && !s.wrong; id, more = s.pending.NextSet(0) {
		p := &s.Model.Points[id]
		for at := 0; at < len(s.stands[id]) && !p.Atomic; at++ {
			s.arrive(p.ID, d.disturbed(s.stands[id][at]))
		}
		s.pending.Clear(id)
		s.meter(2)
		for _, from := range s.stands[id] {
			if p.CanFail() && s.And(from.states, s.Failing(p, mover)) != bdd.False {
				return false
			}
			if p.Spawns() {
				from.held &^= alone
				s.arrive(p.Child.To, stand{states: from.states})
			}
			for edge := range p.Edges {
				step := s.Step(p, edge, mover)
				s.take(step, stand{from.held, s.And(from.states, step.Relation)}, s.locks)
			}
		}
	}
	return true
}

// take follows a step whose relation has been applied, with the states told apart by what they do to some locks.
func (s *owners) take(step *symbolic.Step, from stand, locks []lock) {
	if from.states == bdd.False {
		return
	}
	at := slices.IndexFunc(locks, func(l lock) bool { return slices.Contains(step.Targets, l.variable) })
	if at < 0 {
		s.arrive(step.Edge.To, stand{from.held, s.Image(step, from.states, bdd.True)})
		return
	}
	l, rest := locks[at], locks[at+1:]
	was := s.Literal(s.Current(mover, l.variable), l.taken)
	is := s.Literal(s.Nexts(mover, []template.Var{l.variable})[0], l.taken)
	takes, opens := s.And(from.states, s.Diff(is, was)), s.And(from.states, s.Diff(was, is))
	if opens != bdd.False && from.held&(l.token|alone) == 0 {
		s.discard(l.token)
		s.wrong = true
	}
	s.take(step, stand{from.held | l.token, takes}, rest)
	s.take(step, stand{from.held &^ l.token, opens}, rest)
	s.take(step, stand{from.held, s.Diff(from.states, s.Or(takes, opens))}, rest)
}

// marks says, for each stand at a point, which threads there are of it. It goes by as few locals as tell them apart,
// and by none that another thread can change.
func (s *owners) marks(id model.PointID) []bdd.Func {
	if len(s.stands[id]) == 1 {
		return []bdd.Func{bdd.True}
	}
	var marks []bdd.Func
	var bits []bdd.Var
	for _, st := range s.stands[id] {
		mark := s.keepOnly(st.states, func(c Cell) bool { return !s.Model.IsShared(c.Var) && !slices.Contains(s.Model.Broadcast, c.Var) })
		marks, bits = append(marks, mark), append(bits, support(s.Manager, mark)...)
	}
	for _, bit := range bits {
		wider := slices.Clone(marks)
		for i := range wider {
			wider[i] = s.Exists(wider[i], s.NewSet([]bdd.Var{bit}))
		}
		if s.confused(id, wider) == 0 {
			marks = wider
		}
	}
	return marks
}

// confused returns the tokens in which stands differ whose marks overlap.
func (s *owners) confused(id model.PointID, marks []bdd.Func) (differing tokens) {
	for i, a := range s.stands[id] {
		for j, b := range s.stands[id][:i] {
			if s.And(marks[i], marks[j]) != bdd.False {
				differing |= a.held ^ b.held
			}
		}
	}
	return differing
}

// loseUncertainTokens sees to it that a thread's place and locals tell its tokens, since a lemma has nothing else to go by.
func (s *owners) loseUncertainTokens() {
	for _, id := range s.outline.points(false) {
		if uncertain := s.confused(id, s.marks(id)); uncertain != 0 {
			s.lost[id], s.wrong = s.lost[id]|uncertain, true
		}
	}
}

// ownLemmas forbid what no thread sees at a point.
func (s *owners) ownLemmas() (lemmas []Lemma) {
	unseen := func(id model.PointID) bdd.Func {
		states := bdd.True
		for _, st := range s.stands[id] {
			states = s.Diff(states, st.states)
		}
		return states
	}
	for _, g := range grouped(s.outline.points(true), unseen) {
		lemmas = append(lemmas, s.lemma([][]model.PointID{g.points}, g.states))
	}
	for _, g := range grouped(s.outline.points(false), unseen) {
		lemmas = append(lemmas, s.lemma([][]model.PointID{nil, g.points}, s.Rename(g.states, s.toSlot[victim])))
	}
	return lemmas
}

// exclusions forbid that two threads outside atomic sections have one token, or that one is alone beside another.
func (s *owners) exclusions() (lemmas []Lemma) {
	outside, inside := s.outline.points(false), s.outline.points(true)
	var used tokens
	for _, st := range slices.Concat(s.stands...) {
		used |= st.held
	}
	for token := range used.each {
		holders := grouped(outside, func(id model.PointID) (marks bdd.Func) {
			for i, mark := range s.marks(id) {
				if s.stands[id][i].held&token != 0 {
					marks = s.Or(marks, mark)
				}
			}
			return marks
		})
		for i, a := range holders {
			rivals := holders[i:]
			if token == alone {
				rivals = []group{{outside, bdd.True}}
			}
			for _, b := range rivals {
				both := s.And(s.Rename(a.states, s.toSlot[victim]), s.Rename(b.states, s.toSlot[victim+1]))
				lemmas = append(lemmas, s.lemma([][]model.PointID{nil, a.points, b.points}, both))
				if len(inside) > 0 {
					lemmas = append(lemmas, s.lemma([][]model.PointID{inside, a.points, b.points}, both))
				}
			}
		}
	}
	return lemmas
}
