package export

import (
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// invariant is one that the source has, or the absence of one of its faults.
type invariant struct {
	assertion
	pos     text.Pos
	written string
}

// goal is a progress property.
type goal struct {
	*template.Progress
	from, to *formula
}

// findProperties translates those that are checked.
func (m *model) findProperties() error {
	const message = "the translation of this property is %s"
	for _, source := range m.Invariants {
		for _, a := range append(m.faults(source.Faults), assertion{holds: m.formula(source.Holds)}) {
			if a.holds == always || !m.checks.Has(report.CheckSafety) {
				continue
			}
			if a.holds == oversized {
				return errorAt(m.Template, source.Pos, message, tooLarge)
			}
			m.invariants = append(m.invariants, invariant{a, source.Pos, source.Text})
		}
	}
	for i := 0; i < len(m.Progress) && m.checks.Has(report.CheckProgress); i++ {
		g := goal{&m.Progress[i], m.formula(m.Progress[i].From), m.formula(m.Progress[i].To)}
		if g.from == oversized || g.to == oversized {
			return errorAt(m.Template, g.Pos, message, tooLarge)
		}
		m.goals = append(m.goals, g)
	}
	return nil
}

// formulas lists all that the model evaluates.
func (m *model) formulas() (all []*formula) {
	for _, p := range slices.Concat(m.placesOf...) {
		all = append(all, p.excuse)
		for _, s := range p.steps {
			all = append(all, s.formulas()...)
		}
	}
	for _, i := range m.invariants {
		all = append(all, i.holds)
	}
	for _, g := range m.goals {
		all = append(all, g.from, g.to)
	}
	return all
}
