package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// promelaStep writes one step, as an option of an if.
type promelaStep struct {
	*promela
	*step
	// picked names the scratch variable of each choice that cannot go straight to its target.
	picked map[template.Ref]string
}

func (s *promelaStep) speller() speller {
	return speller{s.notation, func(f *formula) string {
		if scratch, ok := s.picked[f.ref]; ok && f.op == template.Read {
			return scratch
		}
		return s.name(f, inStep)
	}}
}

func joined(parts []string, separator, ifNone string) string {
	if len(parts) == 0 {
		return ifNone
	}
	return strings.Join(parts, separator)
}

func (s *promelaStep) write() {
	var guard []string
	if s.hasOwner {
		guard = append(guard, "(owner == 0 || owner == me + 1)")
	}
	if s.guard != always {
		guard = append(guard, s.speller().conjunct(s.guard))
	}
	jump := "goto " + s.label(s.to)
	if s.isEmpty(s.step) {
		unguarded := "true"
		if s.to != template.End && slices.ContainsFunc(s.places[s.to].steps, s.isEmpty) {
			unguarded = "_pid < 255" // always true, but Spin refuses a loop of steps that it can see to be empty
		}
		s.line(":: %s -> %s", joined(guard, " && ", unguarded), jump)
		return
	}
	keyword := "atomic"
	s.merged = 0
	s.inDStep = s.isDeterministic() && s.takeDStep(s.mostStates())
	if s.inDStep {
		keyword = "d_step"
	}
	s.block(":: "+keyword+" {", "}; "+jump, func() {
		if len(guard) > 0 || !s.inDStep { // without a first statement, an else below would belong to the statement's own if
			s.line("%s ->", joined(guard, " && ", "true"))
		}
		s.perform(s.way)
		s.setAll(s.bookkeeping(s.step))
		if s.hasOwner && s.enters() {
			s.line("owner = me + 1;")
		} else if s.hasOwner && s.leaves() {
			s.line("owner = 0;")
		}
	})
	s.inDStep = false
}

func (s *promelaStep) isDeterministic() bool {
	return !slices.ContainsFunc(s.transitions(), func(tr *transition) bool {
		return len(tr.active.choices)+len(tr.passive.choices) > 0 || tr.asksPassive() || tr.Kind == template.Spawn
	})
}

// mostStates bounds Spin's states for a step that chooses nothing.
func (s *promelaStep) mostStates() int {
	const guards, fork, loop = 10, 6, 20
	states := guards + len(s.bookkeeping(s.step))
	for a := range s.actions() {
		if a.transition == nil {
			states += fork
		} else {
			states += len(a.assertions) + 3*len(a.updates()) + min(len(a.passive.updates), 1)*loop
		}
	}
	return states
}

// bookkeeping has what a step sets besides the program's own targets. The end clears the locals, so that all ended threads are alike.
func (p *promela) bookkeeping(s *step) []setting {
	all := p.changedFlags("me", s.from, s.to)
	for v := template.Var(p.NumShared); s.to == template.End && int(v) < len(p.Vars); v++ {
		if typ := p.Vars[v].Type; !p.kept[v] && p.Owns(p.places[s.from].role, v) {
			all = append(all, setting{p.cell(v, "me"), template.Only(typ.Min), typ})
		}
	}
	return all
}

func (s *promelaStep) perform(w way) {
	for _, a := range w {
		if a.transition != nil {
			s.take(a.transition)
			continue
		}
		s.line("if")
		s.option(s.speller().spell(a.cond), func() { s.perform(a.then) })
		s.option("else", func() { s.perform(a.otherwise) })
		s.line("fi;")
	}
}

func (s *promelaStep) option(guard string, body func()) {
	if written := s.aside(func() { s.indented(body) }); written != "" {
		s.line(":: %s ->", guard)
		s.WriteString(written)
	} else {
		s.line(":: %s", guard)
	}
}

func (s *promelaStep) take(tr *transition) {
	for _, a := range tr.assertions {
		s.line("assert(%s);%s", s.speller().spell(a.holds), a.comment())
	}
	s.placeChoices(tr)
	s.choose(&tr.active)
	if tr.asksPassive() {
		s.askPassive(tr)
	}
	if len(tr.passive.updates) > 0 {
		s.eachPassive(func() {
			s.choose(&tr.passive)
			s.assign(&tr.passive)
		})
	}
	s.assign(&tr.active)
	if tr.Kind == template.Spawn {
		s.spawn(s.child)
	}
}

