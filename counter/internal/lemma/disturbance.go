package lemma

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
)

// disturbance is the moves that the stands of one round can make against other threads.
type disturbance struct {
	*owners
	shapes
	// moves has the samples for each set of tokens.
	moves   []moves
	victims map[stand]*suffering
}

type moves struct {
	held   tokens
	points []model.PointID
	states []bdd.Func
}

// suffering is what the moves can do to a stand.
type suffering struct {
	after bdd.Func
	// during has the states of the mover and the victim inside atomic sections.
	during map[shape]bdd.Func
}

func (s *owners) newDisturbance() *disturbance {
	d := &disturbance{owners: s, victims: map[stand]*suffering{}}
	d.shapes = s.findShapes()
	for _, id := range d.samples {
		for _, st := range s.stands[id] {
			at := slices.IndexFunc(d.moves, func(m moves) bool { return m.held == st.held })
			if at < 0 {
				at, d.moves = len(d.moves), append(d.moves, moves{held: st.held})
			}
			d.moves[at].points, d.moves[at].states = append(d.moves[at].points, id), append(d.moves[at].states, st.states)
		}
	}
	return d
}

// disturbed returns a stand with all the states to which the moves of other threads can take it.
func (d *disturbance) disturbed(st stand) stand { return stand{st.held, d.suffer(st).after} }

func (d *disturbance) suffer(st stand) *suffering {
	if d.victims[st] != nil {
		return d.victims[st]
	}
	found := &suffering{during: map[shape]bdd.Func{}}
	states := d.Rename(st.states, d.toSlot[victim])
	for before := bdd.False; states != before; {
		before = states
		for _, m := range d.moves {
			for i := 0; i < len(m.points) && !m.held.excludes(st.held); i++ {
				d.meter(4)
				walk := d.Walk(symbolic.Mover{Slot: mover, Image: d.image}, m.points[i], d.And(states, m.states[i]))
				for _, exit := range walk.Exits {
					states = d.Or(states, d.Exists(exit.States, d.moversLocals))
				}
				for _, batch := range walk.Passed {
					if like := d.shapeOf[batch.Point]; d.outline.atomic(batch.Point) {
						found.during[like] = d.Or(found.during[like], d.keepUsed(batch.States, d.used[batch.Point]))
					}
				}
			}
		}
	}
	found.after, d.victims[st] = d.Rename(states, d.fromVictim), found
	return found
}

func (d *disturbance) image(step *symbolic.Step, tag symbolic.Tag, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	states = d.And(states, step.Relation)
	if step.Point.TouchesPassive() {
		states = d.AndExists(states, d.Passive(step, victim, nil), d.NewSet(d.Currents(victim, step.PassiveTargets)))
	}
	emit(tag, 0, d.Image(step, states, bdd.True))
}

// lemmas carry what is known of each other thread through atomic sections.
func (d *disturbance) lemmas() (lemmas []Lemma) {
	type sufferer struct {
		stand
		mark bdd.Func
	}
	var sufferers []sufferer
	points := map[sufferer][]model.PointID{}
	for _, id := range d.outline.points(false) {
		// The last has the threads that are of no stand, and so nowhere.
		all, unmarked := []sufferer(nil), bdd.True
		for i, mark := range d.marks(id) {
			all, unmarked = append(all, sufferer{d.stands[id][i], mark}), d.Diff(unmarked, mark)
		}
		for _, s := range append(all, sufferer{mark: unmarked}) {
			if points[s] == nil && s.mark != bdd.False {
				sufferers = append(sufferers, s)
			}
			points[s] = append(points[s], id)
		}
	}
	inside := d.outline.points(true)
	for _, s := range sufferers {
		d.meter(len(inside))
		during, mark := d.suffer(s.stand).during, d.Rename(s.mark, d.toSlot[victim])
		for _, g := range grouped(inside, func(id model.PointID) bdd.Func { return during[d.shapeOf[id]] }) {
			lemmas = append(lemmas, d.lemma([][]model.PointID{g.points, points[s]}, d.Diff(mark, g.states)))
		}
	}
	return lemmas
}
