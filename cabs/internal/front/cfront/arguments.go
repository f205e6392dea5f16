package cfront

import (
	"fmt"
	"slices"
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// Arguments that the user gives are ordinary arrays. If they are any, their text is the rows of one array that starts
// with any value, and argv holds the addresses of the rows.

// arguments are main's.
type arguments struct {
	argv            *variable // nil unless main uses it
	words           []*alias.Object
	rows            rows       // zero if the arguments are given
	pointers        *term.Term // how many argv has, with the null, if they are any
	views           []view
	writesArguments bool
}

type rows struct{ count, length int64 }

// Linux allows no more arguments than these, and no longer ones.
const (
	maxArguments = 1 << 21
	maxArgument  = 1 << 17
)

// rowsFor gives the number and the length of the rows by the width of a pointer.
var rowsFor = map[int]rows{64: {maxArguments, maxArgument}, 32: {1 << 8, maxArgument}}

// ProgramName is argv[0] when the others are given.
const ProgramName = "./a.out"

// mainArguments returns argc and argv. There is at least one argument, none is null, and a null follows the last.
func (l *lowerer) mainArguments(main *ctree.Symbol) []value {
	if len(main.Params) == 0 {
		return nil
	}
	usesVector := false
	main.Body.Walk(func(e *ctree.Expr) { usesVector = usesVector || len(main.Params) > 1 && e.Symbol == main.Params[1] })
	given, argc := l.options.Arguments != nil, integer(int64(len(l.options.Arguments)+1))
	if !given {
		argc = l.arbitrary(ctype.Int, "")
		l.assume(term.Slt(integer(0).bits, argc.bits))
	}
	switch {
	case !usesVector:
		return []value{argc}
	case !given:
		l.startAnyArguments(argc.bits)
	case l.argv == nil:
		l.layOutGivenArguments(append([]string{ProgramName}, l.options.Arguments...))
	}
	return []value{argc, l.addressOf(l.argv.lvalue(), l.unit.PointerTo(l.argv.typ.Elem))}
}

func (l *lowerer) newVector(count int64) {
	l.argv = l.newVariable("$argv", ctype.ArrayOf(l.unit.PointerTo(ctype.Char), count), alias.Static, nil)
}

func (l *lowerer) newWord(length int64) *variable {
	v := l.newVariable("$argument", ctype.ArrayOf(ctype.Char, length), alias.Static, nil)
	l.words = append(l.words, v.object)
	return v
}

func (l *lowerer) layOutGivenArguments(words []string) {
	l.newVector(int64(len(words) + 1))
	for i, text := range words {
		v := l.newWord(int64(len(text) + 1))
		for j, b := range []byte(text) {
			l.setInitial(v, l.element(v.lvalue(), indexOf(int64(j))), constant(ctype.Char, int64(b)))
		}
		l.setInitial(l.argv, l.element(l.argv.lvalue(), indexOf(int64(i))), l.addressOf(v.lvalue(), l.argv.typ.Elem))
	}
}

func (l *lowerer) startAnyArguments(argc *term.Term) {
	if l.argv == nil {
		l.rows = rowsFor[l.unit.VoidPointer.Width]
		l.newVector(maxArguments + 1)
		all := l.newWord(1)
		l.memory.Lengthen(all.object, l.rows.count*l.rows.length)
		text := l.addressOf(all.lvalue(), l.argv.typ.Elem)
		l.memory.Record(l.argv.pointers[0], text.targets.Indexed(l.rows.length, l.rows.count))
		l.pointers = l.hidden("$arguments", alias.Static, term.Bits(term.IndexWidth)).Var.Term
	}
	l.relyOn(fmt.Sprintf("main has at most %d arguments, each shorter than %d bytes", maxArguments, l.rows.length))
	l.assume(term.Sle(argc, indexOf(maxArguments)))
	l.assign(l.pointers, term.Add(argc, indexOf(1)))
	l.scrambleArguments()
}

// withinArguments returns the condition for a case in argv, and leaves out the runs that read a pointer to a row that is not there.
func (l *lowerer) withinArguments(c alias.Case) *term.Term {
	if l.rows.count < maxArguments {
		beyond := term.And(c.When, term.Ule(indexOf(l.rows.count), c.Index), term.Ult(term.Add(c.Index, indexOf(1)), l.pointers))
		l.stopUnless(term.Not(beyond), ir.Limit{Text: fmt.Sprintf("no argument beyond the first %d is read", l.rows.count)})
	}
	return term.And(c.When, term.Ult(c.Index, l.pointers))
}

func (l *lowerer) scrambleArguments() {
	text := l.words[0].Cells[0].Var
	l.assign(text.Term, l.anyValue(text))
}

func (l *lowerer) isAnyVector(o *alias.Object) bool { return l.rows != rows{} && o == l.argv.object }
func (l *lowerer) isAnyText(o *alias.Object) bool   { return l.rows != rows{} && o == l.words[0] }

func (l *lowerer) isIntactArgument(o *alias.Object) bool {
	return !l.writesArguments && slices.Contains(l.words, o)
}

// noteWrite is called for each object that the program may write to.
func (l *lowerer) noteWrite(o *alias.Object) {
	switch {
	case l.isAnyVector(o):
		l.refuse("a write to argv is supported only with the arguments given after --")
	case slices.Contains(l.words, o):
		l.uses(&l.writesArguments)
	}
}

// contents returns what a case reads as.
func (l *lowerer) contents(c alias.Case) *term.Term {
	switch o := c.Cell.Object; {
	case o.Storage == alias.Literal && c.Index.IsConst():
		return initial(c)
	case l.isAnyVector(o):
		w := c.Cell.Width
		row := term.Add(term.Const(w, l.words[0].Address), term.Mul(term.ZeroExt(c.Index, w), term.Const(w, uint64(l.rows.length))))
		return term.Ite(term.Eq(term.Add(c.Index, indexOf(1)), l.pointers), term.Const(w, 0), row)
	case l.isAnyText(o):
		last := term.IndexInto(c.Cell.Var.Term, uint64(l.rows.length-1))
		return term.Ite(term.Eq(term.BitAnd(c.Index, last), last), character(0), current(c))
	}
	return current(c)
}

// heldBy returns what that may point to.
func (l *lowerer) heldBy(c alias.Case) alias.Set {
	if l.isAnyVector(c.Cell.Object) && c.Index.IsConst() {
		return alias.To(l.words[0]).Moved(c.Index.Int() * l.rows.length)
	}
	return c.Cell.Holds()
}

var option = text.Pattern(`(?s)([^:;])(:{0,2})`)

// colonsAfter looks a letter up in the options of getopt.
func colonsAfter(options string, letter *term.Term) value {
	colons := integer(-1)
	for _, o := range slices.Backward(option().FindAllStringSubmatch(strings.TrimPrefix(options, "+"), -1)) {
		colons.bits = term.Ite(term.Eq(letter, character(o[1][0])), integer(int64(len(o[2]))).bits, colons.bits)
	}
	return colons
}
