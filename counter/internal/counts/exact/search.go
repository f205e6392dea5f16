package exact

import (
	"runtime"
	"sync"
	"sync/atomic"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
)

// Search explores all the states of n threads, breadth first and on all cores.
// It returns a failing run, or nil if there is none, and the number of states stored.
func Search(t *counts.Tables, n report.Threads, progress func(states int)) (*witness.Run, int) {
	s := newSearch(t, n)
	if failure, failed := s.explore(progress); failed {
		return t.Witness(s.pathTo(failure), s.bound), s.seen.size()
	}
	return nil, s.seen.size()
}

type search struct {
	*counts.Tables
	bound counts.Count
	// lenient is whether a state is as good as one that has started more threads and is otherwise the same.
	lenient bool
	seen    store
	rivals  rivals
	// rivalLimit is how many rivals each outline keeps.
	rivalLimit int
	// chunks keeps its buffers from batch to batch.
	chunks []*chunk
	// drafts has a chunk for each worker, which stays in its core's cache.
	drafts    []*chunk
	nextProbe probeSchedule
}

func newSearch(t *counts.Tables, n report.Threads) *search {
	return &search{Tables: t, bound: counts.Count(n), rivalLimit: mostRivals, lenient: t.Model.Monotone && t.Model.Reduction != model.Unreduced}
}

// hash keeps apart states that differ in the threads started, unless one may stand for the other.
func (s *search) hash(of counts.State) uint64 {
	if s.lenient {
		return of.Hash()
	}
	return counts.Mix(of.Hash(), 0, uint32(of.Started))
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
	groups     []counts.Group
	// deferred has the states that need an image not yet in the tables.
	deferred []stateRef
	failures []failure
	// generated counts the successors, those already stored too.
	generated int
	scratch   []counts.Group
	_         cacheLine
}

func newChunk() *chunk { return &chunk{scratch: make([]counts.Group, 0, 32)} }

func (c *chunk) state(next *candidate) counts.State {
	return counts.State{Shared: next.shared, Started: next.started, Groups: c.groups[next.begin:next.end]}
}

func (c *chunk) add(next counts.State, hash uint64, parent stateRef) {
	begin := uint32(len(c.groups))
	c.groups = append(c.groups, next.Groups...)
	c.candidates = append(c.candidates, candidate{hash, next.Shared, next.Started, begin, uint32(len(c.groups)), parent})
}

type candidate struct {
	hash       uint64
	shared     counts.SharedID
	started    counts.Count
	begin, end uint32
	parent     stateRef
}

// failure is a state, and the group in it from which a thread can fail.
type failure struct {
	at    stateRef
	mover counts.LocalID
	tag   symbolic.Tag
	// probed replaces the rest if a probe found the failure.
	probed []counts.Move
}

func (s *search) explore(progress func(states int)) (failure, bool) {
	initial := s.Initial(s.bound)
	s.store(initial, s.hash(initial), noParent)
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
			if path := s.probeIfDue(); path != nil {
				return failure{probed: path}, true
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
				s.chunks = append(s.chunks, newChunk())
			}
			batch = s.chunks[:len(batch)+1]
			c := batch[len(batch)-1]
			c.shard, c.begin, c.end = uint8(i), sh.expanded, min(sh.expanded+chunkSize, level[i])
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
	for len(s.drafts) < workers {
		s.drafts = append(s.drafts, newChunk())
	}
	inParallel(workers, func(worker int) {
		for i := taken.Add(1) - 1; int(i) < len(batch); i = taken.Add(1) - 1 {
			s.expandChunk(batch[i], s.drafts[worker])
		}
	})
	for _, c := range batch {
		for i := 0; i < len(c.deferred) && len(c.failures) == 0; i++ {
			s.expand(c, c.deferred[i], counts.Extending)
		}
		if len(c.failures) > 0 {
			return c.failures[0], true
		}
		s.Meter(1 + c.generated/4)
	}
	inParallel(workers, func(worker int) { s.insert(batch, worker, workers) })
	if s.mayPrune() {
		s.prune(workers)
	}
	return failure{}, false
}

// insert stores the candidates that belong to one worker's shards.
func (s *search) insert(batch []*chunk, worker, workers int) {
	var mine [shardCount]bool
	for shard := range mine {
		mine[shard] = shard%workers == worker
		if mine[shard] {
			s.seen[shard].newcomers = s.seen[shard].newcomers[:0]
		}
	}
	for _, c := range batch {
		s.seen.eachWarm(c.candidates, &mine, func(next *candidate) { s.store(c.state(next), next.hash, next.parent) })
	}
}

func (s *search) store(next counts.State, hash uint64, parent stateRef) {
	if sh := &s.seen[shardOf(hash)]; sh.add(next, hash, parent, s.lenient) && s.mayPrune() {
		outline, total := s.Outline(next)
		sh.newcomers = append(sh.newcomers, newcomer{rival{total, stateRef{shardOf(hash), sh.size - 1}}, outline})
	}
}

func inParallel(workers int, work func(worker int)) {
	var wg sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
}
