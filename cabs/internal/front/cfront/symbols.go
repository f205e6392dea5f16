package cfront

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

const (
	// An array of unknown length is given this many elements.
	nominalLength = 1 << 20
	maxElements   = 1 << 30
	maxScalars    = 1024 // members of an object, and scalars in a struct that is copied whole
)

// symbols maps C's names to objects, which are made on first use.
type symbols struct {
	named     map[slot]*variable
	unnamed   map[string]*alias.Object // functions, strings and the library's state
	callees   map[*alias.Object]*ctree.Symbol
	strings   map[*alias.Object]string
	extents   map[slot]*term.Term
	frames    map[slot]*frame
	starts    map[slot]*alias.Thread
	variables []*variable // oldest first
	externals []*variable // declared, but defined elsewhere
	taken     map[string]int
}

func newSymbols() symbols {
	return symbols{
		named: map[slot]*variable{}, unnamed: map[string]*alias.Object{}, callees: map[*alias.Object]*ctree.Symbol{},
		strings: map[*alias.Object]string{}, extents: map[slot]*term.Term{},
		frames: map[slot]*frame{}, starts: map[slot]*alias.Thread{}, taken: map[string]int{},
	}
}

// variable is an object with its C type.
type variable struct {
	object *alias.Object
	typ    *ctype.Type
	name   string
	frame  *frame // nil at file scope
	// pointers has the cells of a pointer type.
	pointers []*alias.Cell
	refusal  *refusal // of a static initialiser, or of the layout of its blocks
	life
	steady
}

func (v *variable) lvalue() lvalue {
	if v.object.Block != nil {
		return lvalue{typ: v.typ, ref: alias.Ref{Pointer: v.object.Block.Own, Targets: alias.To(v.object)}}
	}
	return lvalue{typ: v.typ, ref: alias.Ref{Object: v.object}}
}

// frame is one inlined copy of a function.
type frame struct {
	caller   *frame
	function *ctree.Symbol
	line     int // of the call
}

// slot is a piece of the program within one inlined copy.
type slot struct {
	frame  *frame
	symbol *ctree.Symbol
	expr   *ctree.Expr
	stmt   *ctree.Stmt
	extent *ctype.Extent
}

func (l *lowerer) needUsable(s *ctree.Symbol) {
	if s.Refusal != nil {
		panic(refusal{s.Refusal})
	}
}

// lookUp returns the variable that a symbol stands for in the current frame.
func (l *lowerer) lookUp(s *ctree.Symbol) *variable {
	l.needUsable(s)
	if s.Class != ctree.Automatic {
		return l.static(s)
	}
	if own := l.call.copies[s]; own != nil {
		return own
	}
	return l.local(slot{symbol: s}, s.Name, s.Type)
}

func (l *lowerer) static(s *ctree.Symbol) *variable {
	v := l.named[slot{symbol: s}]
	if v != nil && v.refusal != nil {
		panic(*v.refusal)
	}
	if v != nil {
		return v
	}
	storage := alias.Static
	if s.Class == ctree.ThreadLocal {
		storage = alias.ThreadLocal
	}
	var owner *frame
	if !s.Linked && s.Name != ctree.LiteralName {
		owner = l.call.frame
	}
	v = l.newVariable(s.Name, s.Type, storage, owner)
	v.object.ReadOnly = storage == alias.Static && s.Type.Is(ctype.Const) && !s.Type.Is(ctype.Volatile)
	l.named[slot{symbol: s}] = v
	switch {
	case s.Init != nil:
		l.initialiseStatic(v, s)
	case !s.Defined:
		l.externals, l.stale = append(l.externals, v), true
	}
	return v
}

// local returns a variable of the current frame.
func (l *lowerer) local(key slot, name string, t *ctype.Type) *variable {
	key.frame = l.call.frame
	if l.named[key] == nil {
		l.named[key] = l.newVariable(name, t, alias.Automatic, l.call.frame)
	}
	l.needLayout(l.named[key])
	return l.named[key]
}

func (l *lowerer) newVariable(name string, t *ctype.Type, storage alias.Storage, owner *frame) *variable {
	o := &alias.Object{Name: l.uniqueName(name, owner), Size: t.Size(), Storage: storage, Owner: l.thread}
	v := &variable{object: o, typ: t, name: name, frame: owner}
	if t.IsVariable() {
		l.layOutVariableArray(v)
	} else {
		if t.Kind == ctype.Array {
			o.Size = lengthOf(t) * l.stride(t.Elem)
		}
		l.layOut(v, lvalue{typ: t}, nil, "")
	}
	// A temporary of this pass may have the same name.
	l.stale = l.stale || strings.Contains(name, "$")
	l.memory.Add(o)
	l.variables, l.variableAt[o] = append(l.variables, v), v
	return v
}

