package lemma

import (
	"iter"
	"slices"
)

// Arrangements yields each way to choose some of the items in an order. It reuses the slice that it yields.
func Arrangements[T comparable](items []T, length int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var extend func(chosen []T) bool
		extend = func(chosen []T) bool {
			if len(chosen) == length {
				return yield(chosen)
			}
			for _, item := range items {
				if !slices.Contains(chosen, item) && !extend(append(chosen, item)) {
					return false
				}
			}
			return true
		}
		extend(make([]T, 0, length))
	}
}
