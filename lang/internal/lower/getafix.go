package lower

import (
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// This file lowers Getafix's reading. Init and each thread procedure become a process with one copy,
// and each thread's first step waits until init has ended.

// strand is one of those processes.
type strand struct {
	*process
	root *procedure
	role *template.Role
}

func (l *lowerer) lowerGetafix() {
	all := l.declareProcedures()
	roots := l.getafixRoots(all)
	var statements, operators int
	for _, root := range roots {
		if root.state == untouched {
			l.lowerWithCallees(root)
		}
		statements, operators = statements+root.size.statements, operators+root.size.operators
		l.checkSize(statements, operators, root.Pos)
	}
	running := slices.DeleteFunc(slices.Clone(all), func(p *procedure) bool { return p.state == untouched })
	l.refuseForeignToGetafix(running)
	l.announceGetafix(roots, all)
	l.checkUncalled(all)
	if len(l.errors) > 0 {
		return
	}

	threads := l.castStrands(roots)
	l.assignLocals(threads, running)
	var init *strand
	if roots[0].Text == "init" {
		init, threads = threads[0], threads[1:]
	}
	l.lowerAtomicFlag(init, threads)
	if init != nil {
		l.settleOverwritten(init.role.Entry)
		l.awaitInit(init, threads)
	}
	l.out.Entry, l.out.OneStarts = l.out.Roles[0].Entry, false
}

// getafixRoots returns init, if there is one, and then the threads in the order of the file.
func (l *lowerer) getafixRoots(all []*procedure) (roots []*procedure) {
	if init := l.procedures["init"]; init != nil {
		roots = append(roots, init)
	}
	for _, p := range all {
		if syntax.NamesThread(p.Text) {
			roots = append(roots, p)
		}
	}
	switch {
	case len(roots) == 0:
		l.errorf(fileStart, `there is no procedure "init" or "main", and none whose name starts with "thread"`)
	case len(roots) > maxCopies:
		l.errorf(roots[maxCopies].Pos, "the program has more than the limit of %d threads", maxCopies)
	case l.file.AllInMain:
		l.errorf(roots[0].Pos, "this file is read as Getafix's, whose threads are its procedures, so --all-in-main needs --dialect cprover")
	}
	return roots
}

// refuseForeignToGetafix refuses what only makes sense if threads are alike.
func (l *lowerer) refuseForeignToGetafix(running []*procedure) {
	const advice = "this file is read as Getafix's, which has no %s; --dialect cprover runs main alone"
	for _, p := range running {
		for _, n := range p.nodes {
			switch {
			case n.Kind == template.Spawn:
				l.errorf(n.Pos, advice, "start_thread")
			case n.Broadcasts() || n.Cond.ReadsPassive():
				l.errorf(n.Pos, advice, "passive threads' variables")
			}
		}
	}
}

// announceGetafix says how the file is read, and warns of each procedure that its author may have meant otherwise.
func (l *lowerer) announceGetafix(roots, all []*procedure) {
	if len(roots) == 0 {
		return
	}
	l.warnf(roots[0].Pos, "this file is read as Getafix's: %s; -n is ignored, and --dialect chooses another reading", schedule(roots))
	for _, p := range all {
		switch {
		case p.state == untouched:
			l.warnf(p.Pos, `%s never runs: no thread calls it, and its name does not start with "thread"`, p.Text)
		case p.called && (p.Text == "init" || syntax.NamesThread(p.Text)):
			l.warnf(p.Pos, "%s runs as a thread of its own, besides where it is called", p.Text)
		}
	}
	if init := l.procedures["init"]; init != nil {
		for _, n := range init.nodes {
			if slices.Contains(n.Labels, "endinit") && n.Next[0] != fallsOff {
				l.warnf(n.Pos, "the threads start when init has ended, and not at the label endinit")
			}
		}
	}
}

// schedule says what runs, as in "init runs first, and then main and thread1 run once each".
func schedule(roots []*procedure) string {
	const mostNamed = 6
	first := ""
	if len(roots) > 1 && roots[0].Text == "init" {
		first, roots = "init runs first, and then ", roots[1:]
	}
	var names []string
	for _, root := range roots {
		names = append(names, root.Text)
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed-1], text.Count(len(names)-mostNamed+1, "other"))
	}
	last := len(names) - 1
	if last == 0 {
		return first + names[0] + " runs alone"
	}
	return first + strings.Join(names[:last], ", ") + " and " + names[last] + " run once each"
}

