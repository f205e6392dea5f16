package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// lvalue is a place in memory, with its type.
type lvalue struct {
	typ    *ctype.Type
	ref    alias.Ref
	field  *ctype.Field // if the place is a member
	lock   bool         // the thread library uses the place as its state
	filler bool         // it is padding or the like, which a function such as memset only passes over
	unless *term.Term   // a condition under which the access is not made, or nil
}

// shape says how a place that is neither an array nor a struct lies in memory.
func (p lvalue) shape() alias.Shape {
	switch f := p.field; {
	case p.lock:
		return alias.Shape{Width: opaqueWidth, Opaque: true}
	case f != nil && f.Bits != 0:
		return alias.Shape{Size: int64(f.Shift+f.Bits+7) / 8, Width: f.Bits, Shift: f.Shift, BitField: true}
	}
	return alias.Shape{Size: max(1, p.typ.Size()), Width: widthOf(p.typ), Opaque: !p.typ.IsWord()}
}

func (l *lowerer) member(whole lvalue, f *ctype.Field) lvalue {
	return lvalue{typ: l.unit.TypeOfField(f), ref: whole.ref.Member(f.Offset), field: f}
}

func (l *lowerer) element(array lvalue, index *term.Term) lvalue {
	if array.typ.IsVariable() {
		return l.variableElement(array, index)
	}
	d := alias.Dimension{Stride: l.stride(array.typ.Elem), Count: lengthOf(array.typ)}
	if array.field != nil && array.typ.Length <= 0 {
		if array.ref.Object != nil {
			l.refuse("the flexible array member of a declared variable is not supported")
		}
		d.Count = l.flexibleLength(index, d.Stride)
	}
	if d.Count == 0 {
		l.refuse("an array of no elements is not supported")
	}
	return lvalue{typ: array.typ.Elem, ref: array.ref.Element(alias.Subscript{Index: index, Dimension: d})}
}

func indexOf(i int64) *term.Term { return term.Const(term.IndexWidth, uint64(i)) }

// scalars lists the places that make up p.
func (l *lowerer) scalars(p lvalue) []lvalue {
	var all []lvalue
	switch t := p.typ; {
	case t.Size() == 0:
	case t.IsComposite():
		for _, f := range t.Parts() {
			all = append(all, l.scalars(l.member(p, f))...)
		}
	case t.Kind == ctype.Array:
		for i := int64(0); i < min(t.Length, maxScalars+1) && len(all) <= maxScalars; i++ {
			all = append(all, l.scalars(l.element(p, indexOf(i)))...)
		}
	default:
		return []lvalue{p}
	}
	if len(all) > maxScalars {
		l.refuse("a struct of more than %d scalars cannot be copied", maxScalars)
	}
	return all
}

// lvalue lowers an expression that stands for a place.
func (l *lowerer) lvalue(e *ctree.Expr) lvalue {
	switch e.Kind {
	case ctree.Variable:
		if e.Symbol.Class == ctree.Function {
			return lvalue{typ: e.Type, ref: alias.Ref{Object: l.functionObject(e.Symbol)}}
		}
		v := l.lookUp(l.definitionOf(e.Symbol))
		l.expose(v)
		return v.lvalue()
	case ctree.Literal:
		v := l.lookUp(e.Symbol)
		if e.Symbol.Class == ctree.Automatic {
			l.beginLiteral(v)
			l.initialise(v, e.Symbol.Init)
		}
		return v.lvalue()
	case ctree.Text:
		return lvalue{typ: e.Type, ref: alias.Ref{Object: l.stringObject(e)}}
	case ctree.Deref:
		return dereference(l.value(e.Args[0]))
	case ctree.Index:
		return l.subscript(e)
	case ctree.Member:
		whole := l.lvalue(e.Args[0])
		if whole.typ.IsOpaque() {
			l.refuseAt(e.Pos, "the members of a lock, or of another type of the thread library, are not supported")
		}
		return extended(l.member(whole, e.Field), e)
	}
	// A struct that is a value needs a place for its members.
	v, whole := l.value(e), l.local(slot{expr: e}, "$value", e.Type).lvalue()
	l.store(whole, v)
	return whole
}

func dereference(pointer value) lvalue {
	return lvalue{typ: pointer.typ.Elem, ref: alias.Ref{Pointer: pointer.bits, Targets: pointer.targets}}
}

func (l *lowerer) addressOf(p lvalue, t *ctype.Type) value {
	bits, targets, err := l.memory.Address(p.ref)
	l.must(err)
	v := value{typ: t, bits: bits, targets: targets}
	switch subscripts := p.ref.Subscripts; {
	case p.typ.Kind == ctype.Array && p.typ.Length > 0 && p.typ.Size() > 0:
		size := p.typ.Innermost().Size()
		v.array = p.ref.InRangeTargets().Indexed(size, p.typ.Size()/size)
	case p.field == nil && len(subscripts) > 0 && subscripts[len(subscripts)-1].Count > 0:
		v.array = p.ref.InRangeTargets()
	}
	return v
}

func (l *lowerer) subscript(e *ctree.Expr) lvalue {
	var base lvalue
	var index value
	ofArray := e.Args[0].Type.Kind == ctype.Array
	l.unordered(func() {
		if ofArray {
			base = l.lvalue(e.Args[0])
		} else {
			base = dereference(l.value(e.Args[0]))
		}
	}, func() { index = l.value(e.Args[1]) })
	l.needWord(index.typ)
	l.observe(index)
	if ofArray {
		if index.typ.Width%intWidth != 0 { // a wide bit-field
			index = l.convert(index, l.unit.LongLong)
		}
		return l.element(base, index.bits)
	}
	i := term.Resize(index.bits, l.unit.VoidPointer.Width, index.typ.Signed)
	base.ref = base.ref.Element(l.stepsOver(i, base.typ))
	base.ref.Confined = l.inModel() && base.typ.Kind == ctype.Integer && base.typ.Signed // a character of a string
	return base
}
