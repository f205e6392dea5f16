package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// A block has no declared type. It gets the cells of the type that its address is first converted to, as often as
// that fits, or once if the size shows it to be a header. The guess decides only how fast a proof is: an access
// through another type is made of pieces.

// largestFixed is the size beyond which a block is laid out as if its size were not known.
const largestFixed = 1 << 28

// plan is all that decides the cells of a site's object.
type plan struct {
	element *ctype.Type // nil as long as nothing looks into a block
	size    *term.Term  // a constant, or nil
	varies  bool        // the size is known not to be one
	vast    bool        // and may be that of more elements than an int can count
	ragged  bool        // it is written as that of an element, plus some bytes that are no multiple of that
	payload *ctype.Type // under which the bytes after a header are first seen, or nil
	several bool
	solid   bool // every bit has a cell
}

// suggestType notes the type under which a value shows the blocks that it may point to.
func (l *lowerer) suggestType(v value) {
	if v.typ.Kind != ctype.Pointer {
		return
	}
	t := fixedPart(v.typ.Elem)
	if t.Kind == ctype.Array && t.Length <= 0 {
		t = t.Elem
	}
	if !t.IsComplete() || t.Kind == ctype.Function || t.Size() == 0 && t.Tail() == nil {
		return
	}
	for _, target := range v.targets.Targets() {
		s := l.siteAt[target.Object]
		switch {
		case s == nil:
		case target.AtStart() && (s.element == nil || len(v.targets.Targets()) == 1 && s.prefers(t)):
			s.element = t
		case s.element == nil:
			s.element = ctype.Char
		case s.payload == nil && len(v.targets.Targets()) == 1 && s.carries(target, t):
			s.payload = t
		}
	}
}

// prefers reports whether a type says more about a block than the one that it has.
func (p plan) prefers(t *ctype.Type) bool {
	fills := p.size != nil && p.size.Int() == t.Size()
	return t.Size() > p.element.Size() && (fills || p.element.Size() == 1 && p.element.IsWord() && t.Size() <= p.bytes())
}

// carries reports whether a place that is seen under a type looks like what follows a header.
func (p plan) carries(at alias.Target, t *ctype.Type) bool {
	header := p.element.Size()
	if offset, fixed := at.Offset(); !fixed || offset != header || min(header, t.Size()) < 2 || t.Size() == header && t.Record == p.element.Record {
		return false
	}
	return p.isRagged() || !p.isOpen() && p.bytes() == header+t.Size() && t.Size() != header
}

// noteSize looks at the form of the size that a call asks for.
func (p *plan) noteSize(bytes *term.Term) {
	if p.element != nil && p.element.Size() > 1 {
		_, rest := alias.Divide(bytes, p.element.Size())
		p.ragged = rest.Op() == term.OpAdd && rest.Arg(1).IsConst() && rest.Arg(1).Int() >= p.element.Size()
	}
}

// isRagged reports whether the size suggests more than an element, and yet no array of them.
func (p plan) isRagged() bool {
	if p.isOpen() {
		return p.ragged
	}
	return p.bytes()%p.element.Size() != 0
}

func (p plan) isOpen() bool { return p.size == nil || p.size.Uint() > largestFixed }

// bytes returns the size of a block, or a large one if it is open.
func (p plan) bytes() int64 {
	if p.isOpen() {
		return largestFixed
	}
	return p.size.Int()
}

// parts is a block as a head and the elements that follow it. Either type may be nil.
type parts struct {
	head, element *ctype.Type
	offset        int64  // of the elements
	path          string // to their array
}

func (p plan) parts() parts {
	t := p.element
	if t == nil {
		return parts{}
	}
	switch last := t.Tail(); {
	case last != nil && last.Offset <= p.bytes():
		return parts{head: t.Head(), element: last.Type.Elem, offset: last.Offset, path: "." + last.Name}
	case t.Size() > p.bytes():
		return parts{element: ctype.Char}
	case p.payload != nil:
		return parts{head: t, element: p.payload, offset: t.Size(), path: ".$rest"}
	case !p.isOpen() && p.bytes() < 2*t.Size(), t.IsRecord() && p.isRagged():
		return parts{head: t, element: ctype.Char, offset: t.Size(), path: ".$rest"}
	}
	return parts{element: t}
}

// follow gives a site's object the cells that its plan asks for, unless it has them.
func (l *lowerer) follow(s *site) {
	if s.laidOut != nil && *s.laidOut == s.plan {
		return
	}
	s.laidOut, s.refusal, l.stale = new(s.plan), nil, true
	s.object.Cells, s.object.Size, s.pointers = nil, s.bytes(), nil
	l.postponeRefusal(s.variable, func() { l.reshape(s.object, l.layOutBlock(s)) })
	if s.refusal != nil {
		s.object.Cells = nil
	}
}

func (l *lowerer) reshape(o *alias.Object, layout alias.Layout) {
	l.must(l.memory.Reshape(o, layout, l.checksBounds()))
}

func (l *lowerer) checksBounds() bool { return l.options.Checks.Bounds || l.options.Checks.Pointers }

// postponeRefusal leaves one with a variable, since it counts only if a thread can reach that.
func (l *lowerer) postponeRefusal(v *variable, work func()) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case refusal:
			v.refusal = &fault
		default:
			panic(fault)
		}
	}()
	work()
}

func (l *lowerer) needLayout(v *variable) {
	if v.refusal != nil {
		l.refuse("%s", v.refusal.error.Message)
	}
}

func (l *lowerer) layOutBlock(s *site) alias.Layout {
	p := s.parts()
	layout := alias.Layout{Head: p.offset, Open: s.isOpen(), Vast: s.vast, Several: s.several}
	array := func(t *ctype.Type, offset, count int64, path string) {
		if count > 0 {
			l.layOut(s.variable, lvalue{typ: ctype.ArrayOf(t, count), ref: alias.Ref{Offset: offset}}, nil, path)
		}
	}
	if p.head != nil {
		l.layOut(s.variable, lvalue{typ: p.head}, nil, "")
	}
	if p.element == nil {
		return layout
	}
	layout.Unit = p.element.Size()
	if layout.Open {
		array(p.element, p.offset, 1, p.path) // Reshape stretches it
		return layout
	}
	count, rest := (s.bytes()-p.offset)/layout.Unit, (s.bytes()-p.offset)%layout.Unit
	array(p.element, p.offset, count, p.path)
	array(ctype.Char, s.bytes()-rest, rest, ".$rest")
	return layout
}