// castStrands inlines each root as a role.
func (l *lowerer) castStrands(roots []*procedure) (strands []*strand) {
	l.out.Roles = make([]template.Role, len(roots))
	for i, root := range roots {
		p := &process{Process: &syntax.Process{Name: root.Name}, id: template.ProcessID(i + 1)}
		p.stmts.from = template.PC(len(l.out.Stmts))
		l.out.Roles[i] = template.Role{Process: p.id, Name: root.Text, Copies: 1, Entry: l.inline(root, nil, template.End)}
		p.stmts.to = template.PC(len(l.out.Stmts))
		strands = append(strands, &strand{p, root, &l.out.Roles[i]})
	}
	return strands
}

// assignLocals gives a procedure's variables to the one thread that can run it, if there is just one.
// Those of a thread's own procedure then go by their plain names, as in a process.
func (l *lowerer) assignLocals(strands []*strand, running []*procedure) {
	owners := map[string]template.ProcessID{}
	for _, s := range strands {
		for pc := s.stmts.from; pc < s.stmts.to; pc++ {
			name, owner := l.out.Stmts[pc].Procedure, s.id
			if earlier, known := owners[name]; known && earlier != owner {
				owner = template.Everyone
			}
			owners[name] = owner
		}
		if !s.root.called {
			owners[s.Text] = s.id
		}
	}
	for _, p := range running {
		for _, v := range p.variables {
			variable := &l.out.Vars[v]
			variable.Process, variable.Name = owners[p.Text], p.Text+"."+variable.Declared
			if !p.called {
				variable.Procedure = ""
			}
			if !p.called && l.globals[variable.Declared] == nil {
				variable.Name = variable.Declared
			}
		}
	}
}

// awaitInit puts a step before each thread that waits until init has ended.
func (l *lowerer) awaitInit(init *strand, threads []*strand) {
	if init.role.Entry == template.End {
		return
	}
	running := &template.Expr{Op: template.At, Ref: template.Ref{Passive: true}}
	ended := l.build.Not(l.build.Some(running))
	for _, t := range threads {
		if t.role.Entry != template.End {
			t.role.Entry = l.add(t.step(template.Assume, t.root.Begin, "begin", t.role.Entry), ended)
			l.out.Regions = []template.Region{{Name: init.Text, Process: init.id, Stmts: l.statementsOf([]span{init.stmts})}}
		}
	}
}

// step returns a statement that the source only implies.
func (s *strand) step(kind template.Kind, pos text.Pos, shown string, next ...template.PC) template.Stmt {
	return template.Stmt{Kind: kind, Next: next, Pos: pos, Text: shown, Procedure: s.Text}
}

// add appends a statement with its condition, which may be nil.
func (l *lowerer) add(s template.Stmt, cond *template.Expr) template.PC {
	s.Cond = cond
	l.out.Stmts = append(l.out.Stmts, s)
	return template.PC(len(l.out.Stmts) - 1)
}

// settleOverwritten gives one initial value to each shared variable that init's first, straight stretch assigns unread.
// No run can tell, and a search of concrete states is spared every combination of them.
func (l *lowerer) settleOverwritten(entry template.PC) {
	read, passed := map[template.Var]bool{}, map[template.PC]bool{}
	for pc := entry; pc != template.End && !passed[pc] && len(l.out.Stmts[pc].Next) == 1; pc = l.out.Stmts[pc].Next[0] {
		s := &l.out.Stmts[pc]
		passed[pc] = true
		s.Exprs(func(e *template.Expr) { e.Reads(func(ref template.Ref) { read[ref.Var] = true }) })
		for _, a := range s.Assignments {
			if v := a.Target.Var; l.out.IsShared(v) && !read[v] {
				l.out.Vars[v].Init = template.Only(l.out.Vars[v].Init.Min)
			}
		}
	}
}
