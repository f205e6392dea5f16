package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The handlers of atexit are a stack.
func (l *lowerer) handlers() *alias.Cell {
	return l.hidden("$handler", alias.Static, term.ArrayOf(l.unit.VoidPointer.Width))
}
func (l *lowerer) handlerCount() *term.Term {
	return l.hidden("$handlers", alias.Static, term.Bits(term.IndexWidth)).Var.Term
}

func (l *lowerer) hasHandlers() bool { return len(l.handlers().Holds().Targets()) > 0 }

func (l *lowerer) exitCall(c call, name string) (value, bool) {
	switch name {
	case "atexit":
		l.relyOn("atexit succeeds")
		handler, count := l.argumentAs(c, 0, l.unit.VoidPointer), l.handlerCount()
		l.memory.Record(l.handlers(), handler.targets)
		l.indivisible(func() {
			l.step(term.True, storeAt(l.handlers().Var.Term, count, handler.bits), ir.Assign{Var: count, Value: term.Add(count, indexOf(1))})
		})
	case "exit":
		l.exitProcess()
	default:
		return value{}, false
	}
	return integer(0), true
}

// exitProcess only stops the caller. Whatever the other threads do after this, they could have done just before it.
func (l *lowerer) exitProcess() {
	l.indivisible(func() {
		l.runHandlers()
		l.halt()
	})
}

// runHandlers lets the other threads go on meanwhile. Each handler runs once, even if several threads exit.
func (l *lowerer) runHandlers() {
	if !l.hasHandlers() || l.ending.process { // a handler that calls exit is undefined
		return
	}
	l.ending.process = true
	defer func() { l.ending.process = false }()
	count, handler := l.handlerCount(), l.blank(l.unit.VoidPointer)
	handler.targets = l.handlers().Holds()
	l.unbracketed(func() {
		l.loopWhile(func() *term.Term {
			some, top := term.NonZero(count), term.Sub(count, indexOf(1))
			l.step(term.True, ir.Assign{Var: count, Value: term.Ite(some, top, count)},
				ir.Assign{Var: handler.bits, Value: term.Ite(some, l.pointerAt(l.handlers(), top).bits, term.Zero(handler.bits.Sort()))})
			return l.truth(handler)
		}, func() { l.callBack(handler) })
	})
}

// others counts the threads that have not ended, less one. It is nil unless the last of them has handlers to run.
func (l *lowerer) others() *term.Term {
	if !l.mainMayEnd || !l.hasHandlers() {
		return nil
	}
	return l.hidden("$others", alias.Static, term.Bits(term.IndexWidth)).Var.Term
}

func (l *lowerer) countThreadIn() {
	if others := l.others(); others != nil {
		l.assign(others, term.Add(others, indexOf(1)))
	}
}

// exitIfLast is for a thread that ends: after pthread_exit in main, the last one calls exit.
func (l *lowerer) exitIfLast() {
	if l.thread.Main {
		l.uses(&l.mainMayEnd)
	}
	if others := l.others(); others != nil {
		before := l.temp(term.IndexWidth, false)
		l.step(term.True, ir.Assign{Var: before, Value: others}, ir.Assign{Var: others, Value: term.Sub(others, indexOf(1))})
		l.ifElse(term.NonZero(before), nothing, l.exitProcess)
	}
}
