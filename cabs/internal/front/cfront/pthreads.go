package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

func (l *lowerer) threadCall(c call, name string) (value, bool) {
	code := integer(0)
	switch name {
	case "pthread_create":
		l.indivisible(func() { l.create(c) })
	case "pthread_join":
		l.indivisible(func() { code = l.join(c) })
	case "pthread_detach":
		l.indivisible(func() { code = l.detach(c) })
	case "pthread_exit":
		l.indivisible(func() { l.unbracketed(func() { l.endThread(l.argument(c, 0)) }) })
	case "pthread_self":
		l.uses(&l.numbered)
		return l.handle(l.ownID(), alias.ThreadID|alias.OwnID), true
	case "pthread_equal":
		l.uses(&l.numbered)
		return l.binary("==", l.argumentAs(c, 0, l.unit.ULong), l.argumentAs(c, 1, l.unit.ULong)), true
	case "pthread_once":
		l.indivisible(func() { l.once(c) })
	default:
		return value{}, false
	}
	return code, true
}

// handle returns the pthread_t of a thread.
func (l *lowerer) handle(id *term.Term, origin alias.Origin) value {
	return value{typ: l.unit.ULong, bits: term.Resize(id, l.unit.ULong.Width, false), targets: alias.From(origin)}
}

// idOf returns the thread that a call's first argument names.
func (l *lowerer) idOf(c call) *term.Term {
	l.uses(&l.numbered)
	l.needWord(l.argument(c, 0).typ)
	return term.Resize(c.args[0].bits, term.IndexWidth, false)
}

func (l *lowerer) create(c call) {
	l.needMain(c.site.Pos)
	l.delegates = l.delegates || !l.thread.Main
	l.relyOn("pthread_create succeeds")
	arg := l.argumentAs(c, 3, l.unit.VoidPointer)
	l.must(l.memory.Publish(arg.targets))
	named := l.truth(c.args[0]) != term.False
	if named {
		l.uses(&l.numbered)
	}
	l.takeID(l.childID())
	if named {
		t := l.unit.ULong
		if declared := c.args[0].typ.Elem; declared != nil && declared.IsWord() { // some files have their own pthread_t
			t = declared
		}
		id := l.handle(l.childID(), alias.ThreadID)
		l.store(l.pointee(c, 0, t), value{typ: t, bits: term.Resize(id.bits, t.Width, false), targets: id.targets})
	}
	if hasAttributes := l.truth(c.args[1]); hasAttributes != term.False && l.tracksDetached() {
		l.ifElse(hasAttributes, func() { l.setDetached(l.childID(), l.truth(l.load(l.lockOf(c, 1)))) }, nothing)
	}
	l.dispatch(c.args[2], func(function *ctree.Symbol) {
		if function.Body == nil {
			l.refuseAt(c.site.Pos, "the thread's function %s has no body", function.Name)
		}
		passed := l.hidden(function.Name+"::$arg", alias.Automatic, arg.bits.Sort())
		l.must(l.memory.Record(passed, arg.targets))
		l.assign(passed.Var.Term, arg.bits)
		l.emit(&ir.Node{Kind: ir.Spawn, Child: l.threadOf(function, passed)})
	})
}

// tracksDetached reports whether the program can notice that a thread is.
func (l *lowerer) tracksDetached() bool { return l.detaches && (l.joins || l.checksDetach) }

func (l *lowerer) isDetached(id *term.Term) *term.Term {
	if !l.tracksDetached() {
		return term.False
	}
	return l.truth(l.hold(value{typ: ctype.Bool, bits: term.Select(l.detached(), id)}))
}

func (l *lowerer) setDetached(id, is *term.Term) {
	if l.tracksDetached() {
		l.assign(l.detached(), term.Store(l.detached(), id, term.FromBool(is, 1)))
	}
}

