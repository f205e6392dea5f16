package lineup

import (
	"iter"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// step is what the statement at a point does for one thread, in one case of its pivots.
type step struct {
	access
	// id indexes the mover's steps.
	id    symbolic.Variant
	point *model.Point
	// within is the case. The other functions hold only there.
	within            bdd.Func
	failing, passable bdd.Func
	// relations has one for each edge, between the current copies and the next ones of what is written.
	relations []bdd.Func
	// overwritten has the current copies of that.
	overwritten bdd.Set
}

// mover takes the steps of one thread, as a symbolic.Course. Its own place is no part of the states.
type mover struct {
	*space
	thread *thread
	steps  []*step
	known  map[stepKey]*step
	pivots map[model.PointID]pivots
	// touched collects what the steps taken have read and written.
	touched access
}

type stepKey struct {
	point  model.PointID
	within bdd.Func
}

func newMover(s *space, t *thread) *mover {
	m := &mover{space: s, thread: t, known: map[stepKey]*step{}, pivots: map[model.PointID]pivots{}}
	for _, p := range t.points {
		m.pivots[p.ID] = scope{space: s, active: t}.pivotsAt(p)
	}
	return m
}

// stepsAt yields the steps that a point has in some states, each with its share of them.
func (m *mover) stepsAt(p *model.Point, states bdd.Func) iter.Seq2[*step, bdd.Func] {
	return func(yield func(*step, bdd.Func) bool) {
		for within, fixed := range m.cases(m.pivots[p.ID], states) {
			key := stepKey{p.ID, within}
			if m.known[key] == nil {
				m.known[key] = m.compile(p, within, fixed)
				m.steps = append(m.steps, m.known[key])
			}
			st := m.known[key]
			m.touched = access{including(m.touched.reads, st.reads...), including(m.touched.writes, st.writes...)}
			if !yield(st, m.And(states, within)) {
				return
			}
		}
	}
}

func (m *mover) Failing(p *model.Point, states bdd.Func) bdd.Func {
	failing := bdd.False
	if m.checksSafety() {
		for st, share := range m.stepsAt(p, states) {
			failing = m.Or(failing, m.And(share, st.failing))
		}
	}
	return failing
}

func (m *mover) Image(p *model.Point, edge int, tag symbolic.Tag, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	for st, share := range m.stepsAt(p, states) {
		after := m.AndExists(share, st.relations[edge], st.overwritten)
		if len(st.writes) > 0 {
			after = m.Rename(after, m.settle)
		}
		emit(tag, st.id, after)
	}
}

func (m *mover) RestsInAtomic() bool { return false }

// stopped returns those of some states in which the statement at a point has no successor, and not because it fails.
func (m *mover) stopped(p *model.Point, states bdd.Func) bdd.Func {
	stopped := bdd.False
	if p.Asserts() {
		return stopped
	}
	for st, share := range m.stepsAt(p, states) {
		share = m.And(share, st.passable)
		nexts := m.NewSet(bitsOf(st.writes, toNext))
		for _, relation := range st.relations {
			share = m.Diff(share, m.Exists(relation, nexts))
		}
		stopped = m.Or(stopped, share)
	}
	return stopped
}

func (m *mover) compile(p *model.Point, within bdd.Func, fixed map[*field]template.Value) *step {
	st := &step{id: symbolic.Variant(len(m.steps)), point: p, within: within, passable: bdd.True}
	st.reads = including(nil, m.pivots[p.ID]...)
	s := scope{space: m.space, active: m.thread, point: p, fixed: fixed, access: &st.access}
	translator := s.translator()
	st.failing = translator.Failing(p.Stmt)
	if p.Stmt.Passable != nil {
		st.passable = translator.CanBe(p.Stmt.Passable, true)
	}
	effect := m.And(st.passable, s.effect())
	for _, edge := range p.Edges {
		st.relations = append(st.relations, m.And(effect, s.condition(edge.When)))
	}
	st.overwritten = m.NewSet(bitsOf(st.writes, 0))
	touched := len(st.reads) + len(st.writes)
	effort := len(m.threads) + touched*touched
	p.Expressions(func(e *template.Expr) { e.Walk(func(*template.Expr) { effort++ }) })
	m.meter(effort / cheapPerUnit)
	return st
}

// effect relates the targets of the point's assignments to their values, and notes them as written.
func (s scope) effect() bdd.Func {
	var own []bdd.Func
	sent := make([]bdd.Func, len(s.threads))
	for id := range sent {
		sent[id] = bdd.True
	}
	for _, a := range s.point.Assignments {
		if !a.Target.Passive {
			own = append(own, s.assignment(a))
			continue
		}
		for _, t := range s.others() {
			sent[t.id] = s.And(sent[t.id], s.towards(t).assignment(a))
		}
	}
	for id, received := range sent {
		if received != bdd.True {
			own = append(own, s.Or(s.Not(s.isLive(s.threads[id])), received))
		}
	}
	return s.All(own)
}

func (s scope) assignment(a template.Assignment) bdd.Func {
	translator, value, targets := s.translator(), a.Value, s.targets(a.Target)
	// An index that is fixed leaves most cells as they are.
	for value.Op == template.Ite && translator.CanBe(value.Args[0], true) == bdd.False {
		value = value.Args[2]
	}
	if value.Op == template.Read && value.Ref == a.Target {
		return bdd.True
	}
	s.writes = append(s.writes, targets...)
	parts := make([]bdd.Func, len(targets))
	for i, f := range targets {
		if f.isAnswer {
			parts[i] = translator.Assigned(f.Shifted(toNext), template.Bit, template.Apply(template.Equal, value, template.Constant(f.asked)))
		} else {
			parts[i] = translator.Assigned(f.Shifted(toNext), s.Model.Vars[a.Target.Var].Type, value)
		}
	}
	return s.All(parts)
}

// condition says where the point lets a thread take an edge that needs the given value.
func (s scope) condition(value bool) bdd.Func {
	switch p := s.point; {
	case p.Asserts():
		return s.translator().CanBe(p.Stmt.Cond, true)
	case p.Cond == nil:
		return bdd.True
	case !p.PassiveCond():
		return s.translator().CanBe(p.Cond, value)
	}
	var met, ended []bdd.Func
	for _, t := range s.others() {
		gone := s.Not(s.isLive(t))
		met, ended = append(met, s.Or(gone, s.towards(t).translator().CanBe(s.point.Cond, value))), append(ended, gone)
	}
	return s.Ite(s.All(ended), s.imaginable(value), s.All(met))
}
