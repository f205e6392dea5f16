package netting

// slab hands out small slices that last as long as the net, cut from large ones.
type slab[T any] []T

func (s *slab[T]) cut(size int) []T {
	if cap(*s)-len(*s) < size {
		*s = make([]T, 0, max(size, min(2*cap(*s), 1024), 16))
	}
	begin := len(*s)
	*s = (*s)[:begin+size]
	return (*s)[begin : begin+size : begin+size]
}