func (l *lowerer) detach(c call) value {
	l.uses(&l.detaches)
	if c.used {
		l.uses(&l.checksDetach)
	}
	if !l.tracksDetached() {
		return integer(0)
	}
	var already *term.Term
	l.atomically(func() {
		already = l.isDetached(l.idOf(c))
		l.setDetached(l.idOf(c), term.True)
	})
	return choose(already, errInvalid, 0)
}

// join waits for the thread to say that it has ended, which one past the bound never does.
func (l *lowerer) join(c call) value {
	l.uses(&l.joins)
	l.delegates = l.delegates || !l.thread.Main
	id, itself := l.idOf(c), term.False
	if !l.thread.Main || c.args[0].targets.Has(alias.OwnID) {
		itself = term.Eq(id, l.ownID())
	}
	detached := l.isDetached(id)
	l.ifElse(term.Or(detached, itself), nothing, func() {
		l.joining = append(l.joining, l.step(term.NonZero(term.Select(l.finished(), id))))
		l.collect(c, id)
	})
	return value{typ: ctype.Int, bits: term.Ite(detached, integer(errInvalid).bits, choose(itself, errDeadlock, 0).bits)}
}

func (l *lowerer) collect(c call, id *term.Term) {
	wanted := l.truth(l.argument(c, 1))
	if wanted == term.False {
		return
	}
	l.uses(&l.collects)
	t := l.unit.VoidPointer
	if c.name() == "thrd_join" {
		t = ctype.Int
	}
	l.ifElse(wanted, func() {
		result := value{typ: l.unit.VoidPointer, bits: term.Select(l.results().Var.Term, id), targets: l.results().Holds()}
		l.store(l.pointee(c, 1, t), l.hold(l.convert(result, t)))
	}, nothing)
}

func (l *lowerer) once(c call) {
	const running, done = 1, 2
	state := l.lockOf(c, 0)
	var old *term.Term
	l.transition(state, func(s *term.Term) (when, next *term.Term) {
		old = s
		return term.Ne(s, lockState(running)), term.Ite(term.NonZero(s), s, lockState(running))
	})
	l.ifElse(term.NonZero(old), nothing, func() {
		l.dispatch(l.argument(c, 1), func(callee *ctree.Symbol) { l.invoke(call{site: c.site, callee: callee}) })
		l.store(state, integer(done))
	})
}

// attributeCall models the attributes of threads and locks. The state of a thread's says whether it starts detached.
func (l *lowerer) attributeCall(c call, name string) (value, bool) {
	const leastStack = 16384
	is := func(n int64) *term.Term { return term.Eq(l.argumentAs(c, 1, ctype.Int).bits, integer(n).bits) }
	switch name {
	case "pthread_attr_init":
		if l.tracksDetached() {
			l.store(l.lockOf(c, 0), integer(0))
		}
	case "pthread_attr_setdetachstate":
		if is(1) != term.False {
			l.uses(&l.detaches)
		}
		valid := term.Or(is(0), is(1))
		if l.tracksDetached() {
			l.ifElse(valid, func() { l.store(l.lockOf(c, 0), fromCondition(is(1))) }, nothing)
		}
		return choose(valid, 0, errInvalid), true
	case "pthread_attr_setscope":
		return value{typ: ctype.Int, bits: term.Ite(is(0), integer(0).bits, choose(is(1), errNotSupported, errInvalid).bits)}, true
	case "pthread_attr_setstacksize":
		size := l.argumentAs(c, 1, l.unit.SizeT)
		return choose(term.Ult(size.bits, constant(size.typ, leastStack).bits), errInvalid, 0), true
	case "pthread_mutexattr_settype":
		if is(0) != term.True {
			l.refuseAt(c.site.Pos, "recursive and error-checking mutexes are not supported")
		}
	case "pthread_attr_destroy", "pthread_mutexattr_init", "pthread_mutexattr_destroy", "pthread_condattr_init", "pthread_condattr_destroy",
		"pthread_rwlockattr_init", "pthread_rwlockattr_destroy":
	default:
		return value{}, false
	}
	return integer(0), true
}
