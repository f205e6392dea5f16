package lower

import (
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// place is a name as it is read or assigned, once a macro's arguments stand for its parameters.
type place struct {
	pos     text.Pos
	name    string
	passive bool
	// index is nil if there is none. Its names belong to indexFrame.
	index      *syntax.Expr
	indexFrame *frame
	// loop is set if the name is the variable of a for or a quantifier.
	loop *frame
}

// locate follows a Read through the arguments of macros.
func (l *lowerer) locate(e *syntax.Expr, use usage) (p place, ok bool) {
	for f := use.frame; ; l.build.Work++ {
		p.pos, p.name, p.passive = e.Pos, e.Name, p.passive || e.Bracketed
		if e.Args != nil && p.index != nil {
			l.errorf(e.Pos, "this cell of %q is no array, so it takes no index", e.Name)
			return p, false
		}
		if e.Args != nil {
			p.index, p.indexFrame = e.Args[0], f
		}
		loop, arg := l.bound(e.Name, f)
		if arg == nil {
			p.loop = loop
			return l.withoutDollar(p, use), true
		}
		if arg.expr.Kind != syntax.Read || arg.expr.Primed {
			l.errorf(arg.expr.Pos, "the macro uses %q as a variable on line %d, so this argument must be one", e.Name, e.Pos.Line)
			return p, false
		}
		e, f = arg.expr, arg.frame
	}
}

// withoutDollar reads the CPROVER dialect's "b$" as [b], unless it is a variable itself.
func (l *lowerer) withoutDollar(p place, use usage) place {
	base, marked := strings.CutSuffix(p.name, "$")
	switch {
	case !marked || base == "":
	case l.lookUp(p.name, use.own) == nil:
		p.name, p.passive = base, true
	case l.lookUp(base, use.own) != nil:
		l.errorf(p.pos, "%q is both a variable and a passive thread's %q; rename one", p.name, base)
	}
	return p
}

// find returns what a place names, or nil. In an invariant's count, it makes a plain local the counted thread's.
func (l *lowerer) find(p *place, use usage) *binding {
	implicit := use.counted && use.setting == inInvariant
	holder := use.own
	if p.passive || implicit {
		holder = use.other
	}
	found := l.lookUp(p.name, holder)
	switch ofProcess := l.owners[p.name] != nil; {
	case p.loop != nil:
		return &binding{Name: syntax.Name{Text: p.name}, typ: integer, number: p.loop.number}
	case found == nil && p.name == "self" && l.file.Dialect == syntax.Broadcast:
		return l.self(p.pos)
	case use.constant != "" && (ofProcess || found != nil && found.decl != nil):
		l.errorf(p.pos, "%s must be constant, but %q is a variable", use.constant, p.name)
	case p.passive && !use.passive && (ofProcess || found != nil && isLocal(found)):
		l.misplacedPassive(p, use)
	case p.passive && ofProcess && use.setting == inConstraint:
		l.errorf(p.pos, "a constrain clause can read [%s] only if every thread has it; declare it outside the processes", p.name)
	case use.setting == inInvariant && !use.counted && (ofProcess || found != nil && isLocal(found)):
		l.errorf(p.pos, "each thread has its own %q, so an invariant can read it only in a count", p.name)
	case found == nil && ofProcess && holder.open:
		holder.wanted[p.name] = true
	case found == nil:
		l.undeclared(p.name, p.pos, holder)
	case found.decl == nil && !l.declaredBefore(found.Name, p.pos):
	case found.pending:
		l.errorf(p.pos, "%q is used in its own declaration", p.name)
	default:
		p.passive = p.passive || implicit && isLocal(found)
		return found
	}
	return nil
}

func isLocal(b *binding) bool { return b.decl != nil && !b.decl.Shared }

func (l *lowerer) misplacedPassive(p *place, use usage) {
	switch {
	case l.file.Dialect == syntax.CProver:
		l.errorf(p.pos, "%s$ is a passive thread's variable, which is legal only in a broadcast, constrain, assume or if", p.name)
	case use.setting == inStatement:
		l.errorf(p.pos, "[%s] is a passive thread's variable, which only a broadcast's value, a count or a constrain clause can read", p.name)
	default:
		l.errorf(p.pos, "in a property, [%s] is legal only in a count", p.name)
	}
}

// fits checks that the brackets and the index of a place suit what it names.
func (l *lowerer) fits(p place, b *binding) bool {
	switch {
	case b == nil || b.typ == nil:
	case p.passive && b.decl == nil:
		l.errorf(p.pos, "%q is no variable, so passive threads have no copy of their own; write %s", p.name, p.name)
	case p.passive && b.decl.Shared:
		l.errorf(p.pos, "%q is shared, so passive threads have no copy of their own; write %s", p.name, p.name)
	case p.index != nil && b.length == 0:
		l.errorf(p.pos, "%q is no array, so it takes no index", p.name)
	case p.index == nil && b.length > 0:
		l.errorf(p.pos, "%q is an array; name one of its cells, as in %s[0]", p.name, p.name)
	default:
		return true
	}
	return false
}

// indexOf lowers the index of a place, without yet checking its bounds. With no index it is 0.
func (l *lowerer) indexOf(p place, use usage) value {
	if p.index == nil {
		return firstCell
	}
	use.frame = p.indexFrame
	return l.integer(p.index, use, "an index")
}

var firstCell = number(0, integer)

func (l *lowerer) withinArray(index term.Outcome, array *binding) term.Outcome {
	if array.length == 0 {
		return index
	}
	return l.build.Within(index, template.Range{Max: template.Value(array.length - 1)}, "the index of "+array.Text)
}

func (l *lowerer) read(e *syntax.Expr, use usage) value {
	if !e.Bracketed && e.Args == nil {
		if _, arg := l.bound(e.Name, use.frame); arg != nil {
			use.frame = arg.frame
			return l.expr(arg.expr, use)
		}
	}
	p, ok := l.locate(e, use)
	if !ok {
		return value{}
	}
	found, index := l.find(&p, use), l.indexOf(p, use)
	if !l.fits(p, found) || index.faulty() {
		return value{}
	}
	if found.decl == nil {
		return number(found.number, found.typ)
	}
	found.read = true
	if use.counted && use.setting == inProgress && isLocal(found) && !p.passive {
		l.warnf(p.pos, "%s is the variable of the thread that must make progress; that of the counted thread is [%s]", p.name, p.name)
	}
	ref := template.Ref{Var: found.first, Passive: p.passive, Primed: use.primed}
	if found.length == 0 {
		return value{term.Sure(l.build.Read(ref)), found.typ}
	}
	return value{l.build.Index(ref, found.length, l.withinArray(index.Outcome, found)), found.typ}
}
