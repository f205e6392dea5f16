package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

var murphiNotation = notation{no: "false", yes: "true", and: " & ", or: " | ", then: " ? "}

// murphi writes one rule for each transition, in which thread i is active and j is passive.
type murphi struct {
	writer
	*template.Template
	names []string
	// hasAtomic is whether the program has an atomic section.
	hasAtomic bool
	// deliveries are numbered from 1.
	deliveries []*delivery
	// temporaries counts those of the rule being written.
	temporaries int
}

// Murphi translates a program with n threads, which form a scalarset.
func Murphi(t *template.Template, n report.Threads) (Translation, error) {
	if err := template.CheckThreads(n); err != nil {
		return Translation{}, err
	}
	byStatement, err := transitions(t)
	if err != nil {
		return Translation{}, err
	}
	warnings := guardAtomicSections(t, byStatement)
	all := slices.DeleteFunc(slices.Concat(byStatement...), func(tr *transition) bool { return tr.active.guard == never })
	m := &murphi{Template: t, names: identifiers(t), hasAtomic: hasKind(t, template.AtomicBegin)}
	localStars := starsOf(t, true)
	m.plan(&localStars, "the initial values")
	for _, tr := range all {
		m.plan(&tr.passive, origin(tr.Stmt))
	}
	m.line("-- %s, translated by bboom.", remark(t.File))
	m.line("-- It is no error here if every thread has ended or waits, so use rumur --deadlock-detection off.")
	for _, warning := range warnings {
		m.line("-- %s%s", warningMark, warning)
	}
	m.declarations(n)
	m.functions()
	m.start(&localStars)
	for _, tr := range all {
		m.rule(tr)
	}
	for i, d := range m.deliveries {
		m.deliveryRule(i+1, d)
	}
	return Translation{m.Bytes(), warnings}, nil
}

func (m *murphi) name(ref template.Ref) string {
	switch {
	case ref.Primed:
		return "new_" + m.names[ref.Var]
	case m.IsShared(ref.Var):
		return m.names[ref.Var]
	case ref.Passive:
		return "t[j]." + m.names[ref.Var]
	}
	return "t[i]." + m.names[ref.Var]
}

func (m *murphi) spell(f *formula) string { return murphiNotation.spell(f, m.name) }

func murphiPC(pc template.PC) string {
	if pc == template.End {
		return "ENDED"
	}
	return fmt.Sprint(pc)
}

func (m *murphi) declarations(n report.Threads) {
	lastPC := "ENDED"
	m.block("\nconst", "", func() {
		m.line("N: %d;", n)
		m.line("ENDED: %d;", len(m.Stmts))
		if m.OneStarts {
			lastPC = "UNBORN"
			m.line("UNBORN: %d;", len(m.Stmts)+1)
		}
	})
	m.block("type", "", func() {
		m.line("Thread: scalarset(N);")
		m.block("Locals: record", "end;", func() {
			m.line("pc: 0..%s;", lastPC)
			for _, name := range m.names[m.NumShared:] {
				m.line("%s: boolean;", name)
			}
			if m.hasAtomic {
				m.line("owner: boolean; -- in an atomic section")
			}
			if len(m.deliveries) > 0 {
				m.line("waiting: boolean; -- has yet to choose its values")
			}
		})
	})
	m.block("var", "", func() {
		m.line("t: array [Thread] of Locals;")
		for _, name := range m.names[:m.NumShared] {
			m.line("%s: boolean;", name)
		}
		if m.hasAtomic {
			m.line("locked: boolean; -- some thread is the owner")
		}
		if len(m.deliveries) > 0 {
			m.line("delivery: 0..%d; -- the broadcast for which threads are waiting, if not 0", len(m.deliveries))
		}
		if most := m.mostSent(); most > 0 {
			m.line("sent: array [0..%d] of boolean; -- what that broadcast reads", most-1)
		}
	})
}

func (m *murphi) functions() {
	m.line("function passive(i: Thread; j: Thread): boolean; begin return j != i & t[j].pc < ENDED; end;")
	first := func(name, condition string) {
		m.line("\n-- Every order of the threads leads to the same states, up to symmetry.")
		m.block("function "+name+"(): Thread; begin", "end;", func() {
			m.line("for j: Thread do if %s then return j; end; end;", condition)
			m.line(`error "there is no such thread";`)
		})
	}
	if hasKind(m.Template, template.Spawn) {
		first("first_unborn", "t[j].pc = UNBORN")
	}
	if len(m.deliveries) > 0 {
		first("first_waiting", "t[j].waiting")
		m.block("\nprocedure finish_delivery(); begin", "end;", func() {
			m.block("if forall j: Thread do !t[j].waiting end then", "end;", func() {
				m.line("delivery := 0;")
				if m.mostSent() > 0 {
					m.line("undefine sent;")
				}
			})
		})
	}
}

// ruleset wraps a rule in one over its parameters and its choices, if it has any.
func (m *murphi) ruleset(parameters []string, choices []choice, rule func()) {
	for _, c := range choices {
		parameters = append(parameters, m.name(c.ref)+": boolean")
	}
	if len(parameters) == 0 {
		rule()
		return
	}
	m.block("ruleset "+strings.Join(parameters, "; ")+" do", "end;", rule)
}

