package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

func (m *murphi) typeName(typ *template.Type) string {
	switch typ.Kind {
	case template.Bool:
		return "boolean"
	case template.Enum:
		return m.typeNames[typ]
	}
	return fmt.Sprintf("%d..%d", typ.Min, typ.Max)
}

func (m *murphi) declare(first template.Var) {
	v := &m.Vars[first]
	if v.Length > 0 {
		m.line("%s: array [0..%d] of %s;", m.notation.whole[first], v.Length-1, m.typeName(v.Type))
	} else {
		m.line("%s: %s;", m.notation.whole[first], m.typeName(v.Type))
	}
}

func (m *murphi) declarations() {
	m.block("\nconst", "", func() {
		if !m.Fixed() {
			m.line("N: %d;", m.asked)
		}
		ended := 0
		for _, g := range m.groups {
			ended = max(ended, len(g.places))
		}
		m.line("ENDED: %d;", ended)
		if m.OneStarts {
			m.line("UNBORN: %d;", ended+1)
		}
	})
	m.block("type", "", func() {
		if computed := m.notation.computed; computed != (span{}) || len(m.counters) > 0 || m.notation.floors {
			computed = computed.hull(span{-1, int64(m.total)})
			m.line("Number: %d..%d; -- all that is computed, for Rumur to size its arithmetic by", computed.min, computed.max)
		}
		for _, enum := range enumsOf(m.Template) {
			m.line("%s: enum { %s };", m.typeNames[enum], strings.Join(m.notation.values[enum], ", "))
		}
		for _, g := range m.groups {
			m.declareRecord(g)
		}
	})
	m.block("var", "", func() {
		for _, g := range m.groups {
			if g.index == "" {
				m.line("%s: %s;", g.name, g.recordType)
			} else {
				m.line("%s: array [%s] of %s;", g.name, g.index, g.recordType)
			}
		}
		for _, v := range declared(m.Template, true) {
			m.declare(v)
		}
		if m.hasOwner {
			m.line("locked: boolean; -- some thread is the owner")
		}
		if m.hasDeliveries {
			m.line("delivery: 0..%d; -- the broadcast for which threads are waiting, if not 0", len(m.deliveries))
		}
		for k, typ := range m.sent {
			m.line("sent%d: %s; -- something that the broadcast reads", k, m.typeName(typ))
		}
	})
}

func (m *murphi) declareRecord(g *group) {
	if g.index != "" {
		m.line("%s: scalarset(%s);", g.index, g.size)
	}
	m.block(g.recordType+": record", "end;", func() {
		if m.OneStarts {
			m.line("pc: 0..UNBORN;")
		} else {
			m.line("pc: 0..ENDED;")
		}
		for _, v := range declared(m.Template, false) {
			if m.owns(g, v) {
				m.declare(v)
			}
		}
		if m.hasOwner {
			m.line("owner: boolean; -- in an atomic section")
		}
		if m.hasDeliveries {
			m.line("waiting: boolean; -- has yet to choose its values")
		}
	})
}

func (m *murphi) functions() {
	if m.notation.floors {
		m.block("function floor_div(a: Number; b: Number): Number; begin", "end;", func() {
			m.line("if b = 0 then return 0; elsif a %% b != 0 & (a < 0) != (b < 0) then return a / b - 1; else return a / b; end;")
		})
		m.block("function floor_mod(a: Number; b: Number): Number; begin", "end;", func() {
			m.line("if b = 0 then return 0; elsif a %% b != 0 & (a < 0) != (b < 0) then return a %% b + b; else return a %% b; end;")
		})
	}
	for _, code := range m.counterOrder {
		m.WriteString("function " + m.counters[code] + code)
	}
	if hasKind(m.Template, template.Spawn) {
		m.firstOf(m.groups[0], "first_unborn", ".pc = UNBORN")
	}
	if m.hasDeliveries {
		m.deliveryFunctions()
	}
}

// firstOf writes a function that finds a thread by a test of its record.
func (m *murphi) firstOf(g *group, name, test string) {
	m.line("\n-- Every order of the threads leads to the same states, up to symmetry.")
	m.block("function "+name+"(): "+g.index+"; begin", "end;", func() {
		m.line("for j: %s do if %s then return j; end; end;", g.index, g.record("j")+test)
		m.line(`error "there is no such thread";`)
	})
}

