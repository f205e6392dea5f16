package oracle

// ways is what becomes of all the ways that one thread has from one state.
type ways struct {
	*world
	runner threadID
	// seen has the states on the ways so far, so that a loop in an atomic section is followed once.
	seen map[stateKey]bool

	// steps has the states in which ways end.
	steps    []*state
	failures Violations
	// awaits is whether a way stops at an await, and held whether one stops at an assumption or a constraint.
	awaits, held bool
}

func (w *world) waysOf(runner threadID, from *state) *ways {
	found := &ways{world: w, runner: runner, seen: map[stateKey]bool{}}
	found.follow(from, from.threads[runner].place)
	return found
}

func (w *ways) waits() bool { return len(w.steps) == 0 && w.awaits && !w.held }

func (w *ways) follow(from *state, p *place) {
	s := p.stmt()
	if s.kind == eitherStmt {
		for _, branch := range s.blocks {
			w.follow(from, from.threads[w.runner].role.enter(p, branch))
		}
		return
	}
	passes, stops := false, false
	for a := range w.attempts() {
		v := view{attempt: a, scope: p.scope, now: from, next: from.clone(), active: w.runner}
		switch open := v.exec(p); {
		case a.failure != "":
			w.failures.add(a.failure)
		case open:
			passes = true
			w.arrive(v.next)
		default:
			stops = true
		}
	}
	if stops && !passes {
		w.awaits, w.held = w.awaits || s.kind == awaitStmt, w.held || s.kind != awaitStmt
	}
}

func (w *ways) arrive(s *state) {
	p := s.threads[w.runner].place
	s.begun = s.begun && p != nil
	key := s.key()
	if w.seen[key] {
		return
	}
	w.seen[key] = true
	if s.begun || p.insideAtomic() {
		w.follow(s, p)
	} else {
		w.steps = append(w.steps, s)
	}
}
