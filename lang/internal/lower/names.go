package lower

import (
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

type binding struct {
	variable template.Var
	pos      text.Pos
}

type scope map[string]binding

func (l *lowerer) declareGlobals(decls []syntax.Decl) {
	l.globals = scope{}
	// Duplicates are found in source order, but the shared variables are numbered first.
	decls = l.withoutDuplicates(decls)
	for _, shared := range []bool{true, false} {
		for _, d := range decls {
			if d.Shared == shared {
				l.declare(l.globals, d, "")
			}
		}
		if shared {
			l.out.NumShared = len(l.out.Vars)
		}
	}
}

func (l *lowerer) declareLocals(p *procedure) scope {
	locals := scope{}
	for _, d := range l.withoutDuplicates(slices.Concat(p.Params, p.Locals)) {
		p.variables = append(p.variables, l.declare(locals, d, p.Text))
	}
	return locals
}

func (l *lowerer) withoutDuplicates(decls []syntax.Decl) (distinct []syntax.Decl) {
	lines := map[string]int{}
	for _, d := range decls {
		switch line, repeated := lines[d.Text]; {
		case !repeated:
			lines[d.Text] = d.Pos.Line
			distinct = append(distinct, d)
		case d.Bare:
			l.errorf(d.Pos, "%q is already declared on line %d. Straight after the declarations, an unlabelled \"%s = ...;\" "+
				"is one more declaration; give it a label to make it an assignment", d.Text, line, d.Text)
		default:
			l.errorf(d.Pos, "%q is already declared on line %d", d.Text, line)
		}
	}
	return distinct
}

var initialBits = map[template.Op]template.Range{template.False: template.Only(0), template.True: template.Only(1), template.Star: template.Bit.Range}

func (l *lowerer) declare(into scope, d syntax.Decl, procedure string) template.Var {
	name := d.Text
	if _, shadows := l.globals[name]; procedure != "" && (shadows || procedure != "main") {
		name = procedure + "." + name
	}
	if len(l.out.Vars) == syntax.MaxVariables {
		l.errorf(d.Pos, "the program has more than the limit of %d variables", syntax.MaxVariables)
	}
	v := template.Var(len(l.out.Vars))
	l.out.Vars = append(l.out.Vars, template.Variable{Name: name, Declared: d.Text, Procedure: procedure, Type: template.Bit, Init: initialBits[d.Init]})
	into[d.Text] = binding{v, d.Pos}
	return v
}

// usage says what an expression may mention where it stands.
type usage struct {
	passive, primes bool
	// primed is set below a prime.
	primed bool
}

func (b *body) lookUp(name string) (template.Var, bool) {
	found, ok := b.locals[name]
	if !ok {
		found, ok = b.globals[name]
	}
	return found.variable, ok
}

// spelledElsewhere translates the constants of each dialect to the other.
var spelledElsewhere = map[string]string{"true": "T", "false": "F", "T": "true", "F": "false"}

// resolve finds the variable that e reads or names as a target.
func (b *body) resolve(e *syntax.Expr, use usage) (template.Ref, bool) {
	name, passive := e.Name, e.Bracketed
	if base, marked := strings.CutSuffix(name, "$"); marked && base != "" {
		_, baseDeclared := b.lookUp(base)
		_, nameDeclared := b.lookUp(name)
		if baseDeclared && nameDeclared {
			b.errorf(e.Pos, "%q is both a variable and a passive thread's %q; rename one", name, base)
		}
		if !nameDeclared {
			name, passive = base, true
		}
	}
	v, ok := b.lookUp(name)
	switch {
	case !ok && spelledElsewhere[name] != "":
		b.errorf(e.Pos, "%q is not declared; in this dialect the constant is written %s", name, spelledElsewhere[name])
	case !ok:
		b.errorf(e.Pos, "%q is not declared%s", name, suggest(b.lowerer, name, b.locals, b.globals))
	case passive && b.out.IsShared(v):
		b.errorf(e.Pos, "%q is shared, so passive threads have no copy of their own; write %s", name, name)
	case passive && !use.passive && b.dialect == syntax.Broadcast:
		b.errorf(e.Pos, "[%s] is a passive thread's variable, which only a broadcast's value or a constrain clause can read", name)
	case passive && !use.passive:
		b.errorf(e.Pos, "%s$ is a passive thread's variable, which is legal only in a broadcast, constrain, assume or if", name)
	default:
		return template.Ref{Var: v, Passive: passive, Primed: use.primed}, true
	}
	return template.Ref{}, false
}

func (b *body) expr(e *syntax.Expr, use usage) *template.Expr {
	if e.Primed && !use.primes {
		b.errorf(e.Pos, "a primed variable, the value after a step, is legal only in a constrain clause")
	}
	use.primed = use.primed || e.Primed
	b.procedure.size.operators++
	lowered := &template.Expr{Op: e.Op, Args: b.exprs(e.Args, use)}
	if e.Op == template.Read {
		lowered.Ref, _ = b.resolve(e, use)
	}
	return lowered
}

func (b *body) exprs(list []*syntax.Expr, use usage) []*template.Expr {
	lowered := make([]*template.Expr, len(list))
	for i, e := range list {
		lowered[i] = b.expr(e, use)
	}
	return lowered
}

// targets resolves the left side of an assignment or a call. A discarded or faulty target is nil.
func (b *body) targets(s *syntax.Stmt) []*template.Ref {
	refs := make([]*template.Ref, len(s.Targets))
	named := map[template.Ref]bool{}
	for i, target := range s.Targets {
		if _, declared := b.lookUp("_"); target.Name == "_" && b.dialect == syntax.CProver && !declared {
			continue
		}
		ref, ok := b.resolve(target, usage{passive: s.Kind == syntax.Assign})
		if !ok {
			continue
		}
		if named[ref] {
			b.errorf(target.Pos, "%q is assigned twice in one statement", target.Name)
		}
		named[ref], refs[i] = true, &ref
	}
	return refs
}
