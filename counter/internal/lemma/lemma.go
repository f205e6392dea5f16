package lemma

import (
	"bboom/bdd"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// Invariant says that no reachable state is one that a lemma forbids.
type Invariant struct {
	*bdd.Manager
	// Cells says what the variables of the lemmas' BDDs stand for.
	Cells  map[bdd.Var]Cell
	Lemmas []Lemma
}

// Seat is one of the threads of which a lemma speaks.
type Seat int

// Owner is the seat of the thread inside an atomic section. The other seats are for threads outside.
const Owner Seat = 0

// Cell is a local of the thread in a seat, or a shared variable, which counts as the Owner's.
type Cell struct {
	Seat Seat
	Var  template.Var
}

// Lemma forbids that distinct threads stand at some statements while the variables have some values.
type Lemma struct {
	// Places has the statements for each seat. With none for the Owner, the lemma is about the states outside atomic sections.
	Places [][]template.PC
	Never  bdd.Func
}

// Inside reports whether the lemma is about the states in which a thread is inside an atomic section.
func (l *Lemma) Inside() bool { return len(l.Places[Owner]) > 0 }

// newInvariant returns one whose seats are the slots of a space. It forbids the statements that control cannot reach.
func newInvariant(o *Outline, space *symbolic.Space) *Invariant {
	inv := &Invariant{Manager: space.Manager, Cells: map[bdd.Var]Cell{}}
	for slot := range symbolic.Slot(space.Slots) {
		for _, v := range space.Locals {
			inv.Cells[space.Current(slot, v)] = Cell{Seat(slot), v}
		}
	}
	for _, v := range space.Shared {
		inv.Cells[space.Current(mover, v)] = Cell{Owner, v}
	}
	outside := o.unreached(false)
	inv.Lemmas = []Lemma{{[][]template.PC{nil, outside}, bdd.True}}
	for _, places := range [][][]template.PC{{o.unreached(true)}, {o.places(o.points(true)), outside}} {
		if len(places[Owner]) > 0 {
			inv.Lemmas = append(inv.Lemmas, Lemma{places, bdd.True})
		}
	}
	return inv
}
