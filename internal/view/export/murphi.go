package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// murphi writes one rule for each step, in which thread i is active and j is passive.
type murphi struct {
	writer
	*model
	notation *notation
	groups   []*group
	// typeNames has those of the enums.
	typeNames map[*template.Type]string
	// hasDeliveries is whether passive threads ever choose. deliveries are numbered from 1, and sent has the types of what they keep.
	hasDeliveries bool
	deliveries    []*delivery
	sent          []*template.Type
	// counters has the functions that count threads, by their code.
	counters     map[string]string
	counterOrder []string
	// locals has the declarations of the rule being written.
	locals []string
}

// Murphi translates a program for Rumur. Threads that run the same statements form a scalarset.
func Murphi(t *template.Template, options Options) (Translation, error) {
	model, err := newModel(t, options, report.CheckSafety|report.CheckDeadlock)
	if err != nil {
		return Translation{}, err
	}
	if t.Relevant(options.Checks).Has(report.CheckProgress) {
		model.warnings = append(model.warnings, "progress is left out, because Murphi has no liveness under fairness; the Promela export checks it")
	}
	m := &murphi{model: model, notation: &notation{and: " & ", or: " | ", then: " ? ", equal: " = ", names: newNames(t)}, counters: map[string]string{}}
	m.typeNames = map[*template.Type]string{}
	for _, enum := range enumsOf(t) {
		m.typeNames[enum] = m.notation.taken.identifier("t_", enum.Name)
	}
	m.formGroups()
	m.hasDeliveries = m.anyoneChooses()
	code := m.aside(func() {
		m.start()
		for _, g := range m.groups {
			for _, at := range g.places {
				m.rules(g, at)
			}
		}
		m.deliveryRules()
		m.properties()
	})
	m.header()
	m.declarations()
	m.functions()
	m.WriteString(code)
	return Translation{Text: m.Bytes(), Threads: m.total, Checks: m.checks, Warnings: m.warnings}, nil
}

// DeadlockDetection is the value of Rumur's flag of that name for a model with some checks.
func DeadlockDetection(checks report.Checks) string {
	if checks.Has(report.CheckDeadlock) {
		return "stuck"
	}
	return "off"
}

func (m *murphi) header() {
	m.line("-- %s", m.scope())
	m.line("--   rumur-run --deadlock-detection %s FILE", DeadlockDetection(m.checks))
	for _, warning := range m.warnings {
		m.line("-- %s%s", warningMark, harmless(warning))
	}
}

// ruleset wraps a rule in one over its parameters and its choices, if it has any.
func (m *murphi) ruleset(parameters []string, choices []choice, rule func()) {
	for _, c := range choices {
		parameters = append(parameters, m.pickName(c.pick)+": "+m.typeName(c.pick.typ))
	}
	if len(parameters) == 0 {
		rule()
		return
	}
	m.block("ruleset "+strings.Join(parameters, "; ")+" do", "end;", rule)
}

func (m *murphi) pickName(pick *formula) string { return "new_" + m.notation.flat[pick.ref.Var] }

// ruleBlock writes a rule with the variables that its body declares.
func (m *murphi) ruleBlock(name string, guard []string, body func()) {
	m.locals = nil
	code, locals := m.aside(func() { m.indented(body) }), ""
	if m.locals != nil {
		locals = "var " + strings.Join(m.locals, " ") + " "
	}
	m.line("rule %q %s ==> %sbegin", name, strings.Join(guard, " & "), locals)
	m.WriteString(code)
	m.line("end;")
}

func (m *murphi) local(name, typ string) string {
	m.locals = append(m.locals, name+": "+typ+";")
	return name
}

func (m *murphi) assign(updates []update, s speller) {
	hold := func(typ *template.Type) string { return m.local(fmt.Sprint("next", len(m.locals)), m.typeName(typ)) }
	for _, a := range s.assignments(updates, hold) {
		m.line("%s := %s;", a[0], a[1])
	}
}

// allowing lists what the choices of an effect must satisfy.
func allowing(e *effect, s speller) (guard []string) {
	for _, c := range e.choices {
		if c.allowed != always {
			guard = append(guard, s.conjunct(c.allowed))
		}
	}
	return guard
}

// still lists what holds unless a step is only half done.
func (m *murphi) still() (guard []string) {
	if m.hasDeliveries {
		guard = append(guard, "delivery = 0")
	}
	return guard
}

