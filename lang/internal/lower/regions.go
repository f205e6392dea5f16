package lower

import (
	"cmp"
	"slices"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// span is the statements from one up to, but not including, another.
type span struct{ from, to template.PC }

// region is a label that "at" names, or a process.
type region struct {
	label   syntax.Name
	process *process
}

type regionKey struct {
	label   string
	process *process
}

// regions gathers what At needs, since a label may be named before it is met.
type regions struct {
	// covered has the statements under each label of an extended file.
	covered map[string][]span
	named   []region
	numbers map[regionKey]template.Value
}

// cover notes a labelled statement.
func (l *lowerer) cover(labels []string, statements span) {
	if !l.file.Extended {
		l.out.Labels = append(l.out.Labels, labels...)
		return
	}
	if l.covered == nil {
		l.covered = map[string][]span{}
	}
	for _, label := range labels {
		spans, known := l.covered[label]
		if !known {
			l.out.Labels = append(l.out.Labels, label)
		}
		if !l.dry {
			spans = append(spans, statements)
		}
		l.covered[label] = spans
	}
}

func (l *lowerer) atRegion(r region, passive bool) *template.Expr {
	if l.numbers == nil {
		l.numbers = map[regionKey]template.Value{}
	}
	key := regionKey{r.label.Text, r.process}
	if _, known := l.numbers[key]; !known {
		l.numbers[key], l.named = template.Value(len(l.named)), append(l.named, r)
	}
	return &template.Expr{Op: template.At, Ref: template.Ref{Passive: passive}, Number: l.numbers[key]}
}

func (l *lowerer) atLabel(label syntax.Name, passive bool) *template.Expr {
	return l.atRegion(region{label: label}, passive)
}

// passiveIn says that the passive thread belongs to a process, which is nil for any.
func (l *lowerer) passiveIn(p *process) *template.Expr {
	if p == nil || len(l.processes) == 1 {
		return term.True
	}
	return l.atRegion(region{process: p}, true)
}

// fillRegions checks the labels that "at" names, and gives the template the regions that folding has left in use.
func (l *lowerer) fillRegions() {
	for _, r := range l.named {
		if _, known := l.covered[r.label.Text]; r.process == nil && !known {
			l.errorf(r.label.Pos, "there is no label %q%s", r.label.Text, suggest(l, r.label.Text, l.covered))
		}
	}
	if !l.file.Extended || l.exhausted(fileStart) || len(l.errors) > 0 {
		return
	}
	for _, label := range l.out.Labels {
		if slices.ContainsFunc(l.covered[label], func(s span) bool { return s.from == s.to }) {
			l.out.Stepless = append(l.out.Stepless, label)
		}
	}
	if l.named == nil {
		return
	}
	filled := make([]template.Region, len(l.named))
	reached := l.reachOf(nil)
	for i, r := range l.named {
		if r.process != nil {
			filled[i] = template.Region{Name: r.process.Text, Process: r.process.id, Stmts: l.statementsOf([]span{r.process.stmts})}
			continue
		}
		filled[i] = template.Region{Name: r.label.Text, Stmts: l.statementsOf(l.covered[r.label.Text])}
		if !slices.ContainsFunc(filled[i].Stmts, reached.stands) {
			l.warnf(r.label.Pos, "no thread is ever at %s: that statement is never reached, takes no step, "+
				"is inside an atomic section or starts a branch of an either", r.label.Text)
		}
	}
	l.keepUsed(filled)
}

func (l *lowerer) statementsOf(spans []span) (stmts []template.PC) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	var next template.PC
	for _, s := range spans {
		for next = max(next, s.from); next < s.to && l.build.Work <= MaxOperators; next++ {
			stmts = append(stmts, next)
			l.build.Work++
		}
	}
	return stmts
}

// keepUsed numbers anew the regions that the template mentions.
func (l *lowerer) keepUsed(all []template.Region) {
	numbers, done := map[template.Value]template.Value{}, map[*template.Expr]bool{}
	renumber := func(e *template.Expr) {
		if e.Op != template.At || done[e] {
			return
		}
		if _, kept := numbers[e.Number]; !kept {
			numbers[e.Number], l.out.Regions = template.Value(len(l.out.Regions)), append(l.out.Regions, all[e.Number])
		}
		e.Number, done[e] = numbers[e.Number], true
	}
	visit := func(e *template.Expr) { e.Walk(renumber) }
	visitFaults := func(faults []template.Fault) {
		for _, fault := range faults {
			visit(fault.When)
			visit(fault.Culprit)
		}
	}
	for _, s := range l.out.Stmts {
		s.Exprs(visit)
		visitFaults(s.Faults)
	}
	for _, invariant := range l.out.Invariants {
		visit(invariant.Holds)
		visitFaults(invariant.Faults)
	}
	for _, p := range l.out.Progress {
		visit(p.From)
		visit(p.To)
	}
}
