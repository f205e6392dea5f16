package lower

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// binding is what a declared name stands for: a variable, a constant, an enum or one of its values.
type binding struct {
	syntax.Name
	// typ is nil until the declaration is lowered, and stays so if that is faulty.
	typ *template.Type
	// number is the value of a constant or of an enum's name, which is pending until its turn.
	number  template.Value
	pending bool

	// decl is set for a variable, whose cells start at first. length is 0 unless it is an array.
	decl   *syntax.Decl
	first  template.Var
	length int
	read   bool
}

type scope map[string]*binding

// thread says whose locals some names mean, besides those of the file.
type thread struct {
	locals scope
	// open is set while the process is not yet chosen. Then wanted collects the names that only some processes have.
	open   bool
	wanted map[string]bool
}

// frame gives a name to the value of a for or a quantifier, or names to the arguments of a macro.
// A macro's frame has no outer one, so its body cannot capture the caller's for variables, nor an argument the macro's.
type frame struct {
	outer     *frame
	variable  string
	number    template.Value
	arguments map[string]*argument
}

// argument is an expression with the frame of the call that it stands in.
type argument struct {
	expr  *syntax.Expr
	frame *frame
	shown syntax.Replacement
	// label is what it names as a label, or "".
	label string
}

// bound looks for a name in the frames. If one has it, that is returned, with the argument if it is a macro's.
func (l *lowerer) bound(name string, f *frame) (*frame, *argument) {
	for ; f != nil; f = f.outer {
		if arg := f.arguments[name]; arg != nil || f.variable == name {
			return f, arg
		}
		l.build.Work++
	}
	return nil, nil
}

// setting is the kind of text in which an expression stands.
type setting uint8

const (
	inStatement setting = iota
	inConstraint
	inInvariant
	inProgress
)

// usage says what an expression may mention where it stands, and what its names mean.
type usage struct {
	frame *frame
	// own is the thread of v, and other that of [v].
	own, other *thread
	setting    setting
	// constant names what must be constant, as in "the length of an array", or is empty.
	constant string
	// passive and counts are whether [v] and count are legal.
	passive, counts bool
	// primed is set below a prime, and counted within a count.
	primed, counted bool
}

// fileLevel is the usage outside every process and procedure.
func fileLevel() usage {
	nobody := &thread{}
	return usage{own: nobody, other: nobody}
}

func (u usage) withPassive(legal bool) usage {
	u.passive = legal
	return u
}

// unwrap replaces a macro's parameter by its argument.
func (l *lowerer) unwrap(e *syntax.Expr, use usage) (*syntax.Expr, usage) {
	if e.IsName() {
		if _, arg := l.bound(e.Name, use.frame); arg != nil {
			use.frame = arg.frame
			return arg.expr, use
		}
	}
	return e, use
}

func (l *lowerer) lookUp(name string, holder *thread) *binding {
	if found := holder.locals[name]; found != nil {
		return found
	}
	return l.globals[name]
}

// declaredBefore checks the order of a declaration and a use. In a macro, what counts is the place of the call.
func (l *lowerer) declaredBefore(declared syntax.Name, use text.Pos) bool {
	site := use
	if l.call != nil {
		site = l.call.Pos
	}
	if declared.Pos.Compare(site) > 0 {
		l.errorf(use, "%q is used before its declaration on line %d", declared.Text, declared.Pos.Line)
		return false
	}
	return true
}

// spelledElsewhere translates the constants of each dialect, and of other languages, to this one's.
var spelledElsewhere = [...]map[string]string{
	syntax.Broadcast: {"T": "true", "F": "false", "True": "true", "False": "false", "TRUE": "true", "FALSE": "false"},
	syntax.CProver:   {"true": "T", "false": "F"},
}

func (l *lowerer) undeclared(name string, pos text.Pos, holder *thread) {
	switch spelling := spelledElsewhere[l.file.Dialect][name]; {
	case l.owners[name] != nil:
		l.errorf(pos, "%q is a local of process %s, which other processes reach only as [%s], in a broadcast or a count",
			name, l.owners[name].Text, name)
	case spelling != "":
		l.errorf(pos, "%q is not declared; in this dialect the constant is written %s", name, spelling)
	case l.enums[name] != nil:
		l.errorf(pos, "%q is a type, not a value", name)
	case l.process != nil && (name == "_pid" || name == "pid"):
		l.errorf(pos, "%q is not declared; the number of a copy of a process is self", name)
	default:
		l.errorf(pos, "%q is not declared%s", name, suggest(l, name, holder.locals, l.globals))
	}
}
