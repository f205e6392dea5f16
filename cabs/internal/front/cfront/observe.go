package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// Addresses and thread ids are numbers that the model chooses. A program may copy them, compare them for equality,
// and step within an object. Whatever else it does with one may come out otherwise on a real machine, and is warned of.

func isChosen(v value) bool { return v.targets.IsAddress() || v.targets.Has(alias.ThreadID) }

// observe notes that the bits of a value matter.
func (l *lowerer) observe(v value) {
	if v.targets.IsAddress() {
		l.observeAddress()
	}
	if v.targets.Has(alias.ThreadID) {
		l.warn("id", "this depends on the number in a pthread_t, and only one choice of those is checked")
		l.relyOn("one choice of thread ids")
	}
}

func (l *lowerer) observeAddress() {
	l.warn("address", "this depends on where objects lie in memory, and only one layout is checked")
	l.relyOn("one layout of the objects in memory")
}

// observeOperands notes what a binary operator reveals, and returns what its result may point to.
func (l *lowerer) observeOperands(op ctree.Operator, a, b value) alias.Set {
	ids := a.targets.Has(alias.ThreadID) || b.targets.Has(alias.ThreadID)
	switch {
	case op == "==" || op == "!=":
		l.observeEquality(a, b)
		l.observeEquality(b, a)
	case ids:
		l.observe(a)
		l.observe(b)
	case (op == "-" || op.Orders()) && a.targets.SameObject(b.targets):
		return alias.Set{}
	case (op == "+" || op == "-") && !isChosen(b) && b.bits.IsConst():
		if op == "-" {
			return a.targets.Moved(-b.bits.Int())
		}
		return a.targets.Moved(b.bits.Int())
	case op == "+" && (!isChosen(a) || !isChosen(b)), op == "-" && !isChosen(b):
	default:
		l.observe(a)
		l.observe(b)
	}
	return a.targets.Union(b.targets).Blurred()
}

// No object lies this close to address 0, from above or from below.
const nullPage = 4096

func (l *lowerer) observeEquality(a, b value) {
	l.noteComparison(a.targets, b.targets)
	known := b.bits.IsConst() && !isChosen(b)
	switch {
	case a.targets.Has(alias.ThreadID) && b.targets.Has(alias.ThreadID):
		l.comparesIDs(l.place)
	case a.targets.Has(alias.ThreadID) && (!known || b.bits.Int() > 0):
		l.observe(a)
	case a.targets.MayAdjoin(b.targets), l.mayReuse(a.targets, b.targets), a.targets.IsAddress() && known && max(b.bits.Int(), -b.bits.Int()) >= nullPage:
		l.observeAddress()
	case a.targets.IsAddress() && !known && !isChosen(b) && b.typ.Kind == ctype.Integer: // a number, not a pointer that may be null
		l.observeAddress()
	}
}

// mayReuse reports whether one set may point to a local that is gone, and the other to a local that may lie in its place.
func (l *lowerer) mayReuse(old, other alias.Set) bool {
	return slices.ContainsFunc(old.Targets(), func(t alias.Target) bool {
		return l.isGone(t.Object) && slices.ContainsFunc(other.Targets(), func(u alias.Target) bool {
			return u.Object != t.Object && u.Object.Storage == alias.Automatic
		})
	})
}

func (l *lowerer) isGone(o *alias.Object) bool {
	if o.Storage != alias.Automatic || o.Owner != l.thread {
		return false
	}
	v := l.variables[slices.IndexFunc(l.variables, func(v *variable) bool { return v.object == o })]
	if v.frame == l.call.frame && v.name != ctree.LiteralName {
		return !slices.Contains(l.call.scope, v)
	}
	return !l.call.frame.within(v.frame)
}
