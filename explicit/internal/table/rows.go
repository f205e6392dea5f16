package table

import "math/bits"

// A page has about 2 to this power cells, or one row if that is more.
const pageCellBits = 12

// Rows is a list of rows of one width. They lie in pages, so growing moves none.
type Rows[Cell ~uint32 | ~uint64] struct {
	pages    [][]Cell
	width    int
	pageBits uint8
	count    ID
}

// NewRows returns an empty list.
func NewRows[Cell ~uint32 | ~uint64](width int) Rows[Cell] {
	return Rows[Cell]{width: width, pageBits: uint8(max(pageCellBits-bits.Len(uint(width-1)), 0))}
}

// Len counts the rows.
func (r *Rows[Cell]) Len() ID { return r.count }

// Clear empties the list, and keeps its pages.
func (r *Rows[Cell]) Clear() { r.count = 0 }

// Row returns a row in place.
func (r *Rows[Cell]) Row(id ID) []Cell {
	pageBits := r.pageBits % 32
	return r.pages[id>>pageBits][int(id&(1<<pageBits-1))*r.width:][:r.width]
}

// Append adds a copy of a row.
func (r *Rows[Cell]) Append(row ...Cell) {
	if int(r.count>>r.pageBits) == len(r.pages) {
		r.pages = append(r.pages, make([]Cell, r.width<<r.pageBits))
	}
	copy(r.Row(r.count), row)
	r.count++
}