// placeChoices gives scratch variables to the choices whose target's old value is still needed after they are made.
func (s *promelaStep) placeChoices(tr *transition) {
	s.picked = map[template.Ref]string{}
	place := func(e *effect, alsoRead []*formula, mayGiveUp bool, prefix string) {
		formulas := e.formulas()
		for i, c := range e.choices {
			old := atom(unprimed(c.pick.ref), c.pick.typ)
			isTarget := slices.ContainsFunc(e.updates, func(u update) bool { return u.target.head == old.head && u.value.head == c.pick.head })
			if mayGiveUp || !isTarget || slices.ContainsFunc(slices.Concat(formulas[i+1:], alsoRead), func(f *formula) bool { return f.reads(old) }) {
				s.picked[c.pick.ref] = s.scratchFor(prefix+s.notation.flat[old.ref.Var], c.pick.bounds)
			}
		}
	}
	place(&tr.active, tr.passive.formulas(), tr.asksPassive(), "new_")
	place(&tr.passive, nil, false, "passive_")
}

func (p *promela) scratchFor(name string, values span) string {
	p.scratch[name] = p.scratch[name].hull(values)
	return name
}

func (s *promelaStep) choose(e *effect) {
	for _, c := range e.choices {
		spell := s.speller()
		if c.isFree() {
			s.setAll([]setting{{spell.name(c.pick), c.pick.typ.Range, c.pick.typ}})
			continue
		}
		var options []string
		for _, value := range c.candidates {
			assignment := spell.name(c.pick) + " = " + spell.value(value, c.pick.typ)
			if allowed := c.allowed.with(c.pick, value); allowed == always {
				options = append(options, assignment)
			} else if allowed != never {
				options = append(options, spell.spell(allowed)+" -> "+assignment)
			}
		}
		s.line("if :: %s fi;", joined(options, " :: ", "skip"))
	}
}

func (s *promelaStep) assign(e *effect) {
	updates := slices.DeleteFunc(slices.Clone(e.updates), func(u update) bool {
		_, viaScratch := s.picked[u.value.ref]
		return u.value.op == template.Read && u.value.ref.Primed && !viaScratch
	})
	write := func() {
		var held []string
		for _, a := range s.speller().assignments(updates, func(typ *template.Type) string {
			held = append(held, s.temporary(len(held), typ))
			return held[len(held)-1]
		}) {
			s.set(a[0], a[1])
		}
		for _, temporary := range held {
			if !s.inDStep {
				s.set(temporary, "0")
			}
		}
		s.clearPicks(e)
	}
	if deferred, _ := inSequence(updates); s.inDStep || len(deferred) == 0 || !s.takeDStep(s.mostStates()+len(e.choices)) {
		write()
		return
	}
	s.inDStep = true
	s.line("skip;") // Spin refuses a jump to a d_step, such as the end of a loop before it
	s.block("d_step {", "};", write)
	s.inDStep = false
}

// temporary is hidden only within a d_step, because hidden variables are not restored when the search backtracks.
func (s *promelaStep) temporary(k int, typ *template.Type) string {
	if s.inDStep {
		s.temporaries = max(s.temporaries, k+1)
		return fmt.Sprintf("next[%d]", k)
	}
	return s.scratchFor(fmt.Sprintf("next_%d", k), spanOf(typ.Range))
}

func (s *promelaStep) clearPicks(e *effect) {
	for _, c := range e.choices {
		if scratch, ok := s.picked[c.pick.ref]; ok {
			s.set(scratch, "0")
		}
	}
}

func (s *promelaStep) eachPassive(body func()) {
	limit, isPassive := "N", "j != me"
	if s.OneStarts {
		limit = "started"
	}
	if s.tracksLife {
		isPassive += " && !t[j].ended"
	}
	s.countUp(limit, "else -> break", func() {
		s.line("if")
		s.option(isPassive, body)
		s.line(":: else")
		s.line("fi;")
	})
	s.line("j = 0;")
}

// askPassive gives up the step, with nothing changed, unless each passive thread allows it.
// It must not block instead, because a blocked atomic sequence lets other processes run.
func (s *promelaStep) askPassive(tr *transition) {
	s.scratchFor("accompanied", span{0, 1})
	s.scratchFor("refused", span{0, 1})
	s.eachPassive(func() {
		s.line("accompanied = 1; refused = refused || %s;", s.speller().operand(not(tr.passive.guard)))
	})
	s.line("if")
	s.block(":: (accompanied -> refused : "+s.speller().operand(not(tr.alone))+") ->", ":: else -> accompanied = 0", func() {
		s.clearPicks(&tr.active)
		s.line("accompanied = 0; refused = 0; goto %s", s.label(s.from))
	})
	s.line("fi;")
}

func (s *promelaStep) spawn(entry template.PC) {
	s.line("if")
	s.block(":: started < N ->", ":: else", func() {
		for v := template.Var(s.NumShared); int(v) < len(s.Vars); v++ {
			s.set(s.cell(v, "started"), s.cell(v, "me"))
		}
		s.setAll(s.changedFlags("started", s.Entry, entry))
		s.line("started++; run thread(%d)", entry)
	})
	s.line("fi;")
}
