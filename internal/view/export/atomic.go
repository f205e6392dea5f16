package export

import (
	"errors"
	"fmt"
	"slices"

	"bboom/internal/core/template"
)

// guardAtomicSections is for the sections that take several steps. It keeps a thread out of one that it can neither get through
// nor fail in, and inside one, from the choices that lead nowhere. No other thread can move meanwhile, so no failure is lost,
// and the other tool is spared the dead ends. The warnings name a section that was too large for this.
func guardAtomicSections(t *template.Template, byStatement [][]*transition, begins []template.PC) (warnings []string) {
	const sectionWork, totalWork = 400_000, 20_000_000
	// These are guarded already, or are also run outside a section, where a thread may wait.
	leftAlone := outsideSections(t)
	work := 0
	for _, pc := range begins {
		s := &section{byStatement: byStatement, begin: pc, workLeft: min(sectionWork, totalWork-work)}
		work += s.workLeft
		if s.guard(leftAlone) != nil && len(warnings) == 0 {
			warnings = append(warnings, fmt.Sprintf("the atomic section of line %d is too large to look through, "+
				"so a thread may enter it and block; no verdict changes, but it can look like a deadlock", t.Stmts[pc].Pos.Line))
		}
		work -= s.workLeft
	}
	return warnings
}

// outsideSections marks the statements that a thread may reach while it is in no atomic section.
func outsideSections(t *template.Template) []bool {
	outside, queue := make([]bool, len(t.Stmts)), []template.PC{}
	for _, role := range t.Cast() {
		queue = append(queue, role.Entry)
	}
	for _, s := range t.Stmts {
		switch s.Kind {
		case template.AtomicEnd:
			queue = append(queue, s.Next...)
		case template.Spawn:
			queue = append(queue, s.Child)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if pc := queue[0]; pc != template.End && !outside[pc] {
			outside[pc] = true
			if t.Stmts[pc].Kind != template.AtomicBegin {
				queue = append(queue, t.Stmts[pc].Next...)
			}
		}
	}
	return outside
}

// section is what a thread can run from one AtomicBegin until it leaves.
type section struct {
	byStatement [][]*transition
	begin       template.PC
	workLeft    int
}

var errTooLarge = errors.New("too large")

// spend panics with errTooLarge, which is how a computation on BDDs is abandoned.
func (s *section) spend(work int) {
	s.workLeft -= work
	if s.workLeft < 0 {
		panic(errTooLarge)
	}
}

func (tr *transition) leavesSection() bool {
	return tr.to == template.End || tr.Kind == template.AtomicEnd
}

// transitions lists the section's, from its start on.
func (s *section) transitions() []*transition {
	all, seen := slices.Clone(s.byStatement[s.begin]), map[template.PC]bool{s.begin: true}
	for i := 0; i < len(all); i++ {
		s.spend(1)
		if tr := all[i]; !tr.leavesSection() && !seen[tr.to] {
			seen[tr.to], all = true, append(all, s.byStatement[tr.to]...)
		}
	}
	return all
}

func (s *section) guard(leftAlone []bool) (err error) {
	defer func() {
		if fault := recover(); fault == errTooLarge { //nolint:errorlint // it is a panic's value
			err = errTooLarge
		} else if fault != nil {
			panic(fault)
		}
	}()
	all := s.transitions()
	if !mayBlock(all) || !isBoolean(all) {
		return nil
	}
	ways := newWaysOut(all, s.spend)
	for _, tr := range all {
		entering := tr.from == s.begin
		if !entering && (leftAlone[tr.from] || tr.Kind == template.AtomicBegin) || len(tr.assertions) > 0 {
			continue
		}
		onActive, onPassive := ways.conditions(tr, entering)
		guarded := *tr
		guarded.active, guarded.passive = tr.active.requiring(onActive), tr.passive.requiring(onPassive)
		if slices.Contains(guarded.formulas(), oversized) {
			return errTooLarge
		}
		*tr = guarded
	}
	for _, tr := range all {
		leftAlone[tr.from] = true
	}
	return nil
}

// mayBlock reports whether a section has a condition to wait for or, since a loop needs a step backwards, may have a loop.
func mayBlock(all []*transition) bool {
	return slices.ContainsFunc(all, func(tr *transition) bool {
		waits := tr.Kind != template.Branch && tr.active.guard != always || tr.asksPassive()
		return waits || tr.to <= tr.from && !tr.leavesSection()
	})
}

// isBoolean reports whether a section has nothing but Boolean variables, which is all that waysOut knows.
func isBoolean(all []*transition) bool {
	return !slices.ContainsFunc(all, func(tr *transition) bool {
		return slices.ContainsFunc(tr.formulas(), func(f *formula) bool {
			return f.has(func(part *formula) bool { return part.numeric || part.op == template.At })
		})
	})
}

// requiring returns a copy of an effect with one more condition, which may read its choices.
func (e effect) requiring(cond *formula) effect {
	if cond != always {
		e.choices = slices.Clone(e.choices)
		e.constrain(and(e.guard, cond))
	}
	return e
}
