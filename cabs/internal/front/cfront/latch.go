package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// latch is one word of the state of an object of the thread library. The object's own cell is one such word.
// The others are hidden variables beside that cell, with the same indices, since predicates are bad at packed bits.
type latch struct {
	object lvalue
	aspect aspect // zero for the object's own cell
}

// aspect names one of the hidden words.
type aspect struct {
	name string
	own  bool // each thread has its own
}

func (l *lowerer) lockOf(c call, argument int) lvalue {
	p := l.pointee(c, argument, ctype.Int)
	p.lock, p.ref.Indexed = true, l.options.Checks.Races // so that a lock that is held has one name
	return p
}

// touch is an access to an object of the library that matters only to the checks.
func (l *lowerer) touch(object lvalue) {
	if checks := l.options.Checks; checks.Pointers || checks.Bounds || checks.Memory {
		l.resolve(object, reading)
	}
}

// casesOf returns the variables that a latch may be.
func (l *lowerer) casesOf(at latch) []alias.Case {
	cases := l.cases(at.object).Cases
	if at.aspect.name == "" {
		return cases
	}
	beside := make([]alias.Case, len(cases))
	for i, c := range cases {
		beside[i] = alias.Case{Cell: l.cellBeside(c.Cell.Var, at.aspect), When: c.When, Index: c.Index}
	}
	return beside
}

func (l *lowerer) cellBeside(v *ir.Var, a aspect) *alias.Cell {
	name, sort := v.Term.Name()+"$"+a.name, v.Term.Sort().Holding(opaqueWidth)
	for l.unnamed[name] != nil && l.unnamed[name].Cells[0].Var.Term.Sort() != sort { // the object was laid out anew
		name += "$"
	}
	if a.own {
		return l.hidden(name, alias.ThreadLocal, sort)
	}
	c := l.hidden(name, alias.Static, sort)
	c.Var.Class = v.Class // which a later pass may change
	return c
}

// peek returns a latch's value as a term that later steps change, or 0 if the pointer is invalid.
func (l *lowerer) peek(at latch) *term.Term {
	bits := lockState(0)
	for _, c := range slices.Backward(l.casesOf(at)) {
		bits = term.Ite(c.When, term.Resize(current(c), opaqueWidth, false), bits)
	}
	return bits
}

// get reads a latch in a step.
func (l *lowerer) get(at latch) *term.Term {
	if at.aspect.name == "" {
		return l.hold(l.load(at.object)).bits
	}
	return l.hold(value{typ: ctype.Int, bits: l.peek(at)}).bits
}

// set writes a latch in a step.
func (l *lowerer) set(at latch, bits *term.Term) {
	if at.aspect.name == "" {
		l.store(at.object, value{typ: ctype.Int, bits: bits})
		return
	}
	var assigns []ir.Assign
	for _, c := range l.casesOf(at) {
		assigns = withUpdate(assigns, c.Cell.Var.Term, c, bits, at.object.ref)
	}
	l.notes[l.step(term.True, assigns...)].ordered = true
}
