package alias

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

var word = Shape{Size: 4, Width: 32}

func object(m *Memory, storage Storage, owner *Thread, cells ...*Cell) *Object {
	if cells == nil {
		cells = []*Cell{{Shape: word}}
	}
	for i, c := range cells {
		c.Var = &ir.Var{Term: term.Var(fmt.Sprint("cell", i), term.Sort{Width: c.Width, Array: c.Dimensions != nil}, false)}
	}
	o := &Object{Name: "o", Size: 400, Storage: storage, Owner: owner, Cells: cells}
	m.Add(o)
	return o
}

func TestEscape(t *testing.T) {
	m, main, worker := NewMemory(64), &Thread{Main: true}, &Thread{}
	global, ofMain, ofWorker := object(m, Static, nil), object(m, Automatic, main), object(m, Automatic, worker)
	m.Record(ofWorker.Cells[0], To(ofWorker))
	if ofWorker.Shared() {
		t.Error("a local may point to a local")
	}
	m.Record(global.Cells[0], To(ofMain))
	if ofMain.Cells[0].Var.Class != ir.Shared {
		t.Error("a local of main becomes shared")
	}
	m.Record(ofMain.Cells[0], To(ofWorker))
	if !ofWorker.Shared() {
		t.Error("and so does what that points to")
	}
}

func TestAWalkingPointerSettles(t *testing.T) {
	m := NewMemory(64)
	p, targets := object(m, Static, nil).Cells[0], To(object(m, Static, nil))
	for passes := 0; passes == 0 || !m.Settled(); passes++ {
		m.Record(p, targets.Union(p.Holds().Moved(4)))
		if passes > 2*maxGrowth {
			t.Fatalf("pass %d", passes)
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
			ref, values[index] = ref.Element(Subscript{Index: index, Dimension: Dimension{Stride: stride}}), term.Const(64, uint64(k))
			offset += k * stride
		}
		cases := m.Resolve(ref, word, nil)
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

// A pointer into any of several blocks finds the scalar of its own block, whether or not its offset is known.
func TestResolveFindsTheBlockOfAnAddress(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		// struct { int head[heads]; struct { int a, b; } rows[]; }
		width, heads, rows := 32<<r.IntN(2), r.Int64N(3), 1+r.Int64N(12)
		m, pointer := NewMemory(width), term.Var("p", term.Bits(width), false)
		layout := Layout{Head: 4 * heads, Unit: 8, Open: r.IntN(2) == 0, Several: r.IntN(4) > 0}
		o := &Object{Storage: Heap, Size: layout.Head + 8*rows}
		m.Add(o)
		for i := range heads + 2 {
			c := &Cell{Shape: word, Offset: 4 * i, Var: &ir.Var{Term: term.Var(fmt.Sprint("c", i), term.Sort{Width: 32, Array: i >= heads}, false)}}
			if i >= heads {
				c.Dimensions, c.Var.Extents = []Dimension{{8, rows}}, []uint64{uint64(rows)}
			}
			o.Cells = append(o.Cells, c)
		}
		if err := m.Reshape(o, layout, false); err != nil {
			t.Fatal(err)
		}
		block := o.Address
		if layout.Several {
			block += o.Block.Stride * []uint64{0, 1, o.Block.Slots - 1}[r.IntN(3)]
		}
		slot := r.Int64N(heads + 2*rows)
		targets := To(o).Moved(4*slot).Indexed([]int64{0, 4, 8}[r.IntN(3)], 0)
		access := m.Resolve(Ref{Pointer: pointer, Targets: targets}, word, nil)
		values := map[*term.Term]*term.Term{pointer: term.Const(width, block+uint64(4*slot))}
		holding := slices.DeleteFunc(access.Cases, func(c Case) bool { return term.Substitute(c.When, values) != term.True })
		cell, index := slot, uint64(0)
		if slot >= heads {
			cell, index = heads+(slot-heads)%2, uint64(slot-heads)/2
		}
		if layout.Several {
			index += block
		}
		if len(holding) != 1 || holding[0].Cell != o.Cells[cell] ||
			holding[0].Index != nil && term.Substitute(holding[0].Index, values).Uint() != index {
			t.Fatalf("word %d of %+v with %d rows, %d bits: %+v", slot, layout, rows, width, holding)
		}
	}
}
