package backward

import "bboom/counter/internal/petri"

type need struct {
	bag petri.Bag
	// step leads to a marking that covers then. The goal has neither, and nor has a guess.
	step petri.Step
	then *need
	// distance is estimated from that of then.
	distance float32
	size     petri.Count
	serial   int32
	taken    bool
}

// finish appends the steps from a need to the goal, or to its guess.
func (n *need) finish(run petri.Run) petri.Run {
	for ; n.then != nil; n = n.then {
		run = append(run, n.step)
	}
	return run
}

// frontier has the needs of one search: those that are done with, and the others in both orders.
type frontier struct {
	done           trie
	queues         [2]*petri.Queue[*need]
	pushed, popped int32
}

func newFrontier() *frontier {
	return &frontier{queues: [...]*petri.Queue[*need]{petri.NewQueue(nearer), petri.NewQueue(smaller)}}
}

func nearer(a, b *need) bool {
	switch {
	case a.distance != b.distance:
		return a.distance < b.distance
	case a.size != b.size:
		return a.size < b.size
	}
	return a.serial > b.serial
}

func smaller(a, b *need) bool { return a.size < b.size || a.size == b.size && a.serial < b.serial }

func (f *frontier) push(n *need) {
	f.pushed++
	n.serial, n.size = f.pushed, n.bag.Size()
	for _, queue := range f.queues {
		queue.Push(n)
	}
}

// pop returns the first need of each order in turn, or nil.
func (f *frontier) pop() *need {
	queue := f.queues[int(f.popped)%len(f.queues)]
	for queue.Len() > 0 {
		if n := queue.Pop(); !n.taken {
			f.popped, n.taken = f.popped+1, true
			return n
		}
	}
	return nil
}
