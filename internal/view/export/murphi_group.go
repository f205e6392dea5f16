package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// group is the threads that one variable holds: a record for a single thread, or else an array of them over a scalarset.
// All roles with any number of copies are one group, so that the start can divide it.
type group struct {
	roles []template.RoleID
	// name is that of the variable, and index that of the scalarset, if there is one.
	name, index, recordType string
	size                    string
	// places are numbered by their order here.
	places  []*place
	numbers map[template.PC]int
	// mayEnd is whether one of the threads can be anything but live.
	mayEnd bool
}

func (m *murphi) formGroups() {
	open := m.openRoles()
	for id, role := range m.Cast() {
		g := &group{roles: []template.RoleID{template.RoleID(id)}, name: m.notation.roles[id], numbers: map[template.PC]int{}}
		switch {
		case role.Copies == report.Any && g.roles[0] != open[0]:
			continue
		case role.Copies == report.Any:
			g.roles, g.size = open, "N"
		case role.Copies > 1:
			g.size = role.Copies.String()
		}
		g.index, g.recordType = "Copy_"+g.name, "Locals_"+g.name
		if m.Roles == nil || len(g.roles) > 1 {
			g.name, g.index, g.recordType = "t", "Thread", "Locals"
		}
		if g.size == "" {
			g.index = ""
		}
		for _, member := range g.roles {
			g.places, g.mayEnd = append(g.places, m.placesOf[member]...), g.mayEnd || m.OneStarts || m.Cast()[member].Entry == template.End
		}
		for number, at := range g.places {
			g.numbers[at.pc], g.mayEnd = number, g.mayEnd || slices.Contains(at.next(), template.End)
		}
		m.groups = append(m.groups, g)
	}
}

// others lists the groups that can have a thread that is passive for one of a group.
func (m *murphi) others(active *group) []*group {
	return slices.DeleteFunc(slices.Clone(m.groups), func(g *group) bool { return g == active && g.index == "" })
}

func (m *murphi) owns(g *group, v template.Var) bool {
	return slices.ContainsFunc(g.roles, func(role template.RoleID) bool { return m.Owns(role, v) })
}

func (g *group) record(thread string) string {
	if g.index == "" {
		return g.name
	}
	return g.name + "[" + thread + "]"
}

func (g *group) parameter(thread string) []string {
	if g.index == "" {
		return nil
	}
	return []string{thread + ": " + g.index}
}

func (g *group) pc(pc template.PC) string {
	if pc == template.End {
		return "ENDED"
	}
	return fmt.Sprint(g.numbers[pc])
}

func (g *group) quantified(quantifier, thread, condition string) string {
	if g.index == "" {
		return "(" + condition + ")"
	}
	return fmt.Sprintf("%s %s: %s do %s end", quantifier, thread, g.index, condition)
}

// all and some quantify over j.
func (g *group) all(condition string) string  { return g.quantified("forall", "j", condition) }
func (g *group) some(condition string) string { return g.quantified("exists", "j", condition) }

// each runs a body for every j.
func (m *murphi) each(g *group, body func()) {
	if g.index == "" {
		body()
		return
	}
	m.block("for j: "+g.index+" do", "end;", body)
}

// isPassive says that thread j of the group is live, and is not thread i of the active group, which may be nil.
func (g *group) isPassive(active *group) string {
	var parts []string
	if g == active {
		parts = append(parts, "j != i")
	}
	if g.mayEnd {
		parts = append(parts, g.record("j")+".pc < ENDED")
	}
	return joined(parts, " & ", "true")
}

// isRestless reports whether the group has a thread that never ends, and never is at a label that starts with "end".
func (g *group) isRestless() bool {
	return !g.mayEnd && !slices.ContainsFunc(g.places, func(at *place) bool { return at.MayRest })
}

// standsAt lists conditions of which one holds if a thread is at a wanted place.
func (g *group) standsAt(thread string, wanted func(*place) bool) (cases []string) {
	pc := g.record(thread) + ".pc"
	for from := 0; from < len(g.places); from++ {
		to := from
		for to < len(g.places) && wanted(g.places[to]) {
			to++
		}
		if to == from+1 {
			cases = append(cases, fmt.Sprintf("%s = %d", pc, from))
		} else if to > from {
			cases = append(cases, fmt.Sprintf("%[1]s >= %[2]d & %[1]s < %[3]d", pc, from, to))
		}
		from = to
	}
	return cases
}

// settle returns what a leaf comes to for a live passive thread of a group.
func (m *murphi) settle(g *group, leaf *formula) *formula {
	if leaf.op == template.Read && leaf.ref.Passive && !m.owns(g, leaf.ref.Var) {
		return constant(leaf.typ.Min, leaf.typ)
	}
	if leaf.op == template.At {
		isIn := func(at *place) bool { return m.Regions[leaf.number].Has(at.pc) }
		if some := slices.ContainsFunc(g.places, isIn); !some || !slices.ContainsFunc(g.places, func(at *place) bool { return !isIn(at) }) {
			return truth(some)
		}
	}
	return leaf
}

// within folds what is the same in f for every live passive thread of a group. f has no count.
func (m *murphi) within(g *group, f *formula) *formula {
	return f.rewritten(func(leaf *formula) *formula { return m.settle(g, leaf) })
}

// sight says whose variables a formula reads.
type sight struct {
	active, passive *group
	inProperty      bool
}

func (m *murphi) speller(s sight) speller {
	return speller{m.notation, func(f *formula) string { return m.name(f, s, "j") }}
}

func (m *murphi) name(f *formula, s sight, passive string) string {
	switch {
	case f.op == template.Count:
		return m.count(f.args[0], s)
	case f.op == template.At:
		return "(" + joined(s.passive.standsAt(passive, func(at *place) bool { return m.Regions[f.number].Has(at.pc) }), " | ", "false") + ")"
	case f.ref.Primed:
		return m.pickName(f)
	case m.IsShared(f.ref.Var):
		return m.notation.cell[f.ref.Var]
	case f.ref.Passive:
		return s.passive.record(passive) + "." + m.notation.cell[f.ref.Var]
	}
	return s.active.record("i") + "." + m.notation.cell[f.ref.Var]
}

// count calls a function, and has that written if it is new.
func (m *murphi) count(holds *formula, s sight) string {
	var parameter []string
	if s.active != nil {
		parameter = s.active.parameter("i")
	}
	depth := m.depth
	m.depth = 0
	code := m.aside(func() {
		m.block(fmt.Sprintf("(%s): Number; var n: Number; begin", strings.Join(parameter, "")), "end;", func() {
			m.line("n := 0;")
			for _, g := range m.others(s.active) {
				if own := m.within(g, holds); own != never {
					s.passive = g
					condition := strings.TrimPrefix(g.isPassive(s.active)+" & "+m.speller(s).conjunct(own), "true & ")
					m.each(g, func() { m.line("if %s then n := n + 1; end;", strings.TrimSuffix(condition, " & true")) })
				}
			}
			m.line("return n;")
		})
	})
	m.depth = depth
	if m.counters[code] == "" {
		m.counterOrder = append(m.counterOrder, code)
		m.counters[code] = fmt.Sprint("count", len(m.counterOrder))
	}
	if parameter == nil {
		return m.counters[code] + "()"
	}
	return m.counters[code] + "(i)"
}
