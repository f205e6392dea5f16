package petri

import "container/heap"

// Queue gives out what a search has yet to look at, in order.
type Queue[T any] struct{ entries entries[T] }

// NewQueue returns an empty queue, which before orders.
func NewQueue[T any](before func(a, b T) bool) *Queue[T] {
	return &Queue[T]{entries[T]{before: before}}
}

// Len counts the items.
func (q *Queue[T]) Len() int { return q.entries.Len() }

// Push adds an item.
func (q *Queue[T]) Push(item T) { heap.Push(&q.entries, item) }

// Pop removes the first item.
func (q *Queue[T]) Pop() T { return heap.Pop(&q.entries).(T) }

type entries[T any] struct {
	items  []T
	before func(a, b T) bool
}

func (e *entries[T]) Len() int           { return len(e.items) }
func (e *entries[T]) Less(i, j int) bool { return e.before(e.items[i], e.items[j]) }
func (e *entries[T]) Swap(i, j int)      { e.items[i], e.items[j] = e.items[j], e.items[i] }
func (e *entries[T]) Push(item any)      { e.items = append(e.items, item.(T)) }

func (e *entries[T]) Pop() any {
	last := e.items[len(e.items)-1]
	e.items = e.items[:len(e.items)-1]
	return last
}
