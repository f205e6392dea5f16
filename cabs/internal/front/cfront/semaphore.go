package cfront

import (
	"fmt"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

const semaphoreMax = 1<<31 - 1

func takeUnit(s *term.Term) (when, next *term.Term) {
	return term.NonZero(s), term.Sub(s, lockState(1))
}

func giveUnit(s *term.Term) (when, next *term.Term) { return term.True, term.Add(s, lockState(1)) }

func giveUnitIfRoom(s *term.Term) (when, next *term.Term) {
	return term.Ne(s, lockState(semaphoreMax)), term.Add(s, lockState(1))
}

func (l *lowerer) semaphoreCall(c call, name string) (value, bool) {
	semaphore := func() lock { return l.lockAt(c, 0, ir.Semaphore) }
	switch name {
	case "sem_init":
		units := l.hold(l.argumentAs(c, 2, ctype.Int))
		valid := term.Ule(units.bits, lockState(semaphoreMax))
		l.ifElse(valid, func() { l.store(l.lockOf(c, 0), units) }, nothing)
		return l.failUnless(valid, errInvalid), true
	case "sem_destroy", "sem_close":
		l.touch(l.lockOf(c, 0))
	case "sem_open":
		return l.openSemaphore(c), true
	case "sem_unlink":
		named := l.semaphoreNamed(c).Var.Term
		old := l.tempFor("", named.Width(), false)
		l.step(term.True, ir.Assign{Var: old, Value: named}, ir.Assign{Var: named, Value: term.Zero(named.Sort())})
		return l.failUnless(term.NonZero(old), errNoEntry), true
	case "sem_getvalue":
		l.store(l.pointee(c, 1, ctype.Int), l.load(l.lockOf(c, 0)))
	case "sem_wait":
		l.take(semaphore(), takeUnit)
	case "sem_trywait":
		return l.failUnless(l.try(semaphore(), ir.Acquires, takeUnit), errAgain), true
	case "sem_timedwait":
		code := l.blank(ctype.Int)
		l.ifElse(l.isDeadline(c, 1), func() {
			l.fill(&code, l.failUnless(l.try(semaphore(), ir.Acquires, takeUnit), errTimedOut))
		}, func() { l.fill(&code, l.failUnless(term.False, errInvalid)) })
		return code, true
	case "sem_post":
		// A test of the limit would hide from refinement that the count only counts, so it needs someone who looks.
		if c.used || l.errno != nil {
			return l.failUnless(l.try(semaphore(), ir.Releases, giveUnitIfRoom), errOverflow), true
		}
		l.transition(semaphore(), ir.Releases, giveUnit)
	default:
		return value{}, false
	}
	return integer(0), true
}

// semaphoreNamed returns the variable that points to the semaphore of a name, while there is one.
func (l *lowerer) semaphoreNamed(c call) *alias.Cell {
	targets := l.argument(c, 0).targets
	if len(targets.Targets()) != 1 || targets.IsForeign() || l.strings[targets.Targets()[0].Object] == "" {
		l.refuseAt(c.site.Pos, "the name that %s is given must be one string literal", c.name())
	}
	literal := targets.Targets()[0].Object
	l.guard(term.Eq(c.args[0].bits, term.Const(c.args[0].bits.Width(), literal.Address)), "the name of a semaphore must be all of a string literal")
	l.relyOn("no other process has its named semaphores")
	return l.hidden(fmt.Sprintf("$semaphore%x", l.strings[literal]), alias.Static, term.Bits(l.unit.VoidPointer.Width))
}

// openSemaphore gives each call in the source one semaphore to create.
func (l *lowerer) openSemaphore(c call) value {
	const create, createOnly = 0o100, 0o300
	named, flags := l.semaphoreNamed(c), l.hold(l.argumentAs(c, 1, ctype.Int)).bits
	has := func(mask int64) *term.Term { return term.Eq(term.BitAnd(flags, lockState(mask)), lockState(mask)) }
	result := l.blank(l.unit.VoidPointer)
	fail := func(code int64) func() {
		return func() {
			l.failUnless(term.False, code)
			l.fill(&result, constant(result.typ, 0))
		}
	}
	succeed := func() { l.fill(&result, value{typ: result.typ, bits: named.Var.Term, targets: named.Holds()}) }
	l.atomically(func() {
		l.ifElse(term.NonZero(named.Var.Term), func() { l.ifElse(has(createOnly), fail(errExists), succeed) }, func() {
			if has(create) == term.False {
				fail(errNoEntry)()
				return
			}
			units := l.hold(l.argumentAs(c, 3, ctype.Int))
			l.ifElse(has(create), func() {
				l.ifElse(term.Ule(units.bits, lockState(semaphoreMax)), func() { l.createSemaphore(c, named, units); succeed() }, fail(errInvalid))
			}, fail(errNoEntry))
		})
	})
	return result
}

func (l *lowerer) createSemaphore(c call, named *alias.Cell, units value) {
	key := slot{frame: l.call.frame, expr: c.site}
	if l.named[key] == nil {
		l.named[key] = l.newVariable("semaphore", ctype.Int, alias.Static, nil)
		l.named[key].object.Cells[0].Var.Label = l.strings[c.args[0].targets.Targets()[0].Object]
	}
	object := l.named[key].lvalue()
	object.lock = true
	created := latch{object, aspect{name: "created"}}
	l.guard(term.Not(term.NonZero(l.peek(created))), "a call of sem_open that creates a second semaphore is not supported")
	l.set(created, lockState(1))
	l.store(object, units)
	address := l.addressOf(object, l.unit.VoidPointer)
	l.memory.Record(named, address.targets)
	l.assign(named.Var.Term, address.bits)
}

// failUnless returns 0 if a condition holds, and otherwise sets errno and returns -1.
func (l *lowerer) failUnless(succeeds *term.Term, code int64) value {
	if l.errno != nil {
		l.ifElse(succeeds, nothing, func() { l.store(l.errno.lvalue(), integer(code)) })
	}
	return choose(succeeds, 0, -1)
}
