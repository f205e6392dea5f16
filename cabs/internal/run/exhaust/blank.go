package exhaust

import (
	"math/big"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/run/vm"
)

// blank is a value that widening makes any, but for some cells.
type blank struct {
	at    vm.Address
	of    *vm.Var
	cells []vm.Cell
}

// blank takes out of the state what mentions some symbols, and the terms that a loop keeps making larger.
// Arrays also lose what the last rounds of earlier loops left in them, which would be compared with every later index.
func (s *Search) blank(thread int, l *loop, stale *big.Int) (blanks []blank) {
	m, past := s.machine, s.rounds
	for t := range m.Threads() {
		if len(m.At(t).Live) > 0 {
			past = facts.Except(past, s.codec.Symbols(m.Get(m.Local(t, vm.Notes))))
		}
	}
	past = facts.Union(past, stale)
	for _, v := range l.others {
		if at := m.Address(thread, v); m.Get(at).Term != nil {
			blanks = append(blanks, blank{at: at, of: v})
			m.Set(at, vm.Value{})
		}
	}
	mentions := func(v vm.Value, symbols *big.Int) bool { return facts.Meet(s.codec.Symbols(v), symbols) }
	for at, v := range m.Live() {
		switch {
		case v.Array == nil && mentions(v, stale):
			blanks = append(blanks, blank{at: at, of: m.VarAt(at)})
			m.Set(at, vm.Value{})
		case v.Array != nil && mentions(v, past):
			b := blank{at: at, of: m.VarAt(at)}
			for c := range v.Array.Cells() {
				if !mentions(c.Index, past) && !mentions(c.Element, past) {
					b.cells = append(b.cells, c)
				}
			}
			blanks = append(blanks, b)
			m.Set(at, vm.Value{})
		}
	}
	return blanks
}

// fill gives the blanks new symbols. The facts on those that are gone go first, so that their names are free.
func (s *Search) fill(blanks []blank, known *facts.Set) *facts.Set {
	w := &s.world
	live := w.liveSymbols(nil)
	for _, b := range blanks {
		for _, c := range b.cells {
			live = facts.Union(live, s.codec.Symbols(c.Index), s.codec.Symbols(c.Element))
		}
	}
	w.begin(s.book.Forget(known, facts.Except(known.Symbols, live)))
	w.inUse = live
	for _, b := range blanks {
		v := vm.ValueOf(w.fresh(b.of.Term))
		for _, c := range b.cells {
			v.Array = v.Array.With(c.Index, c.Element)
		}
		s.machine.Set(b.at, v)
	}
	return w.known
}