// uniqueName returns the shortest free name of x, f::x, f::x#2 and so on.
func (l *lowerer) uniqueName(name string, owner *frame) string {
	if global := l.unit.Linked[name]; owner != nil && (l.taken[name] > 0 || global != nil && global.Class != ctree.Function) {
		name = owner.function.Name + "::" + name
	}
	l.taken[name]++
	if l.taken[name] > 1 {
		return name + "#" + strconv.Itoa(l.taken[name])
	}
	return name
}

func lengthOf(array *ctype.Type) int64 {
	if array.Length == ctype.Unknown {
		return nominalLength
	}
	return array.Length
}

// stride returns the distance between two elements of a type.
func (l *lowerer) stride(t *ctype.Type) int64 {
	if t.Size() == 0 {
		l.refuse("an array or a pointer whose elements have no size is not supported")
	}
	return t.Size()
}

// layOut adds a cell for each scalar member of a place, within some arrays.
func (l *lowerer) layOut(v *variable, p lvalue, around []alias.Dimension, path string) {
	o := v.object
	solid := l.siteAt[o] != nil && l.siteAt[o].solid
	cell := &alias.Cell{Offset: p.ref.Offset, Dimensions: around}
	switch t := p.typ; {
	case t.Size() == 0 && (t.Kind != ctype.Array || t.Length == 0 || p.field != nil):
	case t.Kind == ctype.Array:
		if lengthOf(t) > maxElements/cell.Elements() {
			l.refuse("%s has more than %d elements", o.Name, maxElements)
		}
		around = append(slices.Clip(around), alias.Dimension{Stride: l.stride(t.Elem), Count: lengthOf(t)})
		l.layOut(v, lvalue{typ: t.Elem, ref: p.ref}, around, path+"[]")
	case t.IsComposite():
		for i, f := range t.Parts() {
			name := f.Name
			if name == "" {
				name = fmt.Sprint("$", i)
			}
			l.layOut(v, l.member(p, f), around, path+"."+name)
		}
		if solid {
			l.layOutPadding(v, p, around, path)
		}
	case solid && (!t.IsWord() || t.IsBool() && (p.field == nil || p.field.Bits == 0)):
		l.layOutWords(v, p, around, path)
	case len(o.Cells) >= maxScalars:
		l.refuse("%s has more than %d members", o.Name, maxScalars)
	default:
		cell.Shape = p.shape()
		sort := term.Sort{Width: cell.Width, Array: len(around) > 0}
		cell.Var = &ir.Var{Term: term.Var(o.Name+strings.ReplaceAll(path, "[]", ""), sort, t.Signed), Init: term.Zero(sort)}
		if !strings.HasPrefix(v.name, "$") && !isInert(t) {
			cell.Var.Label = v.name + path
		}
		for _, d := range around {
			cell.Var.Extents = append(cell.Var.Extents, uint64(d.Count))
		}
		o.Cells = append(o.Cells, cell)
		if t.Kind == ctype.Pointer {
			v.pointers = append(v.pointers, cell)
		}
	}
}

// hidden returns a one-cell object that the source does not name.
func (l *lowerer) hidden(name string, storage alias.Storage, sort term.Sort) *alias.Cell {
	if l.unnamed[name] == nil {
		c := &alias.Cell{Var: &ir.Var{Term: term.Var(name, sort, false), Init: term.Zero(sort)}}
		l.unnamed[name] = &alias.Object{Name: name, Storage: storage, Cells: []*alias.Cell{c}}
		l.memory.Add(l.unnamed[name])
	}
	return l.unnamed[name].Cells[0]
}

func (l *lowerer) functionObject(f *ctree.Symbol) *alias.Object {
	l.needUsable(f)
	if l.unnamed[f.Target()] == nil {
		o := &alias.Object{Name: f.Name, Storage: alias.Code}
		l.unnamed[f.Target()], l.callees[o] = o, f
		l.memory.Add(o)
	}
	return l.unnamed[f.Target()]
}

func (l *lowerer) stringObject(e *ctree.Expr) *alias.Object {
	if e.Refusal != nil {
		panic(refusal{e.Refusal})
	}
	key := fmt.Sprint(e.Type.Elem.Width, e.Units)
	if l.unnamed[key] == nil {
		v := l.newVariable("$string", e.Type, alias.Literal, nil)
		c := v.object.Cells[0]
		for i, unit := range e.Units {
			c.Var.Init = term.Store(c.Var.Init, indexOf(int64(i)), term.Const(c.Width, uint64(unit)))
		}
		v.object.ReadOnly, l.unnamed[key], l.strings[v.object] = true, v.object, e.Bytes()
	}
	return l.unnamed[key]
}
