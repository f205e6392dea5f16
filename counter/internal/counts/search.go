package counts

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/report"
)

// Search explores all the states of n threads, breadth first and on all cores.
// It returns a failing run, or nil if there is none, and the number of states stored.
func (t *Tables) Search(n report.Threads, progress func(states int)) (*witness.Run, int) {
	s := t.newSearch(n)
	if failure, failed := s.explore(progress); failed {
		return t.witness(s.pathTo(failure), s.bound), s.seen.size()
	}
	return nil, s.seen.size()
}

type search struct {
	*Tables
	bound count
	// lenient is whether a state is as good as one that has started more threads and is otherwise the same.
	lenient bool
	seen    store
	rivals  rivals
	// rivalLimit is how many rivals each outline keeps.
	rivalLimit int
	// chunks keeps its buffers from batch to batch.
	chunks []*chunk
}

func (t *Tables) newSearch(n report.Threads) *search {
	return &search{Tables: t, bound: count(n), rivalLimit: mostRivals, lenient: t.model.Monotone && t.model.Reduction != model.Unreduced}
}

// hash keeps apart states that differ in the threads started, unless one may stand for the other.
func (s *search) hash(of state) uint64 {
	if s.lenient {
		return of.hash()
	}
	return mix(of.hash(), 0, uint32(of.started))
}

const (
	chunkSize      = 128
	chunksPerBatch = 96
	// Below this many states, starting goroutines costs more than it saves.
	leastParallel = 512
)

// chunk is one goroutine's share of a batch: some states to expand, and what came of them.
type chunk struct {
	shard      uint8
	begin, end int32

	candidates []candidate
	groups     []group
	// deferred has the states that need an image not yet in the tables.
	deferred []stateRef
	failures []failure
	scratch  []group
}

type candidate struct {
	hash       uint64
	shared     sharedID
	started    count
	begin, end uint32
	parent     stateRef
}

// failure is a state, and the group in it from which a thread can fail.
type failure struct {
	at    stateRef
	mover localID
	tag   symbolic.Tag
}

func (s *search) explore(progress func(states int)) (failure, bool) {
	initial := s.initial(s.bound)
	s.seen[shardOf(s.hash(initial))].add(initial, s.hash(initial), noParent, s.lenient)
	for {
		level := s.seen.sizes()
		batch, states := s.nextBatch(&level)
		if states == 0 {
			return failure{}, false
		}
		for ; states > 0; batch, states = s.nextBatch(&level) {
			if found, failed := s.process(batch, states); failed {
				return found, true
			}
			if states >= leastParallel {
				progress(s.seen.size())
			}
		}
	}
}

// nextBatch takes states from the queues, up to the end of the level.
func (s *search) nextBatch(level *[shardCount]int32) (batch []*chunk, states int) {
	for i := range s.seen {
		for sh := &s.seen[i]; sh.expanded < level[i] && len(batch) < chunksPerBatch; {
			if len(batch) == len(s.chunks) {
				s.chunks = append(s.chunks, &chunk{})
			}
			batch = s.chunks[:len(batch)+1]
			c := batch[len(batch)-1]
			c.shard, c.begin, c.end = uint8(i), sh.expanded, min(sh.expanded+chunkSize, level[i])
			c.candidates, c.groups, c.deferred = c.candidates[:0], c.groups[:0], c.deferred[:0]
			sh.expanded, states = c.end, states+int(c.end-c.begin)
		}
	}
	return batch, states
}

