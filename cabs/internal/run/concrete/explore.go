package concrete

import (
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Limits bound a search.
type Limits struct {
	Threads int // besides main, or in all if the program is replicated
	States  int
}

// Outcome is what a search found.
type Outcome struct {
	Failure []Move // a schedule for Replay, or nil if none was found
	// Exhaustive says that no failure was missed: the limit on states was not
	// reached, and every input that matters was narrow enough to try all its values.
	Exhaustive bool
	States     int
}

// An input of at most maxTriedWidth bits takes every value; a wider one only some.
const maxTriedWidth = 8

// Explore searches the interleavings of a program for a failure: an assertion, or a race between the accesses of its nodes.
func Explore(p *ir.Program, limits Limits) Outcome {
	e := explorer{machine: newMachine(p), limits: limits, live: p.Liveness(), seen: map[digest]bool{},
		choices: map[*ir.Node]choices{}, outcome: Outcome{Exhaustive: true}}
	threads := 1
	if p.Replicated {
		threads = limits.Threads
	}
	e.push(e.initial(threads), nil)
	racy := p.HasAccesses()
	for len(e.queue) > 0 && e.outcome.Failure == nil {
		if len(e.seen) > limits.States {
			e.outcome.Exhaustive = false
			break
		}
		v := e.queue[0]
		e.queue = e.queue[1:]
		if racy && v.state.owner == nobody {
			e.seekRace(v)
		}
		for id := range v.state.threads {
			if v.state.mayRun(id) {
				e.expand(v, id)
			}
		}
	}
	e.outcome.States = len(e.seen)
	return e.outcome
}

type digest [sha256.Size]byte

type explorer struct {
	machine
	limits  Limits
	live    *ir.Liveness
	choices map[*ir.Node]choices
	seen    map[digest]bool
	queue   []visit
	outcome Outcome
}

type visit struct {
	state state
	path  *path
}

// path is a schedule, last move first.
type path struct {
	Move
	before *path
}

func (p *path) schedule() []Move {
	var moves []Move
	for ; p != nil; p = p.before {
		moves = append(moves, p.Move)
	}
	slices.Reverse(moves)
	return moves
}

func (e *explorer) expand(v visit, id int) {
	n := v.state.threads[id].at
	if n.Kind == ir.Branch {
		for _, next := range n.Next {
			e.proceed(visit{v.state.moved(id, next), v.path}, id)
		}
		return
	}
	c := e.choicesAt(n)
	e.outcome.Exhaustive = e.outcome.Exhaustive && (len(c.wide) == 0 || !e.needs(v.state, id, c))
	for _, inputs := range c.all {
		extended := &path{Move{Thread: id, Node: n, Inputs: inputs}, v.path}
		switch {
		case e.holds(v.state, id, inputs):
			e.proceed(visit{e.run(v.state, id, inputs, len(v.state.threads) <= e.limits.Threads), extended}, id)
		case n.Kind == ir.Assert:
			e.outcome.Failure = extended.schedule()
		}
	}
}

// proceed lets a thread go straight on if no other can notice. It stops at
// each jump backwards, so that a private loop starves nobody.
func (e *explorer) proceed(v visit, id int) {
	n := v.state.threads[id].at
	forwards := n != nil && !slices.ContainsFunc(n.Next, func(next *ir.Node) bool { return next.ID <= n.ID })
	if forwards && n.Kind == ir.Step && n.Cond == term.True && e.choicesAt(n).private {
		e.expand(v, id)
		return
	}
	e.push(v.state, v.path)
}

func (e *explorer) push(s state, p *path) {
	key := binary.AppendVarint(nil, int64(s.owner))
	for _, v := range e.Vars {
		if v.Class == ir.Shared && e.live.After(e.Entry, v.Term) {
			key = appendValue(key, s.shared[e.slots[v.Term]])
		}
	}
	for _, t := range s.threads {
		if t.at == nil {
			key = append(key, 0)
			continue
		}
		key = binary.AppendUvarint(key, uint64(t.at.ID)+1)
		for _, v := range e.choicesAt(t.at).liveSlots {
			key = appendValue(key, t.locals[v])
		}
	}
	if d := sha256.Sum256(key); !e.seen[d] {
		e.seen[d] = true
		e.queue = append(e.queue, visit{s, p})
	}
}

func appendValue(key []byte, v term.Value) []byte {
	key = binary.AppendUvarint(binary.AppendUvarint(key, v.Bits), uint64(len(v.Cells)))
	if len(v.Cells) > 0 {
		for _, i := range slices.Sorted(maps.Keys(v.Cells)) {
			key = binary.AppendUvarint(binary.AppendUvarint(key, i), v.Cells[i])
		}
	}
	return key
}
