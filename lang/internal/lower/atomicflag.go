package lower

import (
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// atomicFlag lowers Getafix's shared variable "atomic": threads take turns only while it is 0.
// The stretch for which it is 1 becomes an atomic section, which the engines take as one move.
type atomicFlag struct {
	*lowerer
	variable template.Var
	// needed is whether anything reads its value. If not, the sections say it all, and the variable is dropped.
	needed bool
}

// flagValue is what a statement, or a path, does to the flag. The values combine as a set.
type flagValue uint8

const (
	unassigned flagValue = 1 << iota
	cleared
	set
	computed
)

func (l *lowerer) lowerAtomicFlag(init *strand, threads []*strand) {
	declared := l.globals["atomic"]
	if declared == nil || !declared.decl.Shared {
		return
	}
	f := &atomicFlag{lowerer: l, variable: declared.first, needed: declared.read}
	startsSet := f.maySurvive(init, declared.Pos)
	var all flagValue
	holders := map[*strand]bool{}
	for _, t := range threads {
		atEnd := f.atEnd(t)
		if atEnd&(set|computed) != 0 {
			l.warnf(t.root.End, "%s may end with atomic set, and then no other thread runs again", t.Text)
		}
		for pc := t.stmts.from; pc < t.stmts.to; pc++ {
			all |= f.effect(&l.out.Stmts[pc])
		}
		holders[t] = atEnd&(set|computed) != 0 || startsSet && atEnd&unassigned != 0
		f.needed = f.needed || holders[t]
	}
	f.needed = f.needed || startsSet || all&computed != 0
	for _, t := range threads {
		if startsSet || all&^unassigned != 0 {
			f.refuseSections(t)
		}
		if holders[t] {
			f.holdForEver(t)
		}
		for pc := t.stmts.from; pc < t.stmts.to; pc++ {
			f.bracket(t, pc)
		}
		if startsSet && t.role.Entry != template.End {
			t.role.Entry = l.add(t.step(template.AtomicBegin, t.root.Begin, "atomic_begin", f.endUnlessSet(t, t.root.Begin, t.role.Entry)), nil)
		}
	}
	if !f.needed {
		l.dropShared(f.variable)
	}
}

func (f *atomicFlag) effect(s *template.Stmt) flagValue {
	index := slices.IndexFunc(s.Assignments, func(a template.Assignment) bool { return a.Target.Var == f.variable })
	switch {
	case index < 0:
		return unassigned
	case s.Assignments[index].Value.Op == template.False:
		return cleared
	case s.Assignments[index].Value.Op == template.True:
		return set
	}
	return computed
}

// atEnd returns what the ways through a strand last do to the flag.
func (f *atomicFlag) atEnd(t *strand) flagValue {
	type visit struct {
		pc   template.PC
		last flagValue
	}
	seen := map[template.PC]flagValue{}
	for open := []visit{{t.role.Entry, unassigned}}; len(open) > 0; {
		v := open[len(open)-1]
		open = open[:len(open)-1]
		known := seen[v.pc]&v.last != 0
		seen[v.pc] |= v.last
		if known || v.pc == template.End {
			continue
		}
		s := &f.out.Stmts[v.pc]
		if effect := f.effect(s); effect != unassigned {
			v.last = effect
		}
		for _, next := range successors(s) {
			open = append(open, visit{next, v.last})
		}
	}
	return seen[template.End]
}

// maySurvive reports whether the flag may be 1 when the threads start. Whichever moves first then runs alone.
func (f *atomicFlag) maySurvive(init *strand, declaration text.Pos) bool {
	const warning = "atomic may be set when the threads start, and then the first to move runs alone until it clears it"
	atEnd, initial := unassigned, &f.out.Vars[f.variable].Init
	if init != nil {
		atEnd = f.atEnd(init)
	}
	if initial.Size() > 1 && !f.needed { // a start at 1 would only lose runs
		*initial = template.Only(0)
	}
	switch {
	case atEnd&(set|computed) != 0:
		f.warnf(init.root.End, warning)
	case atEnd&unassigned == 0 || initial.Max == 0:
		return false
	case initial.Min == 1:
		f.warnf(declaration, warning)
	}
	return true
}

func (f *atomicFlag) refuseSections(t *strand) {
	for _, s := range f.out.Stmts[t.stmts.from:t.stmts.to] {
		if s.Kind == template.AtomicBegin || s.Kind == template.AtomicEnd {
			f.errorf(s.Pos, "this file is read as Getafix's and uses the variable atomic, so it cannot have atomic_begin or atomic_end too")
		}
	}
}

// holdForEver keeps a thread from ending while the flag is set, since its end would end the section.
func (f *atomicFlag) holdForEver(t *strand) {
	last := f.add(t.step(template.Assume, t.root.End, "end", template.End), f.build.Not(f.value()))
	for _, s := range f.out.Stmts[t.stmts.from:t.stmts.to] {
		for i, next := range s.Next {
			if next == template.End {
				s.Next[i] = last
			}
		}
	}
}

// bracket starts a section before an assignment that may set the flag, and ends it after one that may clear it.
func (f *atomicFlag) bracket(t *strand, pc template.PC) {
	s := f.out.Stmts[pc]
	effect := f.effect(&s)
	switch alone := !f.needed && len(s.Assignments) == 1 && s.Cond == nil; {
	case effect == unassigned:
	case alone && effect == set:
		s.Kind = template.AtomicBegin
	case alone && effect == cleared:
		s.Kind = template.AtomicEnd
	case effect == cleared:
		s.Next[0] = f.add(t.step(template.AtomicEnd, s.Pos, "atomic_end", s.Next[0]), nil)
	default:
		if effect == computed {
			s.Next[0] = f.endUnlessSet(t, s.Pos, s.Next[0])
		}
		s = t.step(template.AtomicBegin, s.Pos, "atomic_begin", f.add(s, s.Cond))
	}
	f.out.Stmts[pc] = s
}

func (f *atomicFlag) endUnlessSet(t *strand, pos text.Pos, next template.PC) template.PC {
	end := f.add(t.step(template.AtomicEnd, pos, "atomic_end", next), nil)
	return f.add(t.step(template.Branch, pos, "if atomic", next, end), f.value())
}

func (f *atomicFlag) value() *template.Expr { return f.build.Read(template.Ref{Var: f.variable}) }

// dropShared takes a shared variable that nothing reads out of the finished statements.
func (l *lowerer) dropShared(dropped template.Var) {
	l.out.Vars, l.out.NumShared = slices.Delete(l.out.Vars, int(dropped), int(dropped)+1), l.out.NumShared-1
	renumber := func(ref *template.Ref) {
		if ref.Var > dropped {
			ref.Var--
		}
	}
	done := map[*template.Expr]bool{}
	visit := func(e *template.Expr) {
		if e.Op == template.Read && !done[e] {
			done[e] = true
			renumber(&e.Ref)
		}
	}
	for pc := range l.out.Stmts {
		s := &l.out.Stmts[pc]
		// The copies of a procedure share their lists.
		s.Assignments = slices.DeleteFunc(slices.Clone(s.Assignments), func(a template.Assignment) bool { return a.Target.Var == dropped })
		for i := range s.Assignments {
			renumber(&s.Assignments[i].Target)
		}
		if s.Kind == template.Assign && len(s.Assignments) == 0 && s.Cond == nil {
			s.Kind = template.Skip
		}
		s.Exprs(func(e *template.Expr) { e.Walk(visit) })
	}
}
