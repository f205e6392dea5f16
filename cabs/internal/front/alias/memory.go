// Package alias lays C objects out as variables, and finds what pointers may point to.
//
// The analysis is inclusion-based and flow-insensitive, so it holds under every
// interleaving. It is sensitive to fields, and to contexts since each inlined
// call has its own objects. The client reports each store with Memory.Record,
// and goes over the program again until Memory.Settled.
//
// A pointer is one bit-vector that carries its object: each object lies in the middle of a
// region of its own, and no arithmetic takes a pointer from one region into another.
package alias

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Storage says how long an object lives, and who has one.
type Storage uint8

// The kinds of storage.
const (
	Static Storage = iota
	ThreadLocal
	Automatic
	Literal // a string, which nobody may write
	Code    // a function
	Heap    // what one call of malloc or its kin gives
)

// Thread stands for all the threads that start at one place.
type Thread struct {
	Main bool // there is just one, the first
}

// Object is a C variable, literal or function, or the blocks of one allocation.
type Object struct {
	Name    string
	Size    int64
	Storage Storage
	Owner   *Thread // of an Automatic object
	Cells   []*Cell
	// ReadOnly is whether a write would crash the program.
	ReadOnly bool

	// Block is nil unless the object is on the heap, or is a local of which other threads can reach several copies.
	Block *Block

	Address uint64 // zero until the object is exposed
	region  region
	ghosts  []*Cell
	serial  int
	escaped bool
	handed  bool // to a new thread, as its argument
	mingled bool // some access may be to it or to another object
}

// Shared reports whether all threads see the same object.
func (o *Object) Shared() bool { return o.Storage == Static || o.Storage == Literal || o.escaped }

// Memory is the objects of a program, and what is known of the pointers in them.
type Memory struct {
	addressSpace
	objects []*Object
	cells   map[*term.Term]*Cell
	blocks  []*Object
	// Variables get addresses from free upwards, and blocks lie from top upwards.
	free, top uint64
	changed   bool
}

// NewMemory returns an empty memory with pointers of 32 or 64 bits.
func NewMemory(pointerWidth int) *Memory {
	space := spaces[pointerWidth]
	return &Memory{addressSpace: space, free: space.first, top: space.end, cells: map[*term.Term]*Cell{}}
}

// CellOf returns the cell that a variable stands for, or nil.
func (m *Memory) CellOf(variable *term.Term) *Cell { return m.cells[variable] }

// Add takes in a new object, and sets the class of its variables.
func (m *Memory) Add(o *Object) {
	o.serial = len(m.objects)
	m.objects = append(m.objects, o)
	for _, c := range o.Cells {
		m.adopt(o, c)
	}
	// Code that was lowered earlier may have had to initialise the object.
	m.changed = m.changed || o.Storage == ThreadLocal
}

func (m *Memory) adopt(o *Object, c *Cell) {
	c.Object, c.Var.Class, m.cells[c.Var.Term] = o, ir.Local, c
	if o.Shared() {
		c.Var.Class = ir.Shared
	}
}

// Objects returns all objects, oldest first.
func (m *Memory) Objects() []*Object { return m.objects }

// Settled reports whether nothing was learnt since it was last called.
func (m *Memory) Settled() bool {
	settled := !m.changed
	m.changed = false
	return settled
}

// maxGrowth is how often a cell's set may grow before its offsets are widened,
// so that p++ in a loop does not take a pass for each element.
const maxGrowth = 3

// Record notes that a value which may point to targets is stored in a cell.
func (m *Memory) Record(c *Cell, targets Set) {
	if joined := c.holds.Union(targets); !joined.equal(c.holds) {
		c.grown++
		if c.grown > maxGrowth {
			joined = joined.widen()
		}
		c.holds, m.changed = joined, true
	}
	switch {
	case c.Object.Shared():
		for _, t := range targets.targets {
			m.Share(t.Object)
		}
	case c.Object.handed:
		m.Publish(targets)
	}
}

// Publish notes that a new thread gets a pointer to some targets.
// A block is not shared for that alone, since its parent may be done with it.
func (m *Memory) Publish(targets Set) {
	for _, t := range targets.targets {
		if o := t.Object; o.Storage == Heap {
			m.changed, o.handed = m.changed || !o.handed, true
		} else {
			m.Share(o)
		}
	}
}

// Share notes that several threads can reach an object.
func (m *Memory) Share(o *Object) {
	if o.Shared() || o.Storage == Code {
		return
	}
	// What the object points to is shared in the next pass, when it is stored again.
	o.escaped, m.changed = true, true
	for _, c := range slices.Concat(o.Cells, o.ghosts) {
		c.Var.Class = ir.Shared
	}
}
