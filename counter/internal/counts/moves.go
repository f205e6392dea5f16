package counts

import "bboom/counter/internal/symbolic"

// Initial returns the state in which n threads start, or one if the program starts its own.
func (t *Tables) Initial(n Count) State {
	s, start := t.Space, t.Model.Start.To
	initial := State{Shared: t.internShared(s.Exists(s.Initial(active, s.Shared), s.NewSet(s.Currents(active, t.Model.Scratch))))}
	if t.Model.OneStarts {
		n, initial.Started = 1, 1
	}
	initial.Groups = WithThreads(nil, t.internLocal(start, s.Initial(active, s.Live(start))), n)
	return initial
}

// Runnable returns the groups from which a thread can move.
func (t *Tables) Runnable(s State) []Group {
	for i, g := range s.Groups {
		if t.atomic[g.Set] {
			return s.Groups[i : i+1]
		}
	}
	return s.Groups
}

// Access says whether a look-up may compute what is missing.
type Access bool

// The kinds of access.
const (
	ReadOnly  Access = false
	Extending Access = true
)

// MovesOf returns nil if the moves are not known and may not be computed.
func (t *Tables) MovesOf(shared SharedID, local LocalID, may Access) *Moves {
	key := MoveKey{Shared: shared, Local: local}
	found := t.moves[key]
	if found == nil && may == Extending {
		found = t.computeMoves(key)
		t.moves[key] = found
	}
	return found
}

// affect returns what an effect makes of passive threads, or None if that is not known and may not be computed.
func (t *Tables) affect(effect EffectID, local LocalID, may Access) LocalID {
	row := t.affected[effect]
	if int(local) < len(row) && row[local] != None {
		return row[local]
	}
	if may == ReadOnly {
		return None
	}
	image := t.computeAffected(effect, local)
	t.affected[effect] = append(row, make([]LocalID, max(int(local)+1-len(row), 0))...)
	t.affected[effect][local] = image
	return image
}

// KnownImages has, by LocalID, the images under an effect that have been computed.
func (t *Tables) KnownImages(effect EffectID) []LocalID { return t.affected[effect] }

// AffectLive returns what an effect makes of any thread, even one that has ended.
func (t *Tables) AffectLive(effect EffectID, local LocalID) LocalID {
	if !local.IsSet() || effect == NoEffect {
		return local
	}
	return t.affect(effect, local, Extending)
}

// Failure returns the tag with which a thread of a group can fail.
func (t *Tables) Failure(s State, mover LocalID, found *Moves, may Access) (_ symbolic.Tag, fails, missing bool) {
	for _, tag := range found.Failures {
		if _, blocked, missing := t.Bystanders(nil, s.Groups, mover, tag.Effect, may); missing || !blocked {
			return tag, !missing, missing
		}
	}
	return symbolic.Tag{}, false, false
}

// Bystanders appends the threads other than the mover, as an effect leaves them.
// It omits those that would block the move, and reports if there must be any, or if an image is missing.
func (t *Tables) Bystanders(into, groups []Group, mover LocalID, effect EffectID, may Access) (_ []Group, blocked, missing bool) {
	for _, g := range groups {
		n := g.without(mover)
		switch {
		case n == 0:
		case effect == NoEffect:
			into = append(into, Group{Set: g.Set, Count: n})
		default:
			image := t.affect(effect, g.Set, may)
			into, blocked, missing = WithThreads(into, image, n), blocked || image == blocking && n != Many, missing || image == None
		}
	}
	return into, blocked, missing
}
