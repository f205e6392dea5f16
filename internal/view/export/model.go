package export

import (
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// model is a program with a number of threads, as the steps that Spin and Rumur take.
type model struct {
	*translator
	// asked counts threads as -n does, and total counts them all.
	asked, total report.Threads
	// places is indexed by statement. placesOf lists those at which the threads of each role can stand.
	places   []*place
	placesOf [][]*place
	// landings has where a thread stands in the model when it would stand at a statement in the program.
	landings map[template.PC]template.PC
	// hasOwner is whether some atomic section takes several steps, during which the other threads must be kept still.
	hasOwner   bool
	invariants []invariant
	goals      []goal
	warnings   []string
}

// place is a statement at which a thread can stand.
type place struct {
	*template.Stmt
	pc    template.PC
	role  template.RoleID
	steps []*step
	// excuse says, of a thread that has no step here, that it does not wait either, so that the state is no deadlock.
	excuse *formula
}

// step is a way, from a place to the next.
type step struct {
	way
	// first and last are its transitions at the two ends.
	first, last *transition
	// child is where a thread starts that the step starts, or End.
	from, to, child template.PC
	// guard says that the thread gets to the end of the way, or fails on it. A single transition may ask more of passive threads.
	guard *formula
}

// enters reports whether the thread is in an atomic section after the step, and leaves whether it is known to be in none.
func (s *step) enters() bool { return s.last.Kind == template.AtomicBegin && !s.leaves() }
func (s *step) leaves() bool { return s.last.leavesSection() }

func newModel(t *template.Template, options Options, supported report.Checks) (*model, error) {
	asked, err := t.Asked(options.Threads)
	if err == nil {
		err = template.CheckThreads(asked)
	}
	if err != nil {
		return nil, err
	}
	m := &model{asked: asked, places: make([]*place, len(t.Stmts))}
	for _, copies := range t.EvenDivision(asked) {
		m.total += copies
	}
	m.translator = newTranslator(t, m.total, t.Relevant(options.Checks)&supported)
	if t.Relevant(options.Checks) == 0 {
		m.warnings = t.Coverage(options.Checks, nil)
	}
	if err := m.findPlaces(); err != nil {
		return nil, err
	}
	if err := m.findProperties(); err != nil {
		return nil, err
	}
	m.bypassIdlePlaces()
	return m, nil
}

func (m *model) findPlaces() error {
	byStatement, err := m.transitions()
	if err != nil {
		return err
	}
	fused, unfused, err := m.fuseSections(byStatement)
	if err != nil {
		return err
	}
	m.hasOwner = len(unfused) > 0
	m.warnings = append(m.warnings, guardAtomicSections(m.Template, byStatement, unfused)...)
	for id, role := range m.Cast() {
		var places []*place
		for _, pc := range reachable([]template.PC{role.Entry}, func(pc template.PC) []template.PC {
			m.places[pc] = m.newPlace(pc, byStatement, fused)
			m.places[pc].role = template.RoleID(id)
			return m.places[pc].next()
		}) {
			if m.places[pc].excuse == oversized {
				return errorAt(m.Template, m.Stmts[pc].Pos, "the translation of this statement is %s", tooLarge)
			}
			places = append(places, m.places[pc])
		}
		m.placesOf = append(m.placesOf, places)
	}
	return nil
}

// fuseSections finds the ways through each atomic section that can be one step, and lists the others.
func (m *model) fuseSections(byStatement [][]*transition) (fused map[template.PC][]way, unfused []template.PC, err error) {
	// Each way costs the verifier a test in every state, so many are worth it only if the checks need them.
	mostWays := 16
	if m.exact() {
		mostWays = mostCases
	}
	fused = map[template.PC][]way{}
	for pc := range template.PC(len(m.Stmts)) {
		if m.Stmts[pc].Kind != template.AtomicBegin {
			continue
		}
		ways, obstacle := fuse(m.reader, byStatement, pc, mostWays)
		if obstacle == "" && slices.ContainsFunc(ways, func(w way) bool { return w.enabled() == oversized || slices.Contains(w.formulas(), oversized) }) {
			obstacle = "its guard is " + tooLarge
		}
		if obstacle == "" {
			fused[pc] = ways
			continue
		}
		unfused = append(unfused, pc)
		needing := m.checks & report.CheckProgress
		if m.sectionAwaits(pc) || m.startsBranch(pc) {
			needing |= m.checks & report.CheckDeadlock
		}
		if needing != 0 {
			return nil, nil, errorAt(m.Template, m.Stmts[pc].Pos,
				"this atomic section cannot be exported as one step, because %s; that is needed for %s, which --check can leave out", obstacle, needing)
		}
	}
	return fused, unfused, nil
}

func (m *model) sectionAwaits(begin template.PC) bool {
	inside := reachable([]template.PC{begin}, func(pc template.PC) []template.PC {
		if m.Stmts[pc].Kind == template.AtomicEnd {
			return nil
		}
		return m.Stmts[pc].Next
	})
	return slices.ContainsFunc(inside, func(pc template.PC) bool { return m.Stmts[pc].Kind == template.Await })
}

func (m *model) startsBranch(pc template.PC) bool {
	return slices.ContainsFunc(m.Stmts, func(s template.Stmt) bool { return s.Kind == template.Either && slices.Contains(s.Next, pc) })
}

func (w way) enabled() *formula { return w.reaches((*transition).fails, always) }

func (m *model) newPlace(pc template.PC, byStatement [][]*transition, fused map[template.PC][]way) *place {
	var ways []way
	for _, first := range m.Branches(pc) {
		if through, isFused := fused[first]; isFused {
			ways = append(ways, through...)
			continue
		}
		for _, tr := range possible(byStatement[first]) {
			ways = append(ways, singleWays(tr)...)
		}
	}
	p := &place{Stmt: &m.Stmts[pc], pc: pc, excuse: never}
	for _, w := range ways {
		if guard := w.enabled(); guard != never {
			s := &step{way: w, first: w[0].transition, last: w[len(w)-1].transition, from: pc, to: pc, child: template.End, guard: guard}
			if s.last.active.guard != never { // or else it can only fail
				s.to = s.last.to
			}
			if s.last.Kind == template.Spawn {
				s.child = s.last.Child
			}
			p.steps = append(p.steps, s)
		}
	}
	if m.checks.Has(report.CheckDeadlock) && p.mayBlock() {
		p.excuse = m.excuse(ways)
	}
	return p
}

// singleWays spells out a choice among a few numbers, for which Rumur would otherwise try all of their type.
func singleWays(tr *transition) (ways []way) {
	const few = 16
	cases := []*transition{tr}
	if slices.ContainsFunc(tr.active.choices, func(c choice) bool { return !c.offersAll() }) {
		if spelt := tr.cases(few); spelt != nil && !slices.ContainsFunc(spelt, func(c *transition) bool { return slices.Contains(c.formulas(), oversized) }) {
			cases = spelt
		}
	}
	for _, c := range cases {
		ways = append(ways, way{{transition: c}})
	}
	return ways
}

// mayBlock is false if a thread that is not shut out is sure to have a step.
func (p *place) mayBlock() bool {
	var guards []*formula
	for _, s := range p.steps {
		guards = append(guards, s.guard)
	}
	return or(guards...) != always
}

// excuse says when a thread with these ways, none of which gets through, does not wait.
func (m *model) excuse(ways []way) *formula {
	stops := func(atAwait bool) *formula {
		var all []*formula
		for _, w := range ways {
			all = append(all, w.reaches(func(tr *transition) *formula { return and(truth(atAwait == (tr.Kind == template.Await)), tr.stopped) }, never))
		}
		return or(all...)
	}
	// A way that does not get through stops somewhere, unless it fails unchecked or a guard keeps it from a dead end.
	mayVanish := m.hasOwner || !m.checks.Has(report.CheckSafety) && slices.ContainsFunc(ways, func(w way) bool {
		return slices.ContainsFunc(w.transitions(), func(tr *transition) bool { return tr.Kind == template.Assert || tr.Passable != nil })
	})
	if !mayVanish {
		return stops(false)
	}
	return or(stops(false), not(stops(true)))
}

// next lists where a thread, or one that it starts, can stand after a step from here.
func (p *place) next() (all []template.PC) {
	for _, s := range p.steps {
		all = append(all, s.to)
		if s.last.Kind == template.Spawn {
			all = append(all, s.child)
		}
	}
	return all
}

// statementOrigin is the comment for a statement, which for an atomic section is all of it.
func statementOrigin(s *template.Stmt) string {
	if s.Whole != "" {
		return origin(s.Pos, s.Whole)
	}
	return origin(s.Pos, s.Text)
}

// steps lists those of every place.
func (m *model) steps() (all []*step) {
	for _, p := range slices.Concat(m.placesOf...) {
		all = append(all, p.steps...)
	}
	return all
}

// openRoles lists those with any number of copies.
func (m *model) openRoles() (open []template.RoleID) {
	for id, role := range m.Cast() {
		if role.Copies == report.Any {
			open = append(open, template.RoleID(id))
		}
	}
	return open
}

// scope is the first line of a header. internal/cli knows our output files by its start.
func (m *model) scope() string {
	checked := "nothing"
	if m.checks != 0 {
		checked = m.checks.String()
	}
	return fmt.Sprintf("%s, translated by bboom. It has %s, and checks %s.", remark(m.File), text.Count(m.total, "thread"), checked)
}
