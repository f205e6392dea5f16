package cfront

import (
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

var (
	// overriding are the functions whose meaning is fixed, whatever body the file gives them.
	overriding = text.WordSet(`reach_error __VERIFIER_error __VERIFIER_atomic_begin __VERIFIER_atomic_end __CPROVER_atomic_begin __CPROVER_atomic_end`)
	// asserting are those that fail if their argument is zero, and failing those that always do.
	asserting = text.WordSet(`assert __sapa_assert __VERIFIER_assert __CPROVER_assert`)
	failing   = text.WordSet(`reach_error __VERIFIER_error __assert_fail __assert_rtn __assert __assert_perror_fail`)
)

// specialForm lowers the library's functions that do not simply evaluate their arguments.
func (l *lowerer) specialForm(c call) (value, bool) {
	switch name, args := c.name(), c.site.Args; {
	case name == "__CPROVER_predicate" && len(args) == 1:
		l.notePredicate(args[0])
	case name == "__CPROVER_assert" && len(args) == 2 && args[1].AsText() != nil:
		l.assertion(l.truth(l.value(args[0])), "assertion: "+args[1].AsText().Bytes())
	case strings.HasPrefix(name, "__assert") && failing[name]:
		l.fail("assertion")
	default:
		return l.printingCall(c)
	}
	return integer(0), true
}

func (l *lowerer) fail(message string) {
	l.assertion(term.False, message)
	l.halt()
}

func (l *lowerer) verifierCall(c call, name string) (value, bool) {
	switch {
	case asserting[name]:
		l.assertion(l.truth(l.argument(c, 0)), "assertion")
	case failing[name], name == "__builtin_unreachable":
		l.fail("call of " + name)
	case name == "__sapa_unchecked":
		l.warn(name, "NDEBUG is defined, so this assertion and its like are not checked")
	case name == "__VERIFIER_assume", name == "__CPROVER_assume", name == "assume_abort_if_not":
		l.indivisible(func() { l.assume(l.truth(l.argument(c, 0))) })
	case name == "__VERIFIER_atomic_begin", name == "__CPROVER_atomic_begin":
		l.section(ir.AtomicBegin)
	case name == "__VERIFIER_atomic_end", name == "__CPROVER_atomic_end":
		l.section(ir.AtomicEnd)
	case name == "__VERIFIER_nondet_bool": // often declared as an int
		return l.arbitrary(ctype.Bool, name+"()"), true
	case strings.HasPrefix(name, "__VERIFIER_nondet_"):
		return l.arbitrary(c.callee.Type.Elem, name+"()"), true
	default:
		return value{}, false
	}
	return integer(0), true
}

func (l *lowerer) section(kind ir.Kind) {
	l.indivisible(func() {
		note := l.notes[l.emit(&ir.Node{Kind: kind})]
		note.section, note.declared = true, 1
		if kind == ir.AtomicEnd {
			note.declared = -1
		}
	})
}

func isAssertion(e *ctree.Expr) bool {
	return e.Kind == ctree.Call && e.Symbol != nil && (asserting[e.Symbol.Name] || failing[e.Symbol.Name])
}

func hasAssertion(s *ctree.Stmt) (found bool) {
	s.Walk(func(e *ctree.Expr) { found = found || isAssertion(e) })
	return found
}
