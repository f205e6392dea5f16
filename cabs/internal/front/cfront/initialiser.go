package cfront

import (
	"slices"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/logic/term"
)

// maxInitialised bounds the scalars that one initialiser names, since each deepens a term.
const maxInitialised = 1 << 14

// entry is a part of an object, and its initial value: an expression, or else a constant.
type entry struct {
	place      lvalue
	expression cc.ExpressionNode
	constant   int64
}

// cursor walks an initialiser as C11's 6.7.9 says, and collects its entries.
type cursor struct {
	*lowerer
	entries []entry
}

func (l *lowerer) entriesOf(p lvalue, init *cc.Initializer) []entry {
	c := cursor{lowerer: l}
	if init.Case == cc.InitializerExpr {
		c.add(p, init.AssignmentExpression)
	} else {
		c.braces(p, init.InitializerList)
	}
	return c.entries
}

// level is an aggregate whose members are being filled.
type level struct {
	whole lvalue
	next  int64
}

func (c *cursor) member(at level) (lvalue, bool) {
	switch t := at.whole.typ.(type) {
	case *cc.StructType:
		if all := fields(t); at.next < int64(len(all)) {
			return at.whole.member(all[at.next]), true
		}
	case *cc.ArrayType:
		return c.element(at.whole, indexOf(at.next)), at.next < t.Len()
	default:
		return at.whole, at.next == 0
	}
	return lvalue{}, false
}

func stringOf(e cc.ExpressionNode) (string, bool) {
	if n, ok := bare(e).(*cc.PrimaryExpression); ok && n.Case == cc.PrimaryExpressionString {
		s, ok := n.Value().(cc.StringValue)
		return string(s), ok
	}
	return "", false
}

// takesWhole reports whether an expression initialises all of p, not just its first scalar.
func takesWhole(p lvalue, e cc.ExpressionNode) bool {
	switch t := p.typ.(type) {
	case *cc.ArrayType:
		_, isString := stringOf(e)
		return isString && isScalar(t.Elem()) && t.Elem().Size() == 1
	case *cc.StructType:
		return t.IsCompatible(e.Type())
	}
	return true
}

func (c *cursor) add(p lvalue, e cc.ExpressionNode) {
	if len(c.entries) > maxInitialised {
		c.refuse("an initialiser may name at most %d values", maxInitialised)
	}
	t, isArray := p.typ.(*cc.ArrayType)
	s, isString := stringOf(e)
	switch {
	case isArray && isString:
		for i := range min(int64(len(s)), t.Len()) {
			c.entries = append(c.entries, entry{place: c.element(p, indexOf(i)), constant: int64(s[i])})
		}
	case isArray:
		c.refuseAt(e, "this initialiser of an array is not supported")
	case !isScalar(p.typ) && p.typ.Kind() != cc.Struct && p.typ.Kind() != e.Type().Kind():
		c.opaque(p, e)
	case !cc.IsFloatingPointType(p.typ) || !e.Pure():
		c.entries = append(c.entries, entry{place: p, expression: e})
	}
}

// opaque skips the initialiser of a float, which nothing can read, or that of an unlocked lock.
func (c *cursor) opaque(p lvalue, init cc.Node) {
	cparse.Walk(init, func(n cc.Node) bool {
		e, ok := n.(cc.ExpressionNode)
		switch {
		case !ok:
		case p.typ.Kind() != cc.Union && !e.Pure():
			c.needScalar(p.typ)
		case p.typ.Kind() == cc.Union && c.truth(c.value(e)) != term.False:
			c.refuseAt(e, "a union, or a lock of a special kind, is not supported")
		}
		return !ok
	})
}

func (c *cursor) braces(whole lvalue, list *cc.InitializerList) {
	c.forget(whole)
	if !isScalar(whole.typ) && whole.typ.Kind() != cc.Struct && whole.typ.Kind() != cc.Array {
		c.opaque(whole, list)
		return
	}
	if list != nil && list.Designation == nil && list.Initializer.Case == cc.InitializerExpr &&
		whole.typ.Kind() == cc.Array && takesWhole(whole, list.Initializer.AssignmentExpression) {
		c.add(whole, list.Initializer.AssignmentExpression)
		return
	}
	path := []level{{whole: whole}}
	for ; list != nil; list = list.InitializerList {
		repeats := int64(0)
		if list.Designation != nil {
			path, repeats = c.designated(whole, list.Designation)
		}
		for range repeats + 1 {
			path = c.item(path, list.Initializer)
		}
	}
}

// forget drops the entries within p, which braces initialise afresh.
func (c *cursor) forget(p lvalue) {
	start := offsetOf(p)
	c.entries = slices.DeleteFunc(c.entries, func(e entry) bool {
		at := offsetOf(e.place)
		return !isScalar(p.typ) && at >= start && at < start+p.typ.Size()
	})
}

// item initialises the next member on a path, and returns the path to the one after it.
func (c *cursor) item(path []level, init *cc.Initializer) []level {
	for {
		top := &path[len(path)-1]
		p, ok := c.member(*top)
		if !ok && len(path) == 1 {
			c.refuseAt(init, "the initialiser has too many values")
		}
		top.next++
		switch {
		case !ok:
			path = path[:len(path)-1]
		case init.Case == cc.InitializerInitList:
			c.braces(p, init.InitializerList)
			return path
		case takesWhole(p, init.AssignmentExpression):
			c.add(p, init.AssignmentExpression)
			return path
		default:
			path = append(path, level{whole: p})
		}
	}
}