func (m *murphi) start(localStars *effect) {
	var parameters []string
	entry, starts, sharedStars := murphiPC(m.Entry), "true", starsOf(m.Template, false)
	if m.OneStarts {
		parameters, entry, starts = []string{"i: Thread"}, "(j = i ? "+entry+" : UNBORN)", "j = i"
	}
	m.line("")
	m.ruleset(parameters, sharedStars.choices, func() {
		m.block("startstate begin", "end;", func() {
			for v, variable := range m.Shared() {
				if variable.Init.Size() == 1 {
					m.line("%s := %t;", m.names[v], variable.Init.Min == 1)
				}
			}
			m.assign(sharedStars.updates, m.name)
			m.block("for j: Thread do", "end;", func() {
				m.line("clear t[j];")
				m.line("t[j].pc := %s;", entry)
				for v, variable := range m.Locals() {
					if variable.Init.Min == 1 {
						m.line("t[j].%s := true;", m.names[m.NumShared+v])
					}
				}
				if len(localStars.choices) > 0 {
					m.line("t[j].waiting := %s;", starts)
				}
			})
			if m.hasAtomic {
				m.line("locked := false;")
			}
			if len(m.deliveries) > 0 {
				m.line("delivery := %d;", min(len(localStars.choices), 1))
			}
		})
	})
}

// ruleBlock writes a rule with the temporaries that its updates need.
func (m *murphi) ruleBlock(name string, guard []string, locals string, body func()) {
	start := m.Len()
	m.temporaries = 0
	body() // a trial, to count them
	m.Truncate(start)
	for k := range m.temporaries {
		locals += fmt.Sprintf("next%d: boolean; ", k)
	}
	if locals != "" {
		locals = "var " + locals
	}
	m.block(fmt.Sprintf("rule %q %s ==> %sbegin", name, strings.Join(guard, " & "), locals), "end;", body)
}

func (m *murphi) assign(updates []update, name func(template.Ref) string) {
	deferred, direct := inSequence(updates)
	m.temporaries = max(m.temporaries, len(deferred))
	for k, u := range deferred {
		m.line("next%d := %s;", k, murphiNotation.spell(u.value, name))
	}
	for _, u := range direct {
		m.line("%s := %s;", name(u.target), murphiNotation.spell(u.value, name))
	}
	for k, u := range deferred {
		m.line("%s := next%d;", name(u.target), k)
	}
}

// allowing adds what the choices of an effect must satisfy to a guard.
func allowing(guard []string, e *effect, name func(template.Ref) string) []string {
	for _, c := range e.choices {
		if c.allowed != always {
			guard = append(guard, murphiNotation.conjunct(c.allowed, name))
		}
	}
	return guard
}

func (m *murphi) guard(tr *transition) []string {
	guard := []string{fmt.Sprintf("t[i].pc = %d", tr.from)}
	if len(m.deliveries) > 0 {
		guard = append(guard, "delivery = 0")
	}
	if m.hasAtomic {
		guard = append(guard, "(!locked | t[i].owner)")
	}
	if tr.active.guard != always {
		guard = append(guard, murphiNotation.conjunct(tr.active.guard, m.name))
	}
	guard = allowing(guard, &tr.active, m.name)
	if tr.passive.guard != always {
		guard = append(guard, fmt.Sprintf("forall j: Thread do passive(i, j) -> (%s) end", m.spell(tr.passive.guard)))
	}
	if tr.alone != always {
		guard = append(guard, fmt.Sprintf("(%s | exists j: Thread do passive(i, j) end)", murphiNotation.conjunct(tr.alone, m.name)))
	}
	return guard
}

func (m *murphi) rule(tr *transition) {
	m.line("\n-- %s", origin(tr.Stmt))
	locals := ""
	if tr.Kind == template.Spawn {
		locals = "child: Thread; "
	}
	m.ruleset([]string{"i: Thread"}, tr.active.choices, func() {
		name := fmt.Sprintf("line %d", tr.Pos.Line)
		m.ruleBlock(name, m.guard(tr), locals, func() {
			if tr.asserted != always {
				m.line("assert %s %q;", m.spell(tr.asserted), name)
			}
			m.broadcast(&tr.passive)
			m.assign(tr.active.updates, m.name)
			if tr.Kind == template.Spawn {
				m.spawn(tr.Child)
			}
			if tr.to == template.End {
				m.line("clear t[i];")
			}
			m.line("t[i].pc := %s;", murphiPC(tr.to))
			if ends := tr.to == template.End; m.hasAtomic && (ends || tr.Kind == template.AtomicBegin || tr.Kind == template.AtomicEnd) {
				m.line("locked := %[1]t; t[i].owner := %[1]t;", tr.Kind == template.AtomicBegin && !ends)
			}
		})
	})
}

func (m *murphi) spawn(entry template.PC) {
	m.block("if exists j: Thread do t[j].pc = UNBORN end then", "end;", func() {
		m.line("child := first_unborn();")
		m.line("t[child] := t[i];")
		m.line("t[child].pc := %s;", murphiPC(entry))
		if m.hasAtomic {
			m.line("t[child].owner := false;")
		}
	})
}
