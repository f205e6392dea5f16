package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// promelaStep writes one transition, as an option of an if.
type promelaStep struct {
	*promela
	*transition
	// picked names the scratch variable of each choice that cannot go straight to its target.
	picked map[template.Ref]string
}

func (s *promelaStep) name(ref template.Ref) string {
	if scratch, ok := s.picked[ref]; ok {
		return scratch
	}
	return s.promela.name(ref)
}

func (s *promelaStep) spell(f *formula) string { return promelaNotation.spell(f, s.name) }

func (s *promelaStep) write() {
	s.placeChoices()
	var guard []string
	if s.hasAtomic {
		guard = append(guard, "(owner == 0 || owner == me + 1)")
	}
	if s.active.guard != always {
		guard = append(guard, promelaNotation.conjunct(s.active.guard, s.name))
	}
	jump := "goto " + s.label(s.to)
	if s.onlyMoves(s.transition) {
		if len(guard) == 0 && (s.to == s.from || s.isIdle(s.to)) {
			guard = []string{"_pid < 255"} // always true, but Spin refuses a loop of steps that it can see to be empty
		} else if len(guard) == 0 {
			guard = []string{"true"}
		}
		s.line(":: %s -> %s", strings.Join(guard, " && "), jump)
		return
	}
	keyword := "atomic"
	s.merged = 0
	s.inDStep = len(s.active.choices)+len(s.passive.choices) == 0 && !s.asksPassive() && s.Kind != template.Spawn && s.takeDStep(s.mostStates())
	if s.inDStep {
		keyword = "d_step"
	}
	s.block(":: "+keyword+" {", "}; "+jump, func() {
		if len(guard) > 0 {
			s.line("%s ->", strings.Join(guard, " && "))
		} else if !s.inDStep {
			s.line("true ->") // or an else below would belong to the statement's own if
		}
		s.body()
	})
}

// mostStates bounds Spin's states for a step that chooses nothing.
func (s *promelaStep) mostStates() int {
	const guardsAndLoops = 30
	states := guardsAndLoops + 2*len(s.Assignments)
	if s.to == template.End {
		states += len(s.Locals())
	}
	return states
}

// placeChoices gives scratch variables to the choices whose target's old value is still needed after they are made.
func (s *promelaStep) placeChoices() {
	s.picked = map[template.Ref]string{}
	place := func(e *effect, alsoRead []*formula, mayGiveUp bool, prefix string) {
		formulas := e.formulas()
		for i, c := range e.choices {
			if mayGiveUp || slices.Contains(variables(slices.Concat(formulas[i+1:], alsoRead)...), unprimed(c.ref)) {
				s.picked[c.ref] = prefix + s.names[c.ref.Var]
				s.picks[s.picked[c.ref]] = true
			}
		}
	}
	place(&s.active, s.passive.formulas(), s.asksPassive(), "new_")
	place(&s.passive, nil, false, "passive_")
}

func (s *promelaStep) body() {
	if s.asserted != always {
		s.line("assert(%s);", s.spell(s.asserted))
	}
	s.choose(&s.active)
	if s.asksPassive() {
		s.askPassive()
	}
	if len(s.passive.updates) > 0 {
		s.eachPassive(func() {
			s.choose(&s.passive)
			s.assign(&s.passive)
		})
	}
	s.assign(&s.active)
	if s.Kind == template.Spawn {
		s.spawn()
	}
	switch ends := s.to == template.End; {
	case s.hasAtomic && (ends || s.Kind == template.AtomicEnd):
		s.line("owner = 0;")
	case s.Kind == template.AtomicBegin:
		s.line("owner = me + 1;")
	}
	if s.to == template.End {
		s.end()
	}
}

// end clears the locals, so that all ended threads are alike.
func (s *promelaStep) end() {
	for v := s.NumShared; v < len(s.Vars); v++ {
		s.set(s.name(template.Ref{Var: template.Var(v)}), "0")
	}
	if s.tracksLife {
		s.line("t[me].ended = 1;")
	}
}

func (s *promelaStep) choose(e *effect) {
	for _, c := range e.choices {
		option := func(value *formula) string {
			assignment := s.name(c.ref) + " = " + s.spell(value)
			if allowed := c.allowed.with(c.ref, value); allowed != always {
				return s.spell(allowed) + " -> " + assignment
			}
			return assignment
		}
		s.line("if :: %s :: %s fi;", option(never), option(always))
	}
}

func (s *promelaStep) assign(e *effect) {
	deferred, direct := inSequence(slices.DeleteFunc(slices.Clone(e.updates), func(u update) bool {
		_, viaScratch := s.picked[u.value.ref]
		return u.value.op == template.Read && u.value.ref.Primed && !viaScratch
	}))
	write := func() {
		for k, u := range deferred {
			s.set(s.temporary(k), s.spell(u.value))
		}
		for _, u := range direct {
			s.set(s.name(u.target), s.spell(u.value))
		}
		for k, u := range deferred {
			s.set(s.name(u.target), s.temporary(k))
			if !s.inDStep {
				s.set(s.temporary(k), "0")
			}
		}
		s.clearPicks(e)
	}
	if s.inDStep || len(deferred) == 0 || !s.takeDStep(s.mostStates()+len(e.choices)) {
		write()
		return
	}
	s.inDStep = true
	s.block("d_step {", "};", write)
	s.inDStep = false
}

// temporary is hidden only within a d_step, because hidden variables are not restored when the search backtracks.
func (s *promelaStep) temporary(k int) string {
	if s.inDStep {
		s.temporaries = max(s.temporaries, k+1)
		return fmt.Sprintf("next[%d]", k)
	}
	name := fmt.Sprintf("next_%d", k)
	s.picks[name] = true
	return name
}

func (s *promelaStep) clearPicks(e *effect) {
	for _, c := range e.choices {
		if scratch, ok := s.picked[c.ref]; ok {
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
	s.loop(limit, func() {
		s.line("if")
		s.block(":: "+isPassive+" ->", ":: else", body)
		s.line("fi;")
	})
}

// askPassive gives up the step, with nothing changed, unless each passive thread allows it.
// It must not block instead, because a blocked atomic sequence lets other processes run.
func (s *promelaStep) askPassive() {
	s.picks["accompanied"], s.picks["refused"] = true, true
	s.eachPassive(func() {
		s.line("accompanied = 1; refused = refused || %s;", promelaNotation.operand(not(s.passive.guard), s.name))
	})
	s.line("if")
	s.block(":: (accompanied -> refused : "+promelaNotation.operand(not(s.alone), s.name)+") ->", ":: else -> accompanied = 0", func() {
		s.clearPicks(&s.active)
		s.line("accompanied = 0; refused = 0; goto %s", s.label(s.from))
	})
	s.line("fi;")
}

func (s *promelaStep) spawn() {
	s.line("if")
	s.block(":: started < N ->", ":: else", func() {
		for _, name := range s.names[s.NumShared:] {
			s.set("t[started]."+name, "t[me]."+name)
		}
		if s.Child == template.End && s.tracksLife {
			s.line("t[started].ended = 1;")
		}
		s.line("started++; run thread(%d)", s.Child)
	})
	s.line("fi;")
}