func (m *murphi) guard(g *group, s *step) []string {
	self, spell := g.record("i"), m.speller(sight{active: g})
	guard := append([]string{self + ".pc = " + g.pc(s.from)}, m.still()...)
	if m.hasOwner {
		guard = append(guard, "(!locked | "+self+".owner)")
	}
	if s.guard != always {
		guard = append(guard, spell.conjunct(s.guard))
	}
	tr := s.first
	more := allowing(&tr.active, spell)
	var company []string
	for _, other := range m.others(g) {
		if agrees := m.within(other, tr.passive.guard); agrees != always {
			more = append(more, other.all(other.isPassive(g)+" -> ("+m.speller(sight{active: g, passive: other}).spell(agrees)+")"))
		}
		company = append(company, other.some(other.isPassive(g)))
	}
	if tr.alone != always {
		more = append(more, "("+strings.Join(append([]string{spell.conjunct(tr.alone)}, company...), " | ")+")")
	}
	if fails := tr.fails(); more != nil && fails != never {
		more = []string{"(" + spell.spell(fails) + " | " + strings.Join(more, " & ") + ")"}
	}
	return append(guard, more...)
}

func (m *murphi) rules(g *group, at *place) {
	for _, s := range at.steps {
		m.line("\n-- %s", statementOrigin(s.first.Stmt))
		m.ruleset(g.parameter("i"), s.first.active.choices, func() {
			m.ruleBlock(fmt.Sprintf("line %d", s.first.Pos.Line), m.guard(g, s), func() {
				m.perform(g, s.way)
				if s.last.Kind == template.Spawn {
					m.spawn(g, s.child)
				}
				self := g.record("i")
				if s.to == template.End {
					m.line("clear %s;", self)
				}
				m.line("%s.pc := %s;", self, g.pc(s.to))
				if m.changesOwner(s) {
					m.line("locked := %[1]t; %[2]s.owner := %[1]t;", s.enters(), self)
				}
			})
		})
	}
}

// message makes a user's text fit in a string.
func (a assertion) message(line int) string {
	if a.rule == "" {
		return fmt.Sprintf(`"line %d"`, line)
	}
	return fmt.Sprintf(`"line %d: %s"`, line, strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || strings.ContainsRune(`"\?%`, r) {
			return '_'
		}
		return r
	}, remark(a.rule)))
}

func (m *murphi) perform(g *group, w way) {
	spell := m.speller(sight{active: g})
	for _, a := range w {
		if a.transition == nil {
			m.line("if %s then", spell.spell(a.cond))
			m.indented(func() { m.perform(g, a.then) })
			if otherwise := m.aside(func() { m.indented(func() { m.perform(g, a.otherwise) }) }); otherwise != "" {
				m.line("else")
				m.WriteString(otherwise)
			}
			m.line("end;")
			continue
		}
		for _, asserted := range a.assertions {
			m.line("assert %s %s;", spell.spell(asserted.holds), asserted.message(a.Pos.Line))
		}
		m.broadcast(g, a.transition)
		m.assign(a.active.updates, spell)
	}
}

func (m *murphi) spawn(g *group, entry template.PC) {
	m.block("if "+g.some(g.record("j")+".pc = UNBORN")+" then", "end;", func() {
		child := g.record(m.local("child", g.index))
		m.line("child := first_unborn();")
		m.line("%s := %s;", child, g.record("i"))
		m.line("%s.pc := %s;", child, g.pc(entry))
		if m.hasOwner {
			m.line("%s.owner := false;", child)
		}
	})
}

func (m *murphi) properties() {
	midway := ""
	if m.hasDeliveries {
		midway += "delivery != 0 | "
	}
	if m.hasOwner {
		midway += "locked | "
	}
	for _, i := range m.invariants {
		m.line("\n-- %s", origin(i.pos, i.written))
		m.line("invariant %s %s%s;", i.message(i.pos.Line), midway, m.speller(sight{inProperty: true}).spell(i.holds))
	}
	if m.checks.Has(report.CheckDeadlock) {
		m.excuses()
	}
}

// excuses writes a rule that changes nothing, for the states in which all may stand still without a deadlock.
func (m *murphi) excuses() {
	var reasons, resting []string
	for _, g := range m.groups {
		var excused []string
		for _, at := range g.places {
			here := g.record("i") + ".pc = " + g.pc(at.pc)
			if at.excuse == always {
				excused = append(excused, here)
			} else if at.excuse != never {
				excused = append(excused, here+" & "+m.speller(sight{active: g}).conjunct(at.excuse))
			}
		}
		if excused != nil {
			reasons = append(reasons, g.quantified("exists", "i", strings.Join(excused, " | ")))
		}
		resting = append(resting, g.all(joined(append(g.standsAt("j", func(at *place) bool { return at.MayRest }), g.record("j")+".pc >= ENDED"), " | ", "")))
	}
	if !slices.ContainsFunc(m.groups, (*group).isRestless) {
		reasons = append(reasons, strings.Join(resting, " & "))
	}
	if reasons != nil {
		m.line("\n-- It is no deadlock if some thread does not wait, or if each has ended or is at a label that starts with \"end\".")
		m.line(`rule "no deadlock" %s ==> begin end;`, strings.Join(reasons, "\n  | "))
	}
}
