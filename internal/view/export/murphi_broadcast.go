package export

import (
	"fmt"
	"slices"

	"bboom/internal/core/template"
)

// delivery is an effect with choices for each passive thread. A ruleset cannot range over all of those at once,
// so the sender marks each thread that has a choice, and the marked threads choose one by one while all else waits.
type delivery struct {
	*effect
	origin string
	// sent lists the values, other than the passive thread's own, that must be kept meanwhile.
	sent []template.Ref
}

func (m *murphi) plan(e *effect, origin string) {
	if len(e.choices) > 0 {
		m.deliveries = append(m.deliveries, &delivery{e, origin, slices.DeleteFunc(variables(e.formulas()...), isPassive)})
	}
}

func (m *murphi) deliveryOf(e *effect) (number int, d *delivery) {
	i := slices.IndexFunc(m.deliveries, func(d *delivery) bool { return d.effect == e })
	return i + 1, m.deliveries[i]
}

func (m *murphi) mostSent() (most int) {
	for _, d := range m.deliveries {
		most = max(most, len(d.sent))
	}
	return most
}

func (m *murphi) broadcast(e *effect) {
	eachPassive := func(body func()) { m.block("for j: Thread do if passive(i, j) then", "end; end;", body) }
	if len(e.choices) == 0 {
		if len(e.updates) > 0 {
			eachPassive(func() { m.assign(e.updates, m.name) })
		}
		return
	}
	number, d := m.deliveryOf(e)
	open, forced := e.settled()
	eachPassive(func() {
		m.line("t[j].waiting := %s;", m.spell(open))
		if open != always {
			m.block("if !t[j].waiting then", "end;", func() { m.assign(forced, m.name) })
		}
	})
	m.line("delivery := %d;", number)
	for k, ref := range d.sent {
		m.line("sent[%d] := %s;", k, m.name(ref))
	}
	m.line("finish_delivery();")
}

// settled says when a thread may have a real choice, and gives its updates for when it has none.
func (e *effect) settled() (open *formula, forced []update) {
	open, forced = never, slices.Clone(e.updates)
	for _, c := range e.choices {
		zero, one := c.allowed.with(c.ref, never), c.allowed.with(c.ref, always)
		open = or(open, and(zero, one))
		tied := c.allowed.reads(func(ref template.Ref) bool { return ref != c.ref && e.choiceIndex(ref) >= 0 })
		if tied || open == oversized {
			return always, nil
		}
		forced[slices.IndexFunc(forced, func(u update) bool { return u.target == unprimed(c.ref) })].value = one
	}
	return open, forced
}

func (m *murphi) deliveryRule(number int, d *delivery) {
	nameFor := func(thread string) func(template.Ref) string {
		return func(ref template.Ref) string {
			switch {
			case !ref.Passive:
				return fmt.Sprintf("sent[%d]", slices.Index(d.sent, ref))
			case ref.Primed:
				return m.name(ref)
			}
			return "t[" + thread + "]." + m.names[ref.Var]
		}
	}
	guard := allowing([]string{fmt.Sprintf("delivery = %d", number)}, d.effect, nameFor("first_waiting()"))
	m.line("\n-- One thread chooses for %s", d.origin)
	m.ruleset(nil, d.choices, func() {
		m.ruleBlock(fmt.Sprintf("delivery %d", number), guard, "j: Thread; ", func() {
			m.line("j := first_waiting();")
			m.assign(d.updates, nameFor("j"))
			m.line("t[j].waiting := false;")
			m.line("finish_delivery();")
		})
	})
}
