package exhaust

import (
	"slices"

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

// futures say what threads may touch.
type futures struct {
	next []footprint // by step
	ever []footprint // by place: all that a thread there or its descendants may touch
}

func newFutures(m *vm.Machine) futures {
	f, latches := futures{make([]footprint, len(m.Steps)), make([]footprint, len(m.Places))}, findLatches(m)
	for _, step := range m.Steps {
		next, ever := &f.next[step.ID], &f.ever[step.Source.ID]
		for _, variable := range term.Vars(step.Terms()...) {
			if v := m.Var(variable); v != nil && v.Shared {
				ever.reads.add(v.Slot)
				if !latches[variable] || len(step.Source.Steps) > 1 { // or another step could become possible
					next.reads.add(v.Slot)
				}
			}
		}
		for _, a := range step.Assigns {
			if v := m.Var(a.Var); v.Shared {
				ever.writes.add(v.Slot)
				if !latches[a.Var] {
					next.writes.add(v.Slot)
				}
			}
		}
		if step.Starts != nil {
			ever.writes.add(births)
			next.writes.add(births)
		}
	}
	for changed := true; changed; {
		changed = false
		for _, step := range slices.Backward(m.Steps) {
			ever := &f.ever[step.From.ID]
			before := *ever
			for _, at := range []*vm.Place{step.Next, step.Starts} {
				if at != nil {
					ever.addAll(&f.ever[at.ID])
				}
			}
			changed = changed || *ever != before
		}
	}
	return f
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
func (f *futures) reads(m *vm.Machine) (reads varSet) {
	for t := range m.Threads() {
		reads.addAll(&f.ever[m.At(t).ID].reads)
	}
	return reads
}

func (f *futures) ofOthers(m *vm.Machine, thread int) (others footprint) {
	for t := range m.Threads() {
		if t != thread {
			others.addAll(&f.ever[m.At(t).ID])
		}
	}
	return others
}
