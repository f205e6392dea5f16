package cfront

import (
	"cmp"
	"strconv"
	"strings"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// graph is a control-flow graph that grows at its tail. A Branch with one
// successor serves as a label, and is dropped in the end.
type graph struct {
	tail     *ir.Node
	notes    map[*ir.Node]*note
	searched int // see maxSearched
	// atomicOperand is whether the accesses at hand are those of an atomic operation.
	atomicOperand bool
}

// note is what lowering knows about a node.
type note struct {
	serial   int  // nodes are numbered as they are placed; -1 for a label that is not yet
	depth    int  // context.depth
	ordered  bool // it matters whether other operands run before or after
	checked  bool // it follows an assertion
	calls    bool // a call starts here
	copied   bool // for one of the orders of some operands
	pending  bool // a goto whose label has not been seen yet
	section  bool // it begins or ends an atomic section of the user's
	updating bool // context.updating
	declared int  // what it adds to the depth of the sections that the program asked for
	// checks has the assertions that count as checked if the node is reached.
	checks  []ir.Place
	uses    *term.Term // a pointer that is dereferenced or freed here
	begins  *variable  // a local whose life does
	refusal *text.Error
	warning *warning
}

type warning struct{ topic, message string }

type placedWarning struct {
	warning
	place ir.Place
}

func newGraph() graph {
	return graph{tail: &ir.Node{Kind: ir.Branch}, notes: map[*ir.Node]*note{}}
}

func (l *lowerer) newNode(n *ir.Node) *ir.Node {
	if len(l.notes) >= maxNodes {
		panic(fatal{l.place.Errorf("the program has more than %d steps once its calls are inlined", maxNodes)})
	}
	n.Place = l.place
	l.notes[n] = &note{serial: len(l.notes), depth: l.depth, updating: l.updating}
	return n
}

func (l *lowerer) emit(n *ir.Node) *ir.Node {
	if l.pure && n.Kind != ir.Branch {
		l.refuse("a predicate or a static initialiser must have no side effects and no calls")
	}
	l.tail.Next = append(l.tail.Next, l.newNode(n))
	l.notes[n].checked, l.tail = l.tail.Kind == ir.Assert, n
	return n
}

func (l *lowerer) newLabel() *ir.Node {
	label := l.newNode(&ir.Node{Kind: ir.Branch})
	l.notes[label].serial = -1
	return label
}

// startAt continues at a label, which the code before does not run into.
func (l *lowerer) startAt(label *ir.Node) {
	*l.notes[label] = note{serial: len(l.notes) - 1, depth: l.depth, updating: l.updating}
	l.tail = label
}

// arrive continues at a label, which the code before runs into.
func (l *lowerer) arrive(label *ir.Node) {
	l.tail.Next = append(l.tail.Next, label)
	l.startAt(label)
}

func (l *lowerer) jump(label *ir.Node) {
	l.tail.Next = append(l.tail.Next, label)
	l.cut()
}

// cut leaves the tail without a successor, and goes on with unreachable code.
func (l *lowerer) cut() { l.tail = &ir.Node{Kind: ir.Branch} }

// halt stops the thread for good.
func (l *lowerer) halt() {
	l.emit(&ir.Node{Kind: ir.Branch})
	l.cut()
}

func (l *lowerer) step(cond *term.Term, assigns ...ir.Assign) *ir.Node {
	return l.emit(&ir.Node{Kind: ir.Step, Cond: cond, Assigns: assigns})
}

func (l *lowerer) assign(variable, value *term.Term) *ir.Node {
	return l.step(term.True, ir.Assign{Var: variable, Value: value})
}

func (l *lowerer) assume(cond *term.Term) {
	switch cond {
	case term.True:
	case term.False:
		l.halt()
	default:
		l.step(cond)
	}
}

func (l *lowerer) assert(cond *term.Term, message string) *ir.Node {
	n := l.emit(&ir.Node{Kind: ir.Assert, Cond: cond, Message: message, Violation: ir.Assertion})
	l.notes[n].ordered = true
	return n
}

// guard refuses the program if a run can get here with a condition false. The analysis of pointers cannot always tell.
func (l *lowerer) guard(cond *term.Term, message string) {
	switch {
	case cond == term.False:
		l.refuse("%s", message)
	case cond != term.True && !l.pure:
		l.assert(cond, message).Purpose = ir.Guards
	}
}

// check asserts that behaviour is defined, if the user asked for that.
func (l *lowerer) check(kind ir.Violation, cond *term.Term, message string) {
	if cond != term.True && !l.pure && l.options.Checks.has(kind) {
		n := l.assert(cond, message)
		n.Purpose, n.Violation = ir.Checks, kind
	}
}

// fork jumps to one label or the other.
func (l *lowerer) fork(cond *term.Term, yes, no *ir.Node) {
	branch := l.emit(&ir.Node{Kind: ir.Branch})
	for _, arm := range []struct {
		cond  *term.Term
		label *ir.Node
	}{{cond, yes}, {term.Not(cond), no}} {
		l.tail = branch
		if arm.cond != term.False {
			l.assume(arm.cond)
			l.jump(arm.label)
		}
	}
	l.cut()
}

func (l *lowerer) ifElse(cond *term.Term, then, otherwise func()) {
	yes, no, done := l.newLabel(), l.newLabel(), l.newLabel()
	l.fork(cond, yes, no)
	l.startAt(yes)
	then()
	l.jump(done)
	l.startAt(no)
	otherwise()
	l.arrive(done)
}

func nothing() {}

func (l *lowerer) atomically(lower func()) {
	l.notes[l.emit(&ir.Node{Kind: ir.AtomicBegin})].ordered = true
	l.depth++
	lower()
	l.emit(&ir.Node{Kind: ir.AtomicEnd})
	l.depth--
}

// indivisible lowers a call, or the like: other operands run before it or after it.
func (l *lowerer) indivisible(lower func()) {
	start := l.notes[l.emit(&ir.Node{Kind: ir.Branch})]
	start.ordered, start.calls = true, true
	l.depth++
	lower()
	l.depth--
}

// midUpdate lowers what follows the read of an operator such as +=. Another operand's call must wait for it.
func (l *lowerer) midUpdate(lower func()) {
	outer := l.updating
	l.updating = true
	lower()
	l.updating = outer
}

// unbracketed lowers statements from within a full expression, which is not one step across them.
func (l *lowerer) unbracketed(lower func()) {
	if !l.bracketed {
		lower()
		return
	}
	l.closeBracket()
	lower()
	l.openBracket()
}

// openBracket begins the one step that a full expression is under --atomic-statements.
func (l *lowerer) openBracket() {
	l.emit(&ir.Node{Kind: ir.AtomicBegin})
	l.bracketed = true
}

func (l *lowerer) closeBracket() {
	l.emit(&ir.Node{Kind: ir.AtomicEnd})
	l.bracketed = false
}

func (l *lowerer) newVar(prefix string, class ir.Class, sort term.Sort, signed bool) *ir.Var {
	name := prefix + strconv.Itoa(len(l.temps))
	if l.taken[name] > 0 {
		name += "#0" // C's names may hold a $ too
	}
	v := &ir.Var{Term: term.Var(name, sort, signed), Class: class}
	if class != ir.Input {
		v.Init = term.Zero(sort)
	}
	l.temps = append(l.temps, v)
	return v
}

func (l *lowerer) temp(width int, signed bool) *term.Term {
	return l.tempFor("", width, signed)
}

// tempFor returns a temporary that is named after what it holds, since predicates may show it.
func (l *lowerer) tempFor(source string, width int, signed bool) *term.Term {
	source, _, _ = strings.Cut(source, "$")
	return l.newVar(cmp.Or(source, "value")+"$", ir.Local, term.Bits(width), signed).Term
}

// input returns any value, which a trace shows under the label. Only one node may read it.
func (l *lowerer) input(sort term.Sort, signed bool, label string) *term.Term {
	v := l.newVar("$in", ir.Input, sort, signed)
	v.Label = label
	return v.Term
}

// orAny returns a term where a condition holds, and otherwise any value.
func (l *lowerer) orAny(cond, t *term.Term, signed bool, label string) *term.Term {
	if cond == term.True || l.pure {
		return t
	}
	return term.Ite(cond, t, l.input(t.Sort(), signed, label))
}
