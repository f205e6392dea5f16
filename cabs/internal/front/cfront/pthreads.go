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
	case "pthread_join", "pthread_tryjoin_np", "pthread_timedjoin_np":
		l.indivisible(func() { code = l.join(c, patienceOf(name)) })
	case "pthread_detach":
		l.indivisible(func() { code = l.detach(c) })
	case "pthread_exit":
		l.indivisible(func() { l.unbracketed(func() { l.exitThread(l.argument(c, 0)) }) })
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

func (l *lowerer) exitThread(result value) {
	if len(l.ending.cleanups) > 0 { // which may change the variable that has the result
		kept := l.blank(result.typ)
		l.fill(&kept, result)
		result = kept
		l.runCleanups()
	}
	l.endThread(result)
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
	l.memory.Publish(arg.targets)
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
		handle := l.pointee(c, 0, t)
		handle.ref.Indexed = l.options.Checks.Races // so that a loop of joins can be matched with it
		l.store(handle, value{typ: t, bits: term.Resize(id.bits, t.Width, false), targets: id.targets})
	}
	if hasAttributes := l.truth(c.args[1]); hasAttributes != term.False && l.tracksDetached() {
		l.ifElse(hasAttributes, func() { l.setDetached(l.childID(), l.truth(l.load(l.lockOf(c, 1)))) }, nothing)
	}
	l.dispatch(c.args[2], func(function *ctree.Symbol) {
		if function.Body == nil {
			l.refuseAt(c.site.Pos, "the thread's function %s has no body", function.Name)
		}
		passed := l.hidden(function.Name+"::$arg", alias.Automatic, arg.bits.Sort())
		l.memory.Record(passed, arg.targets)
		l.assign(passed.Var.Term, arg.bits)
		l.spawn(l.threadOf(function, passed))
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
func (l *lowerer) join(c call, p patience) value {
	l.uses(&l.joins)
	l.delegates = l.delegates || !l.thread.Main
	id, itself := l.idOf(c), term.False
	if !l.thread.Main || c.args[0].targets.Has(alias.OwnID) {
		itself = term.Eq(id, l.ownID())
	}
	if p != forEver {
		return l.tryJoin(c, id, itself, p)
	}
	detached := l.isDetached(id)
	l.ifElse(term.Or(detached, itself), nothing, func() {
		l.apartForDeadlockCheck(func() { l.awaitEnd(id) })
		l.collect(c, id)
	})
	return value{typ: ctype.Int, bits: term.Ite(detached, integer(errInvalid).bits, choose(itself, errDeadlock, 0).bits)}
}

func (l *lowerer) tryJoin(c call, id, itself *term.Term, p patience) value {
	attempt := func(failure int64) value {
		ended := l.hold(value{typ: ctype.Bool, bits: term.Select(l.finished(), id)})
		l.joining = append(l.joining, l.tail)
		return l.failWith(failure, term.Not(l.truth(ended)), func() value { l.collect(c, id); return integer(0) })
	}
	if p == notAtAll {
		return attempt(errBusy)
	}
	l.guard(term.And(l.truth(l.argument(c, 2)), l.isDeadline(c, 2)), "pthread_timedjoin_np needs a valid deadline")
	return l.failWith(errInvalid, l.isDetached(id), func() value {
		return l.failWith(errDeadlock, itself, func() value { return attempt(errTimedOut) })
	})
}

// awaitEnd never ends for a value that names no thread. That is undefined, and no deadlock.
func (l *lowerer) awaitEnd(id *term.Term) {
	ended := term.NonZero(term.Select(l.finished(), id))
	if l.options.Checks.Deadlock {
		l.relyOn("each join names a thread")
		blocked := term.And(term.NonZero(id), term.Ule(id, l.lastID()), term.Not(ended))
		l.tellDeadlockCheck(&ir.Event{Kind: ir.Waits, Subject: id, Sync: ir.Sync{
			Primitive: ir.Thread, Words: []ir.Word{{State: l.finished(), When: term.True, Index: id}}, Blocked: blocked, Self: l.ownID(), Child: l.childID(),
		}})
	}
	l.joining = append(l.joining, l.step(ended))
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
	flag := l.lockAt(c, 0, ir.Once)
	notRunning := func(s *term.Term) (when, next *term.Term) { return term.Ne(s, lockState(running)), lockState(running) }
	var old *term.Term
	l.await(flag, notRunning, func() {
		l.atomically(func() {
			old = l.get(flag.latch)
			when, next := notRunning(old)
			l.assume(when)
			l.ifElse(term.NonZero(old), nothing, func() { l.change(flag, ir.Acquires, next) })
		})
	})
	l.ifElse(term.NonZero(old), nothing, func() {
		l.dispatch(l.argument(c, 1), func(callee *ctree.Symbol) { l.invoke(call{site: c.site, callee: callee}) })
		l.change(flag, ir.Releases, lockState(done))
	})
}
