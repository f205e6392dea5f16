package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// freeable is a site whose block a pointer is the address of, if a condition holds.
type freeable struct {
	*site
	when *term.Term
}

func (l *lowerer) freeables(pointer value) (all []freeable) {
	for _, t := range pointer.targets.Targets() {
		if s := l.siteAt[t.Object]; s != nil && !s.onStack && s.refusal == nil {
			if when := t.Starts(pointer.bits); when != term.False {
				all = append(all, freeable{s, when})
			}
		}
	}
	return all
}

// free ends a block. Its cells keep their values, and its address is not given out again.
func (l *lowerer) free(pointer value, function string) value {
	l.noteUse(pointer.bits, pointer.targets)
	blocks := l.freeables(pointer)
	var writes []ir.Access
	for _, b := range blocks {
		l.uses(&b.mortal)
		writes = append(writes, l.accessToBlock(b.object, pointer.bits, b.when, writing)...)
	}
	l.announce(writes)
	if !l.options.Checks.Memory {
		if len(blocks) > 0 {
			l.relyOn("no use of a freed block")
		}
		if slices.ContainsFunc(blocks, func(b freeable) bool { return b.when != term.True && l.mayRaceWhenNew(b.object) }) {
			l.relyOn("no stray free")
		}
		return void
	}
	l.atomically(func() {
		l.checkFreeable(pointer, function)
		var ends []ir.Assign
		for _, b := range blocks {
			ends = append(ends, l.ended(b.object).Setting(b.object.IndexOf(pointer.bits), b.when, term.Const(1, 1)))
		}
		if ends != nil {
			l.step(term.True, ends...)
		}
	})
	return void
}

func (l *lowerer) checkFreeable(pointer value, function string) {
	if !l.options.Checks.Memory {
		return
	}
	blocks, given := l.freeables(pointer), term.Not(l.truth(pointer))
	for _, b := range blocks {
		given = term.Or(given, b.when)
	}
	if pointer.targets.Has(alias.Outside) {
		given = term.Or(given, term.Not(pointer.targets.Owned(pointer.bits)))
		l.relyOn("pointers from outside the program may be freed")
	}
	l.check(ir.Memory, given, function+" of a pointer that malloc did not give")
	for _, b := range blocks {
		l.uses(&b.watched)
		ended := term.NonZero(l.ended(b.object).In(b.object.IndexOf(pointer.bits)))
		l.check(ir.Memory, term.Not(term.And(b.when, ended)), function+" of "+b.name+", which was freed before")
	}
}
