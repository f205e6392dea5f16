package crowd

import (
	"encoding/binary"
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Stage is a moment within a move. The mover is not among the Others.
type Stage struct {
	Point          model.PointID
	Shared, Locals []template.Value
	Spare          Count
	Others         Groups

	// committed is whether the move's visible step is behind.
	committed bool
	// assumes is whether the stage is only for a part of the state in which the move began.
	assumes bool
	// social is whether the way here depends on other threads, and stirred whether it has changed them.
	social, stirred bool
	// before is the stage from which edge led here, and flows is what that step did to passive threads.
	before *Stage
	edge   model.Edge
	flows  []flow
	// born is the kind of the thread that the step started, or noKind.
	born KindID
}

type moveKey struct {
	shared SharedID
	mover  KindID
}

// moves is all that one thread of a group can do.
type moves struct {
	exits []exit
	// failure is a stage whose statement can fail, or nil.
	failure *Stage
	// social is whether anything depends on other threads, or changes them.
	social bool
	// waits is whether some way can stop at an await.
	waits bool
	// busy is whether the thread is sure not to be part of a deadlock: it has a step, or an assumption holds it.
	busy bool
	// doubt is a crowd of the first state on which that may depend, or noKind.
	doubt KindID
}

// exit is the end of a move. One that is remembered has no stage.
type exit struct {
	shared SharedID
	mover  KindID
	social bool
	stage  *Stage
}

// movesOf returns the moves of a thread of a kind that the state has.
func (s *Space) movesOf(from State, mover KindID) *moves {
	key := moveKey{from.Shared, mover}
	found := s.solitary[key]
	if found == nil {
		found = new(s.walk(from, mover).moves) // a copy, which lets go of the stages
		if !found.social {
			for i := range found.exits {
				found.exits[i].stage = nil
			}
			s.solitary[key] = found
		}
	}
	return found
}

// after returns the state at the exit.
func (e exit) after(from State, mover KindID) State {
	if e.social {
		return State{e.shared, e.stage.Spare, e.stage.Others.with(Group{Kind: e.mover, Least: 1})}
	}
	return State{e.shared, from.Spare, from.Groups.without(mover).with(Group{Kind: e.mover, Least: 1})}
}

// walker follows all the ways of one move, breadth first.
type walker struct {
	*Space
	moves
	stages []*Stage
	seen   map[string]bool
}

func (s *Space) walk(from State, mover KindID) *walker {
	kind := s.Kinds[mover]
	w := &walker{Space: s, moves: moves{doubt: noKind}}
	w.stages = []*Stage{{Point: kind.Point, Shared: s.Shared[from.Shared], Locals: kind.Locals, Spare: from.Spare, Others: from.Groups.without(mover)}}
	for i := 0; i < len(w.stages); i++ { //nolint:intrange // the loop adds stages
		s.meter(2)
		w.step(w.stages[i])
	}
	return w
}

// arrive goes on from a stage, or ends the move there.
func (w *walker) arrive(at *Stage) {
	if at.Point == model.Ended || at.committed && w.Model.Points[at.Point].Rest && !w.Model.Points[at.Point].Atomic {
		w.exits = append(w.exits, exit{w.sharedID(at.Shared), w.kindAt(at.Point, at.Locals), at.social, at})
		w.busy = w.busy || !at.assumes
		return
	}
	const fewStages = 16 // most moves end before looking for repeats would pay
	if len(w.stages) >= fewStages {
		key := binary.AppendVarint(binary.AppendVarint(nil, int64(w.kindAt(at.Point, at.Locals))), int64(at.Spare))
		key = append(appendValues(key, at.Shared), byte(template.Truth(at.assumes)), byte(template.Truth(at.stirred)), byte(template.Truth(at.committed)))
		key = at.Others.appendKey(key)
		if w.seen[string(key)] {
			return
		}
		if w.seen == nil {
			w.seen = map[string]bool{}
		}
		w.seen[string(key)] = true
	}
	w.stages = append(w.stages, at)
}

// step runs the statement of a stage or, if that depends on the size of a crowd, tries both cases instead.
func (w *walker) step(at *Stage) {
	p := &w.Model.Points[at.Point]
	c := &scene{Space: w.Space, before: valuation{shared: at.Shared, locals: at.Locals}, counted: at.Others, doubt: noKind}
	fails := concrete.Faulty(c, p.Stmt.Faults)
	passes := p.Stmt.Passable == nil || concrete.Truth(c, p.Stmt.Passable).Yes
	if p.Asserts() {
		w.Reached[p.Stmt.Pos] = true
		holds := concrete.Truth(c, p.Stmt.Cond)
		fails, passes = fails || holds.No, passes && holds.Yes
	}
	var next []*Stage
	if passes {
		next = c.successors(at, p)
	}
	w.social = w.social || c.social
	if c.doubt != noKind {
		w.split(at, c.doubt)
		return
	}
	if fails && w.failure == nil {
		w.failure = at
	}
	switch {
	case !passes || len(next) > 0:
	case p.Stmt.Kind == template.Await:
		w.waits = true
	default:
		w.busy = w.busy || !at.assumes
	}
	for _, stage := range next {
		stage.social = at.social || c.social
		w.arrive(stage)
	}
}

func (w *walker) split(at *Stage, crowd KindID) {
	if !at.stirred && w.doubt == noKind {
		w.doubt = crowd
	}
	for _, others := range at.Others.split(crowd) {
		part := *at
		part.Others, part.assumes, part.social = others, true, true
		w.arrive(&part)
	}
}

// successors returns the stages after a statement.
func (c *scene) successors(at *Stage, p *model.Point) (next []*Stage) {
	shared, locals := c.choices(p, false)
	for newShared := range c.assigned(at.Shared, shared) {
		for newLocals := range c.assigned(at.Locals, locals) {
			c.after = valuation{shared: newShared, locals: newLocals}
			for _, edge := range p.Edges {
				to := *at
				to.Point, to.Shared, to.Locals, to.committed = edge.To, newShared, newLocals, at.committed || p.Visible
				to.before, to.edge, to.flows, to.born = at, edge, nil, noKind
				switch {
				case p.Cond != nil && !p.PassiveCond() && !concrete.Truth(c, p.Cond).Allow(edge.When):
				case p.TouchesPassive():
					next = c.appendBroadcasts(next, to, p)
				case p.Spawns():
					next = c.appendSpawns(next, to, p)
				default:
					next = append(next, &to)
				}
			}
		}
	}
	return next
}

// choices evaluates the assignments to the shared variables and to the mover's locals, or those to a passive thread's.
func (c *scene) choices(p *model.Point, passive bool) (shared, locals []choice) {
	for _, a := range p.Assignments {
		if a.Target.Passive != passive {
			continue
		}
		v := a.Target.Var
		if values := concrete.AppendValues(nil, c, a.Value, c.Model.Vars[v].Type); c.Model.IsShared(v) {
			shared = append(shared, choice{int(v), values})
		} else {
			locals = append(locals, choice{int(v) - c.Model.NumShared, values})
		}
	}
	return shared, locals
}

// assigned is combinations, without a copy if nothing is assigned.
func (c *scene) assigned(base []template.Value, choices []choice) func(yield func([]template.Value) bool) {
	if len(choices) == 0 {
		return slices.Values([][]template.Value{base})
	}
	return c.all(base, choices)
}
