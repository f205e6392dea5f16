package cfront

import (
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// To prove that a string is read within its bounds is to prove that it has a zero somewhere, which no predicate can
// say. So each thread remembers, for each object, where the library last ended a string in it. If the zero is
// still there, a reader need not look further. If not, it reads on: what is remembered only guides the proof.

// terminator is the variables that have the address and the length of that string.
type terminator struct{ start, length *term.Term }

// terminate ends a string of a length, if a condition holds.
func (l *lowerer) terminate(cond *term.Term, text value, length *term.Term) {
	l.writeIf(cond, characterAt(text, length), constant(ctype.Char, 0))
	if cond != term.False {
		text.bits = term.Ite(cond, text.bits, l.size(0))
		l.noteTerminator(text, length)
	}
}

func (l *lowerer) noteTerminator(text value, length *term.Term) {
	if !l.checksBounds() {
		return
	}
	var assigns []ir.Assign
	for _, t := range text.targets.Targets() {
		o := t.Object
		if l.terminated[o] == nil {
			l.terminated[o], l.stale = &terminator{l.word(o.Name + "$string"), l.word(o.Name + "$terminator")}, true
		}
		assigns = append(assigns, ir.Assign{Var: l.terminated[o].start, Value: text.bits}, ir.Assign{Var: l.terminated[o].length, Value: length})
	}
	l.step(term.True, assigns...)
}

// untilTerminator lowers one way for a string that has a zero at a known index, and another for the rest.
func (l *lowerer) untilTerminator(text value, known func(index *term.Term), unknown func()) {
	done := l.newLabel()
	for _, t := range text.targets.Targets() {
		last := l.terminated[t.Object]
		if last == nil {
			continue
		}
		ends := term.False
		for _, c := range l.cases(characterAt(text, last.length)).Cases {
			if c.Piece == nil && c.Cell.Object == t.Object {
				ends = term.Or(ends, term.And(c.When, term.Not(term.NonZero(current(c)))))
			}
		}
		l.ifElse(term.And(term.Eq(last.start, text.bits), ends), func() {
			known(last.length)
			l.jump(done)
		}, nothing)
	}
	unknown()
	l.arrive(done)
}
