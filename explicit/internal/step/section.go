package step

import (
	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/table"
)

// So many states of one atomic step are queued without a look for repeats.
const fewStates = 128

// section queues the states within one atomic step. Most sections are short and straight, and never pay for a set.
// One that loops or whose ways rejoin overflows into a set, and so comes to an end.
type section struct {
	width   int
	few     []uint64
	fewRead int
	many    *table.Set
	// manyRead counts the states that were taken from many.
	manyRead table.ID
}

func (q *section) entered() bool { return len(q.few) > 0 }

func (q *section) push(s packed.State) {
	if len(q.few) < fewStates*q.width {
		q.few = append(q.few, s...)
		return
	}
	if q.many == nil {
		q.many = table.NewSet(q.width)
	}
	q.many.Add(s)
}

// pop returns nil if the queue is empty.
func (q *section) pop() packed.State {
	switch {
	case q.fewRead < len(q.few):
		q.fewRead += q.width
		return q.few[q.fewRead-q.width : q.fewRead]
	case q.many != nil && q.manyRead < q.many.Len():
		q.manyRead++
		return q.many.Key(q.manyRead - 1)
	}
	return nil
}

func (q *section) clear() {
	q.few, q.fewRead, q.manyRead = q.few[:0], 0, 0
	if q.many != nil && q.many.Len() > 0 {
		q.many.Clear()
	}
}
