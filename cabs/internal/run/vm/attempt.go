package vm

import (
	"math"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Spot is a shared scalar, an element of a shared array, or all of one.
type Spot struct {
	Slot  Slot
	Index int64 // or Whole
}

// Whole is the index of a scalar, of all of an array, and of an element that may be any. It is less than all others.
const Whole = math.MinInt64

// Overlaps reports whether two spots may have something in common.
func (s Spot) Overlaps(other Spot) bool {
	return s.Slot == other.Slot && (s.Index == other.Index || s.Index == Whole || other.Index == Whole)
}

// Access is a read or a write of shared memory. An attempt's outcome depends only on what it reads.
type Access struct {
	Spot
	Writes bool
	// Awaits says that the step found the one number here with which it can run.
	Awaits bool
	// Locates says that the read may decide which spots the step awaits after it.
	Locates bool
	Number  uint64
}

// Number returns what is at a scalar or an element, if that is sure to be a number.
func (m *Machine) Number(s Spot) (number uint64, sure bool) {
	v := m.values[s.Slot]
	if v.Array != nil {
		if len(v.Array.loose) > 0 {
			return 0, false
		}
		v = v.Array.At(uint64(s.Index))
	}
	return v.Bits, v.Term == nil
}

func (m *Machine) note(slot Slot, index int64, writes bool) {
	if m.Watching {
		m.Accesses = append(m.Accesses, Access{Spot: Spot{slot, index}, Writes: writes})
	}
}

func spotIndex(index Value) int64 {
	if index.Term != nil {
		return Whole
	}
	return int64(index.Bits)
}

// Enabled begins an attempt at a step, and evaluates its guard.
func (m *Machine) Enabled(thread int, s *Step) bool {
	m.begin(thread)
	if !m.allPass(s.private) || !m.allPass(s.chosen) {
		return false
	}
	enabled := true
	for _, c := range s.awaits {
		switch {
		case m.Watching: // all that a step awaits is of interest, since each is a reason for it to stay disabled
			found := m.await(c)
			enabled = enabled && m.passes(c, found)
		case !m.passes(c, m.eval(c)):
			return false
		}
	}
	return enabled && m.allPass(s.rest)
}

// RuledOut reports whether a step is disabled by the thread's own locals. It never asks the world.
func (m *Machine) RuledOut(thread int, s *Step) bool {
	m.begin(thread)
	return slices.ContainsFunc(s.private, func(c *expression) bool { return c.plain && m.eval(c) == Value{} })
}

func (m *Machine) begin(thread int) {
	m.attempt++
	m.frame, m.Accesses, m.Symbolic = m.frameOf(thread), m.Accesses[:0], m.Symbolic[:0]
}

func (m *Machine) allPass(conditions []*expression) bool {
	for _, c := range conditions {
		if !m.passes(c, m.eval(c)) {
			return false
		}
	}
	return true
}

func (m *Machine) passes(condition *expression, v Value) bool {
	if v.Term != nil {
		m.Symbolic = append(m.Symbolic, condition.source)
	}
	return m.holds(v)
}

// await evaluates a comparison with a constant, and notes if that pins down one spot.
func (m *Machine) await(c *expression) Value {
	first := len(m.Accesses)
	e, wanted := m.chosen(c.args[0]), c.args[1].value
	var found Value
	direct := e.kind == shared
	if e.op == term.OpSelect { // not through eval, which may remember it, so that its access comes last
		found, direct = m.element(e), e.args[0].kind == shared
	} else {
		found = m.eval(e)
	}
	for i := first; i < len(m.Accesses); i++ {
		a, last := &m.Accesses[i], direct && i == len(m.Accesses)-1
		a.Locates = !last
		a.Awaits, a.Number = last && found == wanted && (e.kind == shared || a.Index != Whole), wanted.Bits
	}
	return c.apply(found, wanted)
}

// Effects appends the writes of the step that was just found enabled.
func (m *Machine) Effects(s *Step, effects []Write) []Write {
	for _, a := range s.assigns {
		w := Write{At: Address(a.target.Slot)}
		if !a.target.Shared {
			w.At += m.frame
		}
		if a.value.source.Sort().Array {
			w.Value.Array = m.array(a.value, a.target)
		} else {
			w.Value = m.eval(a.value)
			if a.target.Shared {
				m.note(a.target.Slot, Whole, true)
			}
		}
		effects = append(effects, w)
	}
	return effects
}
