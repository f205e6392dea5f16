package lower

import (
	"maps"
	"slices"
	"strings"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// forProcesses lowers text that speaks of a thread of any process. If it names no local of a process, it is lowered once
// and kept for nil, which stands for all. Otherwise it is lowered and kept for each process that has all those locals,
// and their names are returned.
func forProcesses[Result any](l *lowerer, lower func(*thread) Result, keep func(*process, Result)) (wanted []string) {
	if l.owners == nil {
		keep(nil, lower(&thread{}))
		return nil
	}
	probe := &thread{open: true, wanted: map[string]bool{}}
	if result := lower(probe); len(probe.wanted) == 0 {
		keep(nil, result)
		return nil
	}
	wanted = slices.Sorted(maps.Keys(probe.wanted))
	for _, p := range l.processes {
		l.build.Work += len(wanted)
		if !l.spent && p.lacks(wanted) == "" {
			keep(p, lower(&thread{locals: p.locals}))
		}
	}
	return wanted
}

// lacks returns one of some names that is no local of the process, or "".
func (p *process) lacks(names []string) string {
	for _, name := range names {
		if p.locals[name] == nil {
			return name
		}
	}
	return ""
}

// sides lowers the sides of a comparison, of which one may be a count.
func (l *lowerer) sides(left, right *syntax.Expr, use usage) (value, value) {
	counts := 0
	side := func(written *syntax.Expr) value {
		e, inner := l.unwrap(written, use)
		if e.Kind != syntax.Count || e.Primed || !use.counts || use.constant != "" {
			return l.expr(written, use)
		}
		counts++
		return l.count(e, inner)
	}
	first, second := side(left), side(right)
	if counts > 0 && !first.faulty() && !second.faulty() && (counts == 2 || l.build.Counts(first.Outcome) && l.build.Counts(second.Outcome)) {
		l.errorf(right.Pos, "only one side of a comparison can have a count")
		return value{}, value{}
	}
	return first, second
}

func (l *lowerer) misplacedCount(e *syntax.Expr, use usage) value {
	switch {
	case use.constant != "":
		l.errorf(e.Pos, "%s must be constant, so it cannot count threads", use.constant)
	case use.counted:
		l.errorf(e.Pos, "a count cannot stand within another")
	case !use.counts:
		l.errorf(e.Pos, "a count can stand only in a property, or in the condition of await, assume, assert, if or while")
	default:
		l.errorf(e.Pos, "a count must be one whole side of a comparison, as in count(...) > 0")
	}
	return value{}
}

func (l *lowerer) count(e *syntax.Expr, use usage) value {
	use.counted, use.passive, use.counts = true, true, false
	var holds []*template.Expr
	var risks []term.Risk
	faulty := false
	wanted := forProcesses(l, func(counted *thread) value {
		use.other = counted
		return l.boolean(e.Args[0], use, "what a count tests")
	}, func(p *process, v value) {
		faulty = faulty || v.faulty()
		if !faulty {
			among := l.passiveIn(p)
			holds, risks = append(holds, l.build.And(among, v.Value)), append(risks, l.build.ForEach(among, v.Risk))
		}
	})
	if faulty {
		return value{}
	}
	if holds == nil {
		l.warnf(e.Pos, "no process has all of %s, so this count is always 0", strings.Join(wanted, ", "))
	}
	return value{term.Outcome{Value: l.build.Count(l.build.Or(holds...)), Risk: l.build.All(risks...)}, integer}
}

func (l *lowerer) at(e *syntax.Expr, use usage) value {
	switch {
	case use.constant != "":
		l.errorf(e.Pos, "%s must be constant, so it cannot ask where a thread is", use.constant)
	case !use.counted && use.setting != inProgress:
		l.errorf(e.Pos, "here \"at\" speaks of no thread; count the threads that are there, as in count(at %s) > 0", e.Name)
	default:
		label := l.labelName(syntax.Name{Pos: e.Pos, Text: e.Name}, use.frame)
		return value{term.Sure(l.atLabel(label, use.counted)), boolean}
	}
	return value{}
}
