package probe

import (
	"bytes"
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Search is the result of Exhaust.
type Search struct {
	Failure  flow.Path // a shortest one, or nil
	Complete bool      // every state within the bound was visited
	Bounded  bool      // the bound kept a thread from starting
	GaveUp   bool      // for lack of memory or time
	Bytes    int       // stored, roughly
}

// Exhaust visits the states that a number of threads can reach, breadth first and up to symmetry.
// It gives up when it has stored about maxBytes, and is incomplete if inputs have many outcomes.
func Exhaust(ctx context.Context, g *flow.Graph, threads, maxBytes int) Search {
	x := explorer{
		machine: newMachine(g, threads), solver: smt.Builtin(ctx), result: Search{Complete: true, Bounded: g.Replicated},
		seen: map[string]struct{}{}, outcomes: map[string]outcomes{}, wide: map[*flow.Edge][]inputs{},
	}
	x.maxOutcomes = min(max(minOutcomes, maxBytes/solverCost/8), maxOutcomes)
	x.visit(x.start(), nil)
	for len(x.frontier) > 0 && x.result.Failure == nil {
		if x.result.Bytes > maxBytes || ctx.Err() != nil {
			x.result.GaveUp = true
			break
		}
		next := x.frontier[0]
		x.frontier[0], x.frontier = reached{}, x.frontier[1:]
		x.expand(next)
	}
	x.result.Complete = x.result.Complete && x.result.Failure == nil && !x.result.GaveUp
	return x.result
}

type explorer struct {
	*machine
	solver      *smt.Solver
	result      Search
	seen        map[string]struct{}
	frontier    []reached
	outcomes    map[string]outcomes
	wide        map[*flow.Edge][]inputs // the few that are tried for a step with too many outcomes
	maxOutcomes int
	encoded     [][]byte // scratch space, by thread
}

type reached struct {
	state
	history *history
}

type history struct {
	last    flow.Move
	earlier *history
}

func (h *history) path() flow.Path {
	var path flow.Path
	for ; h != nil; h = h.earlier {
		path = append(path, h.last)
	}
	slices.Reverse(path)
	return path
}

func (x *explorer) expand(from reached) {
	only := from.inAtomic()
	for t, mover := range from.threads {
		if only >= 0 && t != only {
			continue
		}
		for _, e := range mover.at.Out {
			move := flow.Move{Thread: t, Edge: e}
			for _, given := range x.choices(&from.state, move) {
				h := &history{move, from.history}
				if e.Fails() {
					x.result.Failure = h.path()
					return
				}
				x.result.Bounded = x.result.Bounded || e.Child != nil && len(from.threads) == x.bound
				x.visit(x.after(&from.state, move, given), h)
			}
		}
	}
}

func (x *explorer) visit(s state, h *history) {
	key := x.encode(&s)
	if _, known := x.seen[string(key)]; known {
		return
	}
	const overhead, perValue = 120, 16
	x.seen[string(key)] = struct{}{}
	x.frontier = append(x.frontier, reached{s, h})
	x.result.Bytes += len(key) + overhead + perValue*len(s.threads)
}

// encode is the same for states that differ only in dead locals and in the order of threads.
func (x *explorer) encode(s *state) []byte {
	for len(x.encoded) < len(s.threads) {
		x.encoded = append(x.encoded, nil)
	}
	threads := x.encoded[:len(s.threads)]
	for i, t := range s.threads {
		threads[i] = binary.AppendUvarint(threads[i][:0], uint64(t.at.ID))
		for slot, v := range x.locals {
			if t.at.Live(v) {
				threads[i] = appendValue(threads[i], t.locals[slot])
			}
		}
	}
	slices.SortFunc(threads, bytes.Compare)
	var key []byte
	for _, v := range s.shared {
		key = appendValue(key, v)
	}
	for _, t := range threads {
		key = append(key, t...)
	}
	return key
}

func appendValue(key []byte, v term.Value) []byte {
	key = binary.AppendUvarint(binary.AppendUvarint(key, v.Bits), uint64(len(v.Cells)))
	if len(v.Cells) > 0 {
		for _, index := range slices.Sorted(maps.Keys(v.Cells)) {
			key = binary.AppendUvarint(binary.AppendUvarint(key, index), v.Cells[index])
		}
	}
	return key
}