func (m *murphi) start() {
	var parameters []string
	if m.OneStarts {
		parameters = m.groups[0].parameter("i")
	}
	locals, open := "", m.openRoles()
	for k := 1; k < len(open); k++ {
		parameters, locals = append(parameters, fmt.Sprintf("cut%d: %d..N - %d", k, k, len(open)-k)), "var n: 0..N; "
	}
	var stars effect
	for v := range template.Var(m.NumShared) {
		value, cell := m.Vars[v].Init, m.variable(template.Ref{Var: v})
		u := update{cell, constant(value.Min, cell.typ)}
		if value.Size() > 1 {
			u.value = m.variable(primed(cell.ref))
			stars.choices = append(stars.choices, choice{pick: u.value})
		}
		stars.updates = append(stars.updates, u)
	}
	m.line("")
	m.ruleset(parameters, stars.choices, func() {
		m.block("startstate "+locals+"begin", "end;", func() {
			m.assign(stars.updates, m.speller(sight{}))
			first := &delivery{origin: "the initial values"}
			for _, g := range m.groups {
				m.startGroup(g, first)
			}
			if m.hasOwner {
				m.line("locked := false;")
			}
			if first.parts != nil {
				m.send(first)
			} else if m.hasDeliveries {
				m.line("delivery := 0;")
			}
		})
	})
}

// startGroup sets up a group's threads, and adds what they have yet to choose to a delivery.
func (m *murphi) startGroup(g *group, first *delivery) {
	stars := m.localStars(g)
	if len(g.roles) > 1 {
		m.line("n := 0;")
	}
	m.each(g, func() {
		m.line("clear %s;", g.record("j"))
		m.startRoles(g, g.roles)
		if len(stars.choices) > 0 {
			m.line("%s.waiting := %s;", g.record("j"), g.isPassive(nil))
		}
		if len(g.roles) > 1 {
			m.line("n := n + 1;")
		}
	})
	if len(stars.choices) > 0 {
		first.parts = append(first.parts, part{g, stars})
	}
}

// startRoles gives thread j, which is number n, the first of some roles if n is below its cut.
// Cuts that do not ascend are pushed up, so that every role gets a thread.
func (m *murphi) startRoles(g *group, roles []template.RoleID) {
	if len(roles) > 1 {
		k := len(g.roles) - len(roles) + 1
		var below []string
		for earlier := 1; earlier <= k; earlier++ {
			below = append(below, strings.TrimSuffix(fmt.Sprintf("n < cut%d + %d", earlier, k-earlier), " + 0"))
		}
		m.block("if "+strings.Join(below, " | ")+" then", "else", func() { m.startRoles(g, roles[:1]) })
		m.indented(func() { m.startRoles(g, roles[1:]) })
		m.line("end;")
		return
	}
	entry := g.pc(m.Cast()[roles[0]].Entry)
	if m.OneStarts {
		entry = "(j = i ? " + entry + " : UNBORN)"
	}
	m.line("%s.pc := %s;", g.record("j"), entry)
	var updates []update
	for v := template.Var(m.NumShared); int(v) < len(m.Vars); v++ {
		if value, typ := m.InitOf(roles[0], v).Min, m.Vars[v].Type; value != typ.Min {
			updates = append(updates, update{m.variable(template.Ref{Var: v, Passive: true}), constant(value, typ)})
		}
	}
	m.assign(updates, m.speller(sight{passive: g}))
}

// localStars returns the effect by which a thread of a group picks its locals that are declared "= *".
func (m *murphi) localStars(g *group) (stars effect) {
	for v := template.Var(m.NumShared); int(v) < len(m.Vars); v++ {
		if !slices.ContainsFunc(g.roles, func(role template.RoleID) bool { return m.InitOf(role, v).Size() > 1 }) {
			continue
		}
		target := m.variable(template.Ref{Var: v, Passive: true})
		c := choice{pick: m.variable(primed(target.ref))}
		c.allowed = between(c.pick, m.InitOf(g.roles[0], v))
		for _, role := range g.roles[1:] {
			c.allowed = ite(m.formula(m.member(m.ProcessOf(role))), between(c.pick, m.InitOf(role, v)), c.allowed)
		}
		stars.choices, stars.updates = append(stars.choices, c), append(stars.updates, update{target, c.pick})
	}
	return stars
}
