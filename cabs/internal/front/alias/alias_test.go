package alias

import (
	"errors"
	"math/rand/v2"
	"testing"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

var word = Shape{Size: 4, Width: 32}

func object(m *Memory, storage Storage, owner *Thread, cells ...*Cell) *Object {
	if cells == nil {
		cells = []*Cell{{Shape: word}}
	}
	for _, c := range cells {
		c.Var = &ir.Var{}
	}
	o := &Object{Name: "o", Size: 400, Storage: storage, Owner: owner, Cells: cells}
	m.Add(o)
	return o
}

func TestEscape(t *testing.T) {
	m, main, worker := NewMemory(64), &Thread{Main: true}, &Thread{}
	global, ofMain, ofWorker := object(m, Static, nil), object(m, Automatic, main), object(m, Automatic, worker)
	if err := m.Record(ofWorker.Cells[0], To(ofWorker)); err != nil || ofWorker.Shared() {
		t.Errorf("a local may point to a local: %v", err)
	}
	if err := m.Record(global.Cells[0], To(ofMain)); err != nil || ofMain.Cells[0].Var.Class != ir.Shared {
		t.Errorf("a local of main becomes shared: %v", err)
	}
	if err := m.Record(ofMain.Cells[0], To(ofWorker)); !errors.Is(err, ErrEscape) {
		t.Errorf("a worker's local must not: %v", err)
	}
}

func TestAWalkingPointerSettles(t *testing.T) {
	m := NewMemory(64)
	p, targets := object(m, Static, nil).Cells[0], To(object(m, Static, nil))
	for passes := 0; passes == 0 || !m.Settled(); passes++ {
		if err := m.Record(p, targets.Union(p.Holds().Moved(4))); err != nil || passes > 2*maxGrowth {
			t.Fatalf("pass %d: %v", passes, err)
		}
	}
}

// Whatever arithmetic led to a pointer, exactly the case of the scalar at its address holds.
func TestResolveFindsTheScalarAtAnAddress(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pointer := term.Var("p", term.Bits(64), false)
	for range 3000 {
		// struct { int a; int b[inner]; } o[outer];
		m, outer, inner := NewMemory(64), 1+r.Int64N(12), 1+r.Int64N(4)
		rows := Dimension{4 + 4*inner, outer}
		o := object(m, Static, nil, &Cell{Shape: word, Dimensions: []Dimension{rows}},
			&Cell{Shape: word, Offset: 4, Dimensions: []Dimension{rows, {4, inner}}})
		base, _ := m.Expose(o)
		start, stride, i := 4*r.Int64N(6), []int64{4, 8, rows.Stride}[r.IntN(3)], r.Int64N(9)-2
		ref := Ref{Pointer: pointer, Targets: To(o).Moved(start).Indexed(stride, 0)}
		offset := start + stride*i
		values := map[*term.Term]*term.Term{pointer: term.Add(base, term.Const(64, uint64(offset)))}
		if r.IntN(2) == 0 {
			index, k := pointer.Renamed("k"), r.Int64N(5)-2
			ref, values[index] = ref.Element(Subscript{index, Dimension{Stride: stride}}), term.Const(64, uint64(k))
			offset += k * stride
		}
		cases, err := m.Resolve(ref, word, nil)
		if err != nil {
			t.Fatal(err)
		}
		var cell *Cell
		var element int64
		for _, c := range o.Cells {
			for i := range c.Elements() {
				if c.offsetOf(i) == offset {
					cell, element = c, i
				}
			}
		}
		found := false
		for _, c := range cases.Cases {
			if term.Substitute(c.When, values) == term.True {
				if found || c.Cell != cell || term.Substitute(c.Index, values).Int() != element {
					t.Fatalf("offset %d of %v, %v: a wrong case holds", offset, rows, inner)
				}
				found = true
			}
		}
		if found != (cell != nil) {
			t.Fatalf("offset %d of %v, %v: no case holds", offset, rows, inner)
		}
	}
}
