package kin

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// evaluator returns the function that restates a node's terms in symbols.
func (t *thread) evaluator(n *ir.Node, s *state) (value func(*term.Term) *term.Term) {
	contested := func(read *term.Term) bool { return read.Op() == term.OpSelect && !t.follows(n, read.Arg(0)) }
	cell := func(read, when *term.Term) *term.Term {
		if array, index := read.Arg(0), value(read.Arg(1)); t.inherits(s, array, index, when) {
			return term.Select(s.values[array], index)
		}
		return t.symbolAt(n, unnamed(read.Sort()))
	}
	value = term.Rewriter(func(read *term.Term) *term.Term {
		switch {
		case contested(read):
			return cell(read, term.True)
		case read.Op() == term.OpIte && contested(read.Arg(1)) && read.Arg(1).Arg(1).IsConst(): // a pointer into a short array has a case for each cell
			when := value(read.Arg(0))
			return term.Ite(when, cell(read.Arg(1), when), value(read.Arg(2)))
		case read.Op() != term.OpVar || read.Name() == anyElement:
			return nil
		case !t.follows(n, read) && !t.inherits(s, read, elementOf(read), term.True), t.Var(read).Class == ir.Input:
			return t.symbolAt(n, read)
		case s.values[read] == nil:
			s.values[read] = t.symbolAt(n, read)
		}
		return s.values[read]
	})
	return value
}

// A text is written a character at a time, and is not worth a question for each.
const characterWidth, maxTextChanges = 8, 8

// inherits reports whether a shared variable is, at an index and if a condition holds, still as the parent left it when it started this thread.
func (t *thread) inherits(s *state, v, index, when *term.Term) bool {
	parent := t.parent()
	if parent == nil || !parent.role.Single || s.values[v] == nil || !slices.Equal(t.Writers[v], []*cast.Role{parent.role}) {
		return false
	}
	if v.Width() <= characterWidth && len(parent.changes[v]) > maxTextChanges {
		return false
	}
	return !slices.ContainsFunc(parent.changes[v], func(c change) bool {
		writes := term.Substitute(c.writes, map[*term.Term]*term.Term{elementOf(v): index})
		if writes == term.False || t.birth.absentAt(c.at) {
			return false
		}
		return !t.oracle.Refutes([]*term.Term{when, writes, t.birth.livesAt(c.at)}, t.known(s.facts, nil, index, when), t.known(c.at.facts, t.birth, writes))
	})
}
