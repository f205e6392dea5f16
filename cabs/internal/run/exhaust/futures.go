package exhaust

import (
	"slices"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/run/vm"
)

// varSet is a set of shared variables. In a large program several share a bit, which costs only reduction.
type varSet [4]uint64

const varSetBits = 64 * len(varSet{})

// births stands in footprints for the number of threads, on which the starting of one depends.
const births = vm.Slot(varSetBits - 1)

func (s *varSet) add(slot vm.Slot) { s[int(slot)%varSetBits/64] |= 1 << (slot % 64) }

func (s *varSet) has(slot vm.Slot) bool {
	return s[uint(slot)%uint(varSetBits)/64]&(1<<(uint(slot)%64)) != 0
}

func (s *varSet) addAll(other *varSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

func (s *varSet) meets(other *varSet) bool {
	return s[0]&other[0]|s[1]&other[1]|s[2]&other[2]|s[3]&other[3] != 0
}

type footprint struct{ reads, writes varSet }

func (f *footprint) addAll(other *footprint) {
	f.reads.addAll(&other.reads)
	f.writes.addAll(&other.writes)
}

func (f *footprint) conflicts(other *footprint) bool {
	return f.writes.meets(&other.reads) || f.writes.meets(&other.writes) || f.reads.meets(&other.writes)
}

// future is what a thread at a place touches in its next step, and what it or its descendants may ever touch.
type future struct {
	next, ever footprint
	locksOut   bool // its next step may start an atomic section
}

// futures are by place.
type futures []future

func newFutures(m *vm.Machine) futures {
	all, latches := make(futures, len(m.Places)), findLatches(m)
	for _, step := range m.Steps {
		f := &all[step.From.ID]
		f.locksOut = f.locksOut || !step.Fails() && step.To.Atomic
		for _, variable := range term.Vars(step.Terms()...) {
			if v := m.Var(variable); v != nil && v.Shared {
				f.ever.reads.add(v.Slot)
				if !latches[variable] || len(step.Source.Steps) > 1 { // or another step could become possible
					f.next.reads.add(v.Slot)
				}
			}
		}
		for _, a := range step.Assigns {
			if v := m.Var(a.Var); v.Shared {
				f.ever.writes.add(v.Slot)
				if !latches[a.Var] {
					f.next.writes.add(v.Slot)
				}
			}
		}
		if step.Starts != nil {
			f.ever.writes.add(births)
			f.next.writes.add(births)
		}
	}
	for changed := true; changed; {
		changed = false
		for _, step := range slices.Backward(m.Steps) {
			ever := &all[step.From.ID].ever
			before := *ever
			for _, at := range []*vm.Place{step.Next, step.Starts} {
				if at != nil {
					ever.addAll(&all[at.ID].ever)
				}
			}
			changed = changed || *ever != before
		}
	}
	return all
}

// findLatches returns the variables that are only ever set, and only ever waited for to be set, as the end of a thread is.
// Setting one sooner takes no step away from any thread, and changes none.
func findLatches(m *vm.Machine) map[*term.Term]bool {
	var otherUses []*term.Term
	for _, step := range m.Steps {
		for _, c := range step.Guard {
			atom, value := term.Literal(c)
			switch {
			case value || atom.Op() != term.OpEq || !atom.Arg(1).IsConst() || atom.Arg(1).Uint() != 0:
				otherUses = append(otherUses, c)
			case atom.Arg(0).Op() == term.OpSelect:
				otherUses = append(otherUses, atom.Arg(0).Arg(1))
			case atom.Arg(0).Op() != term.OpVar:
				otherUses = append(otherUses, c)
			}
		}
		for _, a := range step.Assigns {
			value := a.Value
			if value.Op() == term.OpStore && value.Arg(0) == a.Var {
				otherUses, value = append(otherUses, value.Arg(1)), value.Arg(2)
			}
			if !value.IsConst() || value.Uint() == 0 {
				otherUses = append(otherUses, a.Var, value)
			}
		}
	}
	latches := map[*term.Term]bool{}
	for _, v := range m.Shared {
		latches[v.Term] = true
	}
	for _, v := range term.Vars(otherUses...) {
		delete(latches, v)
	}
	return latches
}

// reads returns the shared variables that some thread may still read.
func (f futures) reads(m *vm.Machine) (reads varSet) {
	for t := range m.Threads() {
		reads.addAll(&f[m.At(t).ID].ever.reads)
	}
	return reads
}

func (f futures) ofOthers(m *vm.Machine, thread int) (others footprint) {
	for t := range m.Threads() {
		if t != thread {
			others.addAll(&f[m.At(t).ID].ever)
		}
	}
	return others
}

// coast lets a thread go on after its stride for as long as it has no choice, and no other thread could ever tell.
// The threads that it starts do the same. Their work is then done once, and not again in each state that they wait in.
func (s *Search) coast(thread int, known *facts.Set) *facts.Set {
	m, watching := s.machine, s.machine.Watching
	m.Watching = false
	known = s.coastAlone(thread, known)
	for child := s.threads; child < m.Threads(); child++ {
		known = s.coastAlone(child, known)
	}
	m.Watching = watching
	return known
}

func (s *Search) coastAlone(thread int, known *facts.Set) *facts.Set {
	m, b := s.machine, branch{known: known}
	others, first, effects := s.futures.ofOthers(m, thread), len(s.outcomes), len(s.effects)
	patience := s.world.asked + maxQuestions
	for steps := 0; steps < maxLength && s.world.asked < patience && !s.over(); steps++ {
		at := m.At(thread)
		if f := &s.futures[at.ID]; f.locksOut || f.next.conflicts(&others) || b.spins(m, thread, steps) {
			break
		}
		s.outcomes, s.effects = s.outcomes[:first], s.effects[:effects]
		s.offer(thread, at.Steps, &b)
		if len(s.outcomes) != first+1 || s.over() {
			break
		}
		o := s.outcomes[first]
		if o.known != b.known || s.overdue(thread, o) { // the thread may be unable to go on
			break
		}
		b.known = s.take(thread, o)
		if o.step.Starts != nil {
			others = s.futures.ofOthers(m, thread)
		}
	}
	s.outcomes, s.effects = s.outcomes[:first], s.effects[:effects]
	return b.known
}
