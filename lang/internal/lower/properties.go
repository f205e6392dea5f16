package lower

import (
	"strings"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

func (l *lowerer) lowerProperties() {
	for _, p := range l.file.Properties {
		use := fileLevel()
		use.counts = true
		if p.To != nil {
			use.setting = inProgress
			l.progress(p, use)
			continue
		}
		use.setting = inInvariant
		if holds := l.boolean(p.Holds, use, "an invariant"); !holds.faulty() {
			l.invariant(p, holds.Value, holds.Faults)
		}
	}
}

func (l *lowerer) invariant(p syntax.Property, holds *template.Expr, faults []template.Fault) {
	l.pay(holds)
	l.payFaults(faults)
	l.exhausted(p.Pos)
	l.out.Invariants = append(l.out.Invariants, template.Invariant{Holds: holds, Faults: faults, Pos: p.Pos, Text: p.Text})
}

func (l *lowerer) progress(p syntax.Property, use usage) {
	type sides struct{ from, to value }
	applies := false
	wanted := forProcesses(l, func(chosen *thread) sides {
		use.own = chosen
		const subject = "each side of leadsto"
		return sides{l.boolean(p.Holds, use, subject), l.boolean(p.To, use, subject)}
	}, func(of *process, s sides) {
		applies = true
		if s.from.faulty() || s.to.faulty() || of != nil && of.copies == 0 {
			return
		}
		progress := template.Progress{From: s.from.Value, To: s.to.Value, Pos: p.Pos, Text: p.Text}
		if of != nil {
			progress.Process = of.id
		}
		l.pay(progress.From)
		l.pay(progress.To)
		l.out.Progress = append(l.out.Progress, progress)
		if risk := l.build.All(s.from.Risk, s.to.Risk); risk.Faults != nil && !l.exhausted(p.Pos) && len(l.errors) == 0 {
			l.invariant(p, term.True, l.forAnyThread(p, of, risk.Faults))
		}
	})
	if !applies {
		l.errorf(p.Pos, "no process has all of %s, so this property speaks of no thread", strings.Join(wanted, ", "))
	}
}

// forAnyThread turns the faults of a progress property into those of an invariant, which has no chosen thread.
func (l *lowerer) forAnyThread(p syntax.Property, of *process, faults []template.Fault) []template.Fault {
	ends := l.reachOf(of).stands(template.End)
	for i, fault := range faults {
		if ends && l.build.NeedsEnded(fault.When) {
			l.errorf(p.Pos, "this property could fail for a thread that has ended (%s), which cannot be checked; "+
				"guard that part with \"at\", or keep the threads waiting at \"end: await false;\"", fault.Rule)
		}
		when, err := l.build.ForSomeThread(l.passiveIn(of), fault.When)
		if err != nil {
			l.errorf(p.Pos, "this property can fail (%s), and %v", fault.Rule, err)
		}
		faults[i] = template.Fault{When: when, Rule: fault.Rule, Culprit: l.build.OfNoThread(fault.Culprit)}
	}
	return faults
}
