package lemma

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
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

// Cell is a bit of a local of the thread in a seat, or of a shared variable, which counts as the Owner's.
type Cell struct {
	Seat Seat
	Var  template.Var
	// Bit counts from the least significant one of the value's distance from the least of its type.
	Bit int
}

// Lemma forbids that distinct threads stand at some statements while the variables have some values.
type Lemma struct {
	// Places has the statements for each seat. With none for the Owner, the lemma is about the states outside atomic sections.
	Places [][]template.PC
	Never  bdd.Func
}

// Inside reports whether the lemma is about the states in which a thread is inside an atomic section.
func (l *Lemma) Inside() bool { return len(l.Places[Owner]) > 0 }

// Reads lists the program variables on which a function depends.
func (inv *Invariant) Reads(f bdd.Func) (vars []template.Var) {
	for _, bit := range support(inv.Manager, f) {
		vars = append(vars, inv.Cells[bit].Var)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// newInvariant returns one whose seats are the slots of a space. It forbids the statements that control cannot reach.
func newInvariant(o *Outline, space *symbolic.Space) *Invariant {
	inv := &Invariant{Manager: space.Manager, Cells: map[bdd.Var]Cell{}}
	for seat := range Seat(space.Slots) {
		for _, cell := range slices.Concat(cellsOf(space.Model, seat, space.Locals), cellsOf(space.Model, Owner, space.Shared)) {
			inv.Cells[bitOf(space, symbolic.Slot(seat), cell)] = cell
		}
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

func cellsOf(m *model.Model, seat Seat, vars []template.Var) (cells []Cell) {
	for _, v := range vars {
		for bit := range circuit.Width(m.Vars[v].Type.Range) {
			cells = append(cells, Cell{seat, v, bit})
		}
	}
	return cells
}

func bitOf(space *symbolic.Space, slot symbolic.Slot, cell Cell) bdd.Var {
	return space.Currents(slot, []template.Var{cell.Var})[cell.Bit]
}
