package smt

import (
	"bytes"
	"fmt"
	"strings"

	"bboom/cabs/internal/logic/term"
)

// script writes terms as SMT-LIB. It makes up every name, so no text of the user's reaches a solver.
type script struct {
	pending bytes.Buffer
	names   map[*term.Term]string
	leaves  []*term.Term // the scalar variables and array reads, whose values make a model
}

var operators = map[term.Op]string{
	term.OpNot: "not", term.OpAnd: "and", term.OpOr: "or", term.OpIte: "ite", term.OpEq: "=",
	term.OpUlt: "bvult", term.OpSlt: "bvslt", term.OpAdd: "bvadd", term.OpSub: "bvsub", term.OpNeg: "bvneg",
	term.OpMul: "bvmul", term.OpUDiv: "bvudiv", term.OpURem: "bvurem", term.OpSDiv: "bvsdiv", term.OpSRem: "bvsrem",
	term.OpBitNot: "bvnot", term.OpBitAnd: "bvand", term.OpBitOr: "bvor", term.OpBitXor: "bvxor",
	term.OpShl: "bvshl", term.OpLShr: "bvlshr", term.OpAShr: "bvashr", term.OpSelect: "select",
}

func (s *script) printf(format string, args ...any) { fmt.Fprintf(&s.pending, format+"\n", args...) }

// name returns a constant that equals t, and defines it first if need be.
func (s *script) name(t *term.Term) string {
	if name, known := s.names[t]; known {
		return name
	}
	definition := s.definition(t)
	name := fmt.Sprintf("t%d", len(s.names))
	s.names[t] = name
	s.printf("(declare-const %s %s)", name, sortName(t.Sort()))
	if t.Op() != term.OpVar {
		s.printf("(assert (= %s %s))", name, definition)
	}
	if t.Op() == term.OpSelect || t.Op() == term.OpVar && !t.Sort().Array {
		s.leaves = append(s.leaves, t)
	}
	return name
}

func (s *script) list(terms []*term.Term) string {
	names := make([]string, len(terms))
	for i, t := range terms {
		names[i] = s.name(t)
	}
	return strings.Join(names, " ")
}

func (s *script) definition(t *term.Term) string {
	operator := operators[t.Op()]
	switch t.Op() {
	case term.OpConst:
		if t.Sort() == term.Bool {
			return fmt.Sprint(t == term.True)
		}
		return fmt.Sprintf("(_ bv%d %d)", t.Uint(), t.Width())
	case term.OpZeroExt:
		operator = fmt.Sprintf("(_ zero_extend %d)", t.Width()-t.Arg(0).Width())
	case term.OpSignExt:
		operator = fmt.Sprintf("(_ sign_extend %d)", t.Width()-t.Arg(0).Width())
	case term.OpTrunc:
		operator = fmt.Sprintf("(_ extract %d 0)", t.Width()-1)
	}
	return "(" + operator + " " + s.list(t.Args()) + ")"
}

func sortName(sort term.Sort) string {
	switch {
	case sort == term.Bool:
		return "Bool"
	case sort.Array:
		return fmt.Sprintf("(Array (_ BitVec %d) (_ BitVec %d))", sort.IndexWidth(), sort.Width)
	}
	return fmt.Sprintf("(_ BitVec %d)", sort.Width)
}
