package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// delivery is an effect with choices for each passive thread. A ruleset cannot range over all of those at once,
// so the sender marks each thread that has a choice, and the marked threads choose one by one while all else waits.
type delivery struct {
	origin string
	parts  []part
	// sent has the variable that meanwhile keeps each value other than the passive thread's own.
	sent map[template.Ref]string
}

// part is what a delivery does to the threads of one group.
type part struct {
	*group
	effect
}

func (m *murphi) anyoneChooses() bool {
	return slices.ContainsFunc(m.groups, func(g *group) bool { return len(m.localStars(g).choices) > 0 }) ||
		slices.ContainsFunc(m.steps(), func(s *step) bool {
			return slices.ContainsFunc(s.transitions(), func(tr *transition) bool { return len(tr.passive.choices) > 0 })
		})
}

// received is what a broadcast does to a thread of a group.
func (m *murphi) received(g *group, e effect) effect {
	e.updates = slices.DeleteFunc(slices.Clone(e.updates), func(u update) bool { return !m.owns(g, u.cells()[0].ref.Var) })
	e.choices = slices.DeleteFunc(slices.Clone(e.choices), func(c choice) bool { return !m.owns(g, c.pick.ref.Var) })
	return e.rewritten(func(leaf *formula) *formula { return m.settle(g, leaf) })
}

func (m *murphi) broadcast(sender *group, tr *transition) {
	d := &delivery{origin: statementOrigin(tr.Stmt), sent: map[template.Ref]string{}}
	for _, g := range m.others(sender) {
		e, spell := m.received(g, tr.passive), m.speller(sight{active: sender, passive: g})
		if len(e.updates) == 0 {
			continue
		}
		m.each(g, func() {
			m.block("if "+g.isPassive(sender)+" then", "end;", func() {
				if len(e.choices) == 0 {
					m.assign(e.updates, spell)
					return
				}
				d.parts = append(d.parts, part{g, e})
				open, forced := e.settled()
				m.line("%s.waiting := %s;", g.record("j"), spell.spell(open))
				if open != always {
					m.block("if !"+g.record("j")+".waiting then", "end;", func() { m.assign(forced, spell) })
				}
			})
		})
	}
	if d.parts == nil {
		return
	}
	used := map[int]bool{}
	for _, variable := range variables(tr.passive.formulas()...) {
		if !variable.ref.Passive {
			d.sent[variable.ref] = m.keep(variable.typ, used)
			m.line("%s := %s;", d.sent[variable.ref], m.speller(sight{active: sender}).spell(variable))
		}
	}
	m.send(d)
}

// keep returns a variable of a type that a delivery has not used yet. Deliveries share them, to keep the state small.
func (m *murphi) keep(typ *template.Type, used map[int]bool) string {
	k := 0
	for k < len(m.sent) && (used[k] || m.typeName(m.sent[k]) != m.typeName(typ)) {
		k++
	}
	if k == len(m.sent) {
		m.sent = append(m.sent, typ)
	}
	used[k] = true
	return fmt.Sprint("sent", k)
}

func (m *murphi) send(d *delivery) {
	m.deliveries = append(m.deliveries, d)
	m.line("delivery := %d;", len(m.deliveries))
	m.line("finish_delivery();")
}

// settled says when a thread may have a real choice, and gives its updates for when it has none.
func (e *effect) settled() (open *formula, forced []update) {
	open, forced = never, slices.Clone(e.updates)
	for _, c := range e.choices {
		tied := slices.ContainsFunc(e.choices, func(other choice) bool { return other.pick != c.pick && c.allowed.reads(other.pick) })
		if tied || c.pick.numeric {
			return always, nil
		}
		zero, one := c.allowed.with(c.pick, never), c.allowed.with(c.pick, always)
		open = or(open, and(zero, one))
		if open == oversized {
			return always, nil
		}
		for i, u := range forced {
			forced[i].value = u.value.with(c.pick, one)
		}
	}
	return open, forced
}

func (g *group) firstWaiting() string { return "first_waiting_" + g.name }

func (m *murphi) deliveryFunctions() {
	var done []string
	for _, g := range m.groups {
		if g.index != "" {
			m.firstOf(g, g.firstWaiting(), ".waiting")
		}
		done = append(done, g.all("!"+g.record("j")+".waiting"))
	}
	m.block("\nprocedure finish_delivery(); begin", "end;", func() {
		m.block("if "+strings.Join(done, " & ")+" then", "end;", func() {
			m.line("delivery := 0;")
			for k := range m.sent {
				m.line("undefine sent%d;", k)
			}
		})
	})
}

func (m *murphi) deliveryRules() {
	for i, d := range m.deliveries {
		turn := []string{fmt.Sprintf("delivery = %d", i+1)}
		for _, p := range d.parts {
			waiting := p.some(p.record("j") + ".waiting")
			m.deliveryRule(d, p, append(slices.Clone(turn), waiting))
			turn = append(turn, "!"+waiting)
		}
	}
}

func (m *murphi) deliveryRule(d *delivery, p part, guard []string) {
	spellerFor := func(thread string) speller {
		return speller{m.notation, func(f *formula) string {
			if f.ref.Passive {
				return m.name(f, sight{passive: p.group}, thread)
			}
			return d.sent[f.ref]
		}}
	}
	m.line("\n-- One thread chooses for %s", d.origin)
	m.ruleset(nil, p.choices, func() {
		m.ruleBlock("delivery", append(guard, allowing(&p.effect, spellerFor(p.firstWaiting()+"()"))...), func() {
			if p.index != "" {
				m.line("%s := %s();", m.local("j", p.index), p.firstWaiting())
			}
			m.assign(p.updates, spellerFor("j"))
			m.line("%s.waiting := false;", p.record("j"))
			m.line("finish_delivery();")
		})
	})
}
