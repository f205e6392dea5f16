package ir

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"bboom/cabs/internal/logic/term"
)

// Object is a C variable or function whose address is taken, or the blocks of one allocation.
type Object struct {
	Name          string
	Address, Size uint64
	Blocks        *Blocks // nil unless it stands for several, each of that size
}

// Blocks says where the blocks of an object lie: Slots of them at most, each Stride after the one before.
// An array over them has a scalar at its block's address, plus its index within the block.
type Blocks struct {
	First, Stride, Slots uint64
	PointerWidth         int
}

// Only this many bytes of an object have names, and at least a few blocks. More would pass many a number off as an address.
const (
	namedBytes  = 1 << 22
	namedBlocks = 64
)

// NameAddress returns a text such as &x for an address within an object.
func (p *Program) NameAddress(address uint64) (string, bool) {
	i := sort.Search(len(p.Objects), func(i int) bool { return p.Objects[i].Address > address }) - 1
	if i < 0 {
		return "", false
	}
	o := p.Objects[i]
	name, offset := o.Name, address-o.Address
	if b := o.Blocks; b != nil {
		if offset/b.Stride >= min(b.Slots, max(namedBytes/b.Stride, namedBlocks)) {
			return "", false
		}
		name, offset = b.numbered(name, offset), offset%b.Stride
	}
	switch {
	case offset > min(o.Size, namedBytes):
		return "", false
	case offset == 0:
		return "&" + name, true
	}
	return fmt.Sprintf("((char *)&%s + %d)", name, offset), true
}

// numbered returns the name of the block at a distance from the first.
func (b *Blocks) numbered(name string, offset uint64) string {
	return fmt.Sprintf("%s(%d)", name, offset/b.Stride+1)
}

// ElementName returns what a trace calls the scalar at an index of an array.
func (v *Var) ElementName(index uint64) string {
	name := v.Label
	if b := v.Blocks; b != nil {
		offset, end := index-b.First, strings.IndexAny(name+".", ".[")
		name, index = b.numbered(name[:end], offset)+name[end:], offset%b.Stride
	}
	for i, extent := range slices.Backward(v.Extents) {
		subscript := int64(index % extent)
		if i == 0 {
			subscript = term.ToSigned(index, v.Term.Sort().IndexWidth())
		}
		at := strings.LastIndex(name, "[]")
		name, index = fmt.Sprintf("%s[%d%s", name[:at], subscript, name[at+1:]), index/extent
	}
	return name
}
