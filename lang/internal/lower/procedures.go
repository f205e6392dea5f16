package lower

import (
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// fallsOff is the successor of a procedure's last statement, until inlining knows the caller.
const fallsOff = template.End - 1

type progress uint8

const (
	untouched progress = iota
	lowering
	lowered
)

// procedure is a procedure lowered once, to be copied to each call.
// Without recursion a thread has one activation at most, so the copies share their variables.
type procedure struct {
	*syntax.Procedure
	state progress
	// called is whether a procedure that runs has a call of this one.
	called bool
	// variables has the parameters, then the locals.
	variables []template.Var
	nodes     []*node
	entry     template.PC
	// The statements and operators include the inlined callees once the procedure is lowered.
	size struct{ statements, operators, returns int }
}

// node is a statement of a procedure.
type node struct {
	template.Stmt
	call *call
	// returns marks a return. Missing results take any value.
	returns bool
	results []*template.Expr
}

type call struct {
	callee *procedure
	args   []*template.Expr
	// targets receive the results, subject to the caller's enforced condition.
	targets  []*template.Ref
	enforced *template.Expr
	// enforcedSize is paid at each of the callee's returns.
	enforcedSize int
}

// checkUncalled checks the procedures that never run, and drops their variables.
func (l *lowerer) checkUncalled(all []*procedure) {
	used := len(l.out.Vars)
	for _, p := range all {
		if p.state == untouched {
			l.lowerProcedure(p)
			l.out.Vars = l.out.Vars[:used]
		}
	}
}

func (l *lowerer) declareProcedures() (all []*procedure) {
	l.procedures = map[string]*procedure{}
	for _, tree := range l.file.Procedures {
		p := &procedure{Procedure: tree}
		all = append(all, p)
		if earlier := l.procedures[tree.Text]; earlier != nil {
			l.errorf(tree.Pos, "procedure %q is already defined on line %d", tree.Text, earlier.Pos.Line)
		} else {
			l.procedures[tree.Text] = p
		}
	}
	return all
}

func (l *lowerer) lowerProcedure(p *procedure) {
	p.state = lowering
	variables := bindingsOf(slices.Concat(p.Params, p.Locals))
	own := &thread{locals: l.scopeOf(variables)}
	for _, v := range variables {
		l.declare(v, usage{own: own, other: own}, template.Variable{Procedure: p.Text})
		p.variables = append(p.variables, v.first)
	}
	l.lowerBody(p, own)
}

func (b *body) callProcedure(s *syntax.Stmt) {
	n := b.emit(s, template.Skip)
	c := &call{
		callee: b.procedures[s.Name.Text], args: b.conditions(s.Values),
		targets: b.resultTargets(s), enforced: b.enforced, enforcedSize: b.enforcedSize,
	}
	switch name := s.Name; {
	case c.callee == nil:
		b.errorf(name.Pos, "there is no procedure %q%s", name.Text, suggest(b.lowerer, name.Text, b.procedures))
	case len(c.args) != len(c.callee.Params):
		b.errorf(name.Pos, "%q takes %s, not %d", name.Text, text.Count(len(c.callee.Params), "argument"), len(c.args))
	case len(c.targets) > 0 && len(c.targets) != c.callee.Results:
		b.errorf(s.Pos, "%q returns %s, not %d", name.Text, text.Count(c.callee.Results, "value"), len(c.targets))
	default:
		n.call = c
	}
}

// resultTargets resolves the left side of a call. A discarded or faulty target is nil.
func (b *body) resultTargets(s *syntax.Stmt) []*template.Ref {
	refs := make([]*template.Ref, len(s.Targets))
	named := map[*binding]bool{}
	for i, target := range s.Targets {
		if b.discards(target) {
			continue
		}
		p, _ := b.locate(target, b.use)
		if found := b.find(&p, b.use); b.fits(p, found) {
			if named[found] {
				b.assignedTwice(p)
			}
			named[found], refs[i] = true, &template.Ref{Var: found.first}
		}
	}
	return refs
}

func (b *body) returnFrom(s *syntax.Stmt) {
	if p := b.procedure; len(s.Values) > 0 && len(s.Values) != p.Results {
		b.errorf(s.Pos, "%q returns %s, not %d", p.Text, text.Count(p.Results, "value"), len(s.Values))
	}
	n := b.emit(s, template.Skip)
	n.returns, n.results = true, b.conditions(s.Values)
	b.connect(fallsOff)
}

// lowerWithCallees lowers all that p can call, and refuses recursion and too large an inlining before any copy is made.
func (l *lowerer) lowerWithCallees(p *procedure) {
	l.lowerProcedure(p)
	p.size.statements = len(p.nodes)
	p.size.operators += len(p.variables)
	l.checkSize(p.size.statements, p.size.operators, p.Pos)
	for _, n := range p.nodes {
		if n.returns && p.Results > 0 {
			p.size.returns++
		}
		if n.call == nil {
			continue
		}
		callee := n.call.callee
		callee.called = true
		if callee.state == untouched {
			l.lowerWithCallees(callee)
		}
		if callee.state == lowering {
			l.errorf(n.Pos, "recursion is not supported: this call leads back to %q", callee.Text)
			continue
		}
		p.size.statements += callee.size.statements
		p.size.operators += callee.size.operators + callee.size.returns*(n.call.enforcedSize+len(n.call.targets))
		l.checkSize(p.size.statements, p.size.operators, n.Pos)
	}
	p.state = lowered
}

func (l *lowerer) checkSize(statements, operators int, pos text.Pos) {
	switch {
	case len(l.errors) > 0: // the sizes no longer matter
	case statements > syntax.MaxStatements:
		l.errorf(pos, "after inlining, the program has more than the limit of %d statements", syntax.MaxStatements)
	case operators > MaxOperators:
		l.errorf(pos, "after inlining, the program has more than the limit of %d operators", MaxOperators)
	}
}

// inline appends a copy of p for a call, which is nil for main, and returns its entry.
func (l *lowerer) inline(p *procedure, from *call, continuation template.PC) template.PC {
	base := template.PC(len(l.out.Stmts))
	place := func(pc template.PC) template.PC {
		switch pc {
		case template.End:
			return pc
		case fallsOff:
			return continuation
		}
		return base + pc
	}
	for _, n := range p.nodes {
		s := n.Stmt
		s.Next, s.Child = slices.Clone(s.Next), place(s.Child)
		for i, pc := range s.Next {
			s.Next[i] = place(pc)
		}
		if n.call != nil {
			l.enter(&s, n.call)
		} else if n.returns && from != nil && len(from.targets) > 0 {
			leave(&s, n.results, from)
		}
		s.PassiveCond = s.Cond.ReadsPassive()
		l.out.Stmts = append(l.out.Stmts, s)
	}
	for i, n := range p.nodes {
		if n.call != nil {
			next := l.out.Stmts[int(base)+i].Next
			next[0] = l.inline(n.call.callee, n.call, next[0])
		}
	}
	return place(p.entry)
}

// enter makes s pass the arguments and give the callee's locals their initial values.
func (l *lowerer) enter(s *template.Stmt, c *call) {
	for i, v := range c.callee.variables {
		value := l.out.Vars[v].InitExpr()
		if i < len(c.args) {
			value = c.args[i]
		}
		s.Kind, s.Assignments = template.Assign, append(s.Assignments, template.Assignment{Target: template.Ref{Var: v}, Value: value})
	}
}

// leave makes s assign the results to the caller's targets.
func leave(s *template.Stmt, results []*template.Expr, c *call) {
	s.Kind, s.Cond = template.Assign, c.enforced
	for i, target := range c.targets {
		value := template.Apply(template.Star)
		if len(results) > 0 {
			value = results[i]
		}
		if target != nil {
			s.Assignments = append(s.Assignments, template.Assignment{Target: *target, Value: value})
		}
	}
}