// designated returns the path to a designated member, and how many more a range [a ... b] covers.
func (c *cursor) designated(whole lvalue, designation *cc.Designation) (path []level, repeats int64) {
	path = []level{{whole: whole}}
	for list := designation.DesignatorList; list != nil; list = list.DesignatorList {
		d := list.Designator
		switch d.Case {
		case cc.DesignatorField:
			path = c.toMember(path, d.Token2.SrcStr())
		case cc.DesignatorField2:
			path = c.toMember(path, d.Token.SrcStr())
		default:
			path[len(path)-1].next = c.integerConstant(d.ConstantExpression)
			if d.Case == cc.DesignatorIndex2 {
				repeats = c.integerConstant(d.ConstantExpression2) - path[len(path)-1].next
			}
		}
		if list.DesignatorList != nil {
			if repeats != 0 {
				c.refuseAt(d, "a range must be the last designator")
			}
			path = c.descend(path)
		}
	}
	return path, repeats
}

func (c *cursor) descend(path []level) []level {
	top := &path[len(path)-1]
	p, ok := c.member(*top)
	if !ok {
		c.refuse("a designator is out of range")
	}
	top.next++
	return append(path, level{whole: p})
}

func (c *cursor) toMember(path []level, name string) []level {
	top := &path[len(path)-1]
	if t, ok := top.whole.typ.(*cc.StructType); ok {
		for i, f := range fields(t) {
			top.next = int64(i)
			if f.Name() == name {
				return path
			}
			if _, within := c.findMember(top.whole.member(f), name); within && f.Name() == "" {
				return c.toMember(c.descend(path), name)
			}
		}
	}
	c.refuse("%s is a member of a union, and unions are not supported", name)
	return nil
}

func (l *lowerer) integerConstant(e cc.ExpressionNode) int64 {
	v := l.promote(l.value(e))
	if !v.bits.IsConst() {
		l.refuseAt(e, "a constant is needed here")
	}
	return term.Resize(v.bits, 64, isSigned(v.typ)).Int()
}

func offsetOf(p lvalue) int64 {
	offset := p.ref.Offset
	for _, s := range p.ref.Subscripts {
		offset += s.Index.Int() * s.Stride
	}
	return offset
}

func (l *lowerer) valueOf(e entry) value {
	if e.expression == nil {
		return l.constant(e.place.typ, e.constant)
	}
	return l.narrow(l.value(e.expression), e.place)
}

// initialise runs the initialiser of an automatic variable.
func (l *lowerer) initialise(v *variable, init *cc.Initializer) {
	entries := l.entriesOf(v.lvalue(), init)
	if len(entries) != 1 || entries[0].place.typ != v.typ {
		l.setWhole(zeroValue, v)
	}
	operands := make([]func(), len(entries))
	values := make([]value, len(entries))
	for i, e := range entries {
		operands[i] = func() { values[i] = l.valueOf(e) }
	}
	l.unordered(operands...)
	for i, e := range entries {
		l.store(e.place, values[i])
	}
}

// initialiseStatic works out the values that a variable has when the program, or its thread, starts.
func (l *lowerer) initialiseStatic(def *definition) {
	saved, tail := l.context, l.tail
	defer func() {
		l.context, l.tail = saved, tail
		if fault := recover(); fault != nil {
			if r, ok := fault.(refusal); ok {
				def.refusal = &r
			}
			panic(fault)
		}
	}()
	l.cut()
	l.pure, l.place = true, l.unit.Place(def.declarator)
	l.setInitial(def.variable, def.initializer)
}

func (l *lowerer) setInitial(v *variable, init *cc.Initializer) {
	for _, e := range l.entriesOf(v.lvalue(), init) {
		whole := l.valueOf(e)
		values := whole.members
		if whole.bits != nil {
			values = []value{whole}
		}
		for i, p := range l.scalars(e.place) {
			cell, index := v.object.Locate(offsetOf(p), p.shape())
			bits := term.Rewriter(l.initialValue)(term.Resize(values[i].bits, cell.Width, false))
			if !bits.IsConst() {
				l.refuse("the initialiser of %s is not a constant", v.name)
			}
			l.must(l.memory.Record(cell, values[i].targets))
			if len(cell.Dimensions) > 0 {
				bits = term.Store(cell.Var.Init, indexOf(index), bits)
			}
			cell.Var.Init = bits
		}
	}
}

// initialValue lets an initialiser read a const variable, as gcc does.
func (l *lowerer) initialValue(t *term.Term) *term.Term {
	if t.Op() != term.OpVar {
		return nil
	}
	for _, v := range l.variables {
		for _, c := range v.object.Cells {
			if c.Var.Term == t && v.object.Storage == alias.Static && !slices.Contains(l.externals, v) {
				return c.Var.Init
			}
		}
	}
	return nil
}

func (l *lowerer) compoundLiteral(e *cc.PostfixExpression) lvalue {
	init := &cc.Initializer{Case: cc.InitializerInitList, InitializerList: e.InitializerList}
	if l.pure {
		v := l.newVariable("$literal", e.TypeName.Type(), alias.Static, nil, false)
		l.setInitial(v, init)
		return v.lvalue()
	}
	v := l.local(e, "$literal", e.TypeName.Type())
	l.initialise(v, init)
	return v.lvalue()
}