// process expands a batch and stores the successors. Only the second phase touches BDDs, and only it is sequential.
// Nothing depends on how many goroutines there are, or on which is quicker.
func (s *search) process(batch []*chunk, states int) (failure, bool) {
	workers := 1
	if states >= leastParallel {
		workers = min(runtime.GOMAXPROCS(0), shardCount)
	}
	var taken atomic.Int32
	inParallel(workers, func(int) {
		for i := taken.Add(1) - 1; int(i) < len(batch); i = taken.Add(1) - 1 {
			c := batch[i]
			for index := c.begin; index < c.end; index++ {
				s.expand(c, stateRef{c.shard, index}, readOnly)
			}
		}
	})
	for _, c := range batch {
		for i := 0; i < len(c.deferred) && len(c.failures) == 0; i++ {
			s.expand(c, c.deferred[i], extending)
		}
		if len(c.failures) > 0 {
			return c.failures[0], true
		}
		s.meter(1 + len(c.candidates)/4)
	}
	oldSizes := s.seen.sizes()
	inParallel(workers, func(worker int) { s.insert(batch, worker, workers) })
	if s.model.Reduction != model.Unreduced && (s.localSets.overlapping || s.sharedSets.overlapping) {
		s.prune(&oldSizes, workers)
	}
	return failure{}, false
}

// insert stores the candidates that belong to one worker's shards.
func (s *search) insert(batch []*chunk, worker, workers int) {
	var mine [shardCount]bool
	for shard := range mine {
		mine[shard] = shard%workers == worker
	}
	var touched int32
	for _, c := range batch {
		for run := range slices.Chunk(c.candidates, 64) {
			// These loads do not depend on each other, so their cache misses overlap.
			for i := range run {
				if shard := shardOf(run[i].hash); mine[shard] {
					touched += s.seen[shard].home(run[i].hash).index
				}
			}
			for i := range run {
				if next, shard := &run[i], shardOf(run[i].hash); mine[shard] {
					s.seen[shard].add(state{next.shared, next.started, c.groups[next.begin:next.end]}, next.hash, next.parent, s.lenient)
				}
			}
		}
	}
	runtime.KeepAlive(touched)
}

func inParallel(workers int, work func(worker int)) {
	var wg sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
}

// expand adds a state's successors to the chunk's candidates, or defers the state.
func (s *search) expand(c *chunk, ref stateRef, may access) {
	if s.seen.entry(ref).covered {
		return
	}
	from := s.seen.state(ref)
	candidates, groups := len(c.candidates), len(c.groups)
	retract := func() { c.candidates, c.groups = c.candidates[:candidates], c.groups[:groups] }
	for _, g := range s.runnable(from) {
		found := s.movesOf(from.shared, g.local, may)
		if found != nil && found.wider != none {
			retract()
			s.propose(c, from.replacing(c.scratch[:0], g.local, found.wider), ref)
			return
		}
		if found == nil || !s.proposeAll(c, from, ref, g.local, found, may) {
			retract()
			c.deferred = append(c.deferred, ref)
			return
		}
	}
}

// proposeAll reports false if it needs an image that it may not compute.
func (s *search) proposeAll(c *chunk, from state, ref stateRef, mover localID, found *moves, may access) bool {
	if tag, fails, missing := s.failure(from, mover, found, may); fails || missing {
		if fails {
			c.failures = append(c.failures, failure{ref, mover, tag})
		}
		return fails
	}
	for _, o := range found.outcomes {
		next, blocked, missing := s.successor(c.scratch[:0], from, mover, o, may)
		if missing {
			return false
		}
		if !blocked {
			s.propose(c, next, ref)
		}
	}
	return true
}

func (s *search) propose(c *chunk, next state, parent stateRef) {
	begin := uint32(len(c.groups))
	c.groups, c.scratch = append(c.groups, next.groups...), next.groups
	c.candidates = append(c.candidates, candidate{s.hash(next), next.shared, next.started, begin, uint32(len(c.groups)), parent})
}

// successor builds, in the given buffer, the state after one thread's move.
func (s *search) successor(buffer []group, from state, mover localID, o outcome, may access) (next state, blocked, missing bool) {
	next = state{shared: o.shared, started: from.started}
	next.groups, blocked, missing = s.bystanders(buffer, from.groups, mover, o.effect, may)
	next.groups = withThreads(next.groups, o.mover, 1)
	if o.child != none && from.started < s.bound {
		next.groups, next.started = withThreads(next.groups, o.child, 1), from.started+1
	}
	return next, blocked, missing
}
