package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Keys count from 0, and none is given out twice.
func (l *lowerer) keyCount() *term.Term {
	return l.hidden("$keys", alias.Static, term.Bits(term.IndexWidth)).Var.Term
}
func (l *lowerer) deletedKeys() *term.Term {
	return l.hidden("$deleted", alias.Static, term.ArrayOf(1)).Var.Term
}
func (l *lowerer) destructors() *alias.Cell {
	return l.hidden("$destructor", alias.Static, term.ArrayOf(l.unit.VoidPointer.Width))
}
func (l *lowerer) specifics() *alias.Cell {
	return l.hidden("$specific", alias.ThreadLocal, term.ArrayOf(l.unit.VoidPointer.Width))
}

// respecified is 1 if the thread has set a value since its destructors last began.
func (l *lowerer) respecified() *term.Term {
	return l.hidden("$respecified", alias.Automatic, term.Bits(1)).Var.Term
}

func storeAt(array, index, element *term.Term) ir.Assign {
	return ir.Assign{Var: array, Value: term.Store(array, index, element)}
}

// pointerAt reads an element of one of the library's arrays of pointers.
func (l *lowerer) pointerAt(array *alias.Cell, index *term.Term) value {
	return value{typ: l.unit.VoidPointer, bits: term.Select(array.Var.Term, index), targets: array.Holds()}
}

func (l *lowerer) keyCall(c call, name string) (result value, ok bool) {
	key := func() *term.Term { return l.argumentAs(c, 0, ctype.UInt).bits }
	ifExists := func(change func()) {
		l.indivisible(func() {
			exists := term.And(term.Ult(key(), l.keyCount()), term.Not(l.isDeleted(key())))
			result = l.failWith(errInvalid, term.Not(l.truth(l.hold(fromCondition(exists)))), func() value { change(); return integer(0) })
		})
	}
	switch name {
	case "pthread_key_create":
		l.indivisible(func() { l.createKey(c) })
		result = integer(0)
	case "pthread_key_delete":
		ifExists(func() { l.step(term.True, storeAt(l.deletedKeys(), key(), term.Const(1, 1))) })
	case "pthread_setspecific":
		v := l.argumentAs(c, 1, l.unit.VoidPointer)
		l.memory.Record(l.specifics(), v.targets)
		ifExists(func() {
			l.step(term.True, storeAt(l.specifics().Var.Term, key(), v.bits), ir.Assign{Var: l.respecified(), Value: term.Const(1, 1)})
		})
	case "pthread_getspecific":
		l.indivisible(func() { result = l.specific(key()) })
	default:
		return value{}, false
	}
	return result, true
}

func (l *lowerer) isDeleted(key *term.Term) *term.Term {
	return term.NonZero(term.Select(l.deletedKeys(), key))
}

func (l *lowerer) specific(key *term.Term) value {
	v := l.pointerAt(l.specifics(), key)
	v.bits = term.Ite(l.isDeleted(key), term.Zero(v.bits.Sort()), v.bits)
	return l.hold(v)
}

func (l *lowerer) createKey(c call) {
	l.relyOn("pthread_key_create succeeds")
	key, destructor := l.blank(ctype.UInt), l.argumentAs(c, 1, l.unit.VoidPointer)
	l.memory.Record(l.destructors(), destructor.targets)
	l.step(term.True, ir.Assign{Var: key.bits, Value: l.keyCount()}, ir.Assign{Var: l.keyCount(), Value: term.Add(l.keyCount(), indexOf(1))},
		storeAt(l.destructors().Var.Term, l.keyCount(), destructor.bits))
	l.store(l.pointee(c, 0, ctype.UInt), key)
}

// runDestructors goes through the keys in order, as glibc does, and again if a destructor sets a value.
func (l *lowerer) runDestructors() {
	const maxRounds = 4
	if len(l.destructors().Holds().Targets()) == 0 {
		return
	}
	if l.ending.thread {
		l.refuse("the destructor of a key cannot end its thread")
	}
	l.ending.thread = true
	defer func() { l.ending.thread = false }()
	round, key := l.temp(term.IndexWidth, false), l.temp(term.IndexWidth, false)
	l.step(term.True, ir.Assign{Var: round, Value: indexOf(0)}, ir.Assign{Var: l.respecified(), Value: term.Const(1, 1)})
	l.loopWhile(func() *term.Term { return term.And(term.NonZero(l.respecified()), term.Ult(round, indexOf(maxRounds))) }, func() {
		l.step(term.True, ir.Assign{Var: round, Value: term.Add(round, indexOf(1))},
			ir.Assign{Var: key, Value: indexOf(0)}, ir.Assign{Var: l.respecified(), Value: term.Const(1, 0)})
		l.loopWhile(func() *term.Term { return l.truth(l.hold(fromCondition(term.Ult(key, l.keyCount())))) }, func() {
			l.destroy(key)
			l.assign(key, term.Add(key, indexOf(1)))
		})
	})
}

func (l *lowerer) destroy(key *term.Term) {
	v, destructor := l.specific(key), l.hold(l.pointerAt(l.destructors(), key))
	l.step(term.True, storeAt(l.specifics().Var.Term, key, term.Zero(v.bits.Sort())))
	l.ifElse(term.And(l.truth(v), l.truth(destructor)), func() { l.callBack(destructor, v) }, nothing)
}
