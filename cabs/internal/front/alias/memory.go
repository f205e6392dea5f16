// Package alias lays C objects out as variables, and finds what pointers may point to.
//
// The analysis is inclusion-based and flow-insensitive, so it holds under every
// interleaving. It is sensitive to fields, and to contexts since each inlined
// call has its own objects. The client reports each store with Memory.Record,
// and goes over the program again until Memory.Settled.
package alias

import (
	"errors"
	"fmt"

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
)

// Thread stands for all the threads that start at one place.
type Thread struct {
	Main bool // there is just one, the first
}

// Object is a C variable, literal or function.
type Object struct {
	Name    string
	Size    int64
	Storage Storage
	Owner   *Thread // of an Automatic object
	Cells   []*Cell

	Address uint64 // zero until the object is exposed
	serial  int
	escaped bool
}

// Shared reports whether all threads see the same object.
func (o *Object) Shared() bool { return o.Storage == Static || o.Storage == Literal || o.escaped }

// Shape is how a scalar lies in memory.
type Shape struct {
	Size     int64 // in bytes
	Width    int   // in bits
	Shift    int   // of a bit-field within its bytes
	BitField bool
	Opaque   bool // a union or a float, which can only be copied or serve as a lock
}

// Dimension is one level of the arrays around a cell.
type Dimension struct{ Stride, Count int64 }

// Cell is one scalar member of an object, in all elements of the arrays around it.
type Cell struct {
	Shape
	Offset     int64 // in the first element
	Dimensions []Dimension
	Atomic     bool
	Var        *ir.Var

	Object *Object
	holds  Set
	grown  int
}

// Holds returns what the values in the cell may point to.
func (c *Cell) Holds() Set { return c.holds }

// Memory is the objects of a program, and what is known of the pointers in them.
type Memory struct {
	pointerWidth int
	objects      []*Object
	exposed      []ir.Object
	free         uint64
	changed      bool
}

// Addresses start where few integers lie, since a constant in that range is
// printed as an address. The gap keeps the end of an object from the next one.
const (
	firstAddress32 = 0x6a5a0000
	firstAddress64 = 0x6a5a00000000
	gap            = 64
)

// NewMemory returns an empty memory with pointers of 32 or 64 bits.
func NewMemory(pointerWidth int) *Memory {
	m := &Memory{pointerWidth: pointerWidth, free: firstAddress64}
	if pointerWidth == 32 {
		m.free = firstAddress32
	}
	return m
}

// Add takes in a new object, and sets the class of its variables.
func (m *Memory) Add(o *Object) {
	o.serial = len(m.objects)
	m.objects = append(m.objects, o)
	for _, c := range o.Cells {
		c.Object, c.Var.Class = o, ir.Local
		if o.Shared() {
			c.Var.Class = ir.Shared
		}
	}
	// Code that was lowered earlier may have had to initialise the object.
	m.changed = m.changed || o.Storage == ThreadLocal
}

// Objects returns all objects, oldest first.
func (m *Memory) Objects() []*Object { return m.objects }

// Exposed returns the objects that have an address, in its order.
func (m *Memory) Exposed() []ir.Object { return m.exposed }

// Expose returns the address of an object.
func (m *Memory) Expose(o *Object) (*term.Term, error) {
	if o.Address == 0 {
		span := uint64(o.Size)/gap*gap + 2*gap
		if span > term.Mask(m.pointerWidth)-m.free {
			return nil, fmt.Errorf("%s does not fit in the address space", o.Name)
		}
		o.Address, m.free, m.changed = m.free, m.free+span, true
		m.exposed = append(m.exposed, ir.Object{Name: o.Name, Address: o.Address, Size: uint64(o.Size)})
	}
	return term.Const(m.pointerWidth, o.Address), nil
}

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
func (m *Memory) Record(c *Cell, targets Set) error {
	if joined := c.holds.Union(targets); !joined.equal(c.holds) {
		c.grown++
		if c.grown > maxGrowth {
			joined = joined.widen()
		}
		c.holds, m.changed = joined, true
	}
	if c.Object.Shared() {
		return m.Publish(targets)
	}
	return nil
}

// Publish notes that other threads can reach some targets.
func (m *Memory) Publish(targets Set) error {
	for _, t := range targets.targets {
		if err := m.escape(t.Object); err != nil {
			return err
		}
	}
	return nil
}

// ErrEscape is the restriction of Section 3 of the paper.
var ErrEscape = errors.New("only the locals of main may be shared with other threads")

func (m *Memory) escape(o *Object) error {
	switch {
	case o.Shared() || o.Storage == Code:
		return nil
	case o.Storage == ThreadLocal || !o.Owner.Main:
		return fmt.Errorf("the address of %s escapes from its thread: %w", o.Name, ErrEscape)
	}
	// What the object points to escapes in the next pass, when it is stored again.
	o.escaped, m.changed = true, true
	for _, c := range o.Cells {
		c.Var.Class = ir.Shared
	}
	return nil
}
