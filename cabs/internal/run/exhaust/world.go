package exhaust

import (
	"math/big"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/run/vm"
)

// world gives inputs symbols, and goes both ways where a step depends on them:
// the step is attempted again and again, until every sequence of choices has had its turn.
type world struct {
	machine *vm.Machine
	book    *facts.Book
	codec   *vm.Codec

	known   *facts.Set
	choices []bool // of this attempt, and to be repeated from the last
	made    int
	inUse   *big.Int // nil until a symbol is needed
	issued  *big.Int // in this attempt
	asked   int      // questions about symbols so far
}

// begin readies an attempt.
func (w *world) begin(known *facts.Set) {
	w.known, w.made, w.inUse, w.issued = known, 0, nil, facts.NoSymbols
}

// again reports whether the attempt that has just ended leaves choices to try.
func (w *world) again() bool {
	for len(w.choices) > 0 && !w.choices[len(w.choices)-1] {
		w.choices = w.choices[:len(w.choices)-1]
	}
	if len(w.choices) == 0 {
		return false
	}
	w.choices[len(w.choices)-1] = false
	return true
}

func (w *world) choose() bool {
	if w.made == len(w.choices) {
		w.choices = append(w.choices, true)
	}
	w.made++
	return w.choices[w.made-1]
}

func (w *world) Input(input *term.Term) vm.Value {
	if input.Sort().Array || input.Width() > 1 {
		return vm.ValueOf(w.fresh(input))
	}
	return vm.ValueOf(term.Truth(w.choose()))
}

func (w *world) fresh(input *term.Term) *term.Term {
	if w.inUse == nil {
		w.inUse = facts.Union(w.known.Symbols, w.liveSymbols(nil))
	}
	symbol := w.book.Fresh(input, w.inUse)
	w.inUse, w.issued = facts.Union(w.inUse, w.book.Symbols(symbol)), facts.Union(w.issued, w.book.Symbols(symbol))
	return symbol
}

// liveSymbols leaves out the shared variables that are not needed, unless that is nil.
func (w *world) liveSymbols(needed *varSet) *big.Int {
	live := facts.NoSymbols
	for at, v := range w.machine.Live() {
		if (v.Term != nil || v.Array != nil) && (needed == nil || int(at) >= len(w.machine.Shared) || needed.has(vm.Slot(at))) {
			live = facts.Union(live, w.codec.Symbols(v))
		}
	}
	return live
}

func (w *world) Holds(condition *term.Term) bool {
	w.asked++
	yes, no := w.book.Split(w.known, condition)
	holds := no == nil || yes != nil && w.choose()
	w.known = no
	if holds {
		w.known = yes
	}
	return holds
}

// Prefers goes both ways on a new input, of which often no more is kept than the choice.
// Doing so on older symbols would double the states at each use.
func (w *world) Prefers(condition *term.Term) (first, decided bool) {
	symbols := w.book.Symbols(condition)
	switch {
	case facts.Meet(symbols, w.issued):
		return w.Holds(condition), true
	case !facts.Meet(symbols, w.known.Symbols):
		return false, false
	}
	w.asked++
	yes, no := w.book.Split(w.known, condition)
	return no == nil, yes == nil || no == nil
}

func (w *world) Index(index *term.Term) vm.Value {
	for _, value := range w.book.Values(w.known, index) {
		if w.Holds(term.Eq(index, term.Const(index.Width(), value))) {
			return vm.Value{Bits: value}
		}
	}
	return vm.Value{Term: index}
}

// unpin replaces the symbols that have one value left, and returns the facts on the others.
func (w *world) unpin(known *facts.Set) *facts.Set {
	for known.Pinned.Sign() != 0 {
		substitute, rest := w.book.Unpin(known)
		for at, v := range w.machine.Live() {
			if facts.Meet(w.codec.Symbols(v), known.Pinned) {
				w.machine.Set(at, v.Rewritten(substitute))
			}
		}
		known = rest
	}
	return known
}
