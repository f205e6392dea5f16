package sat

// activityHeap orders variables by how lately they took part in conflicts.
// The others, which are most, stay outside the heap and follow in order of age:
// a circuit's inputs first, which decide its gates without conflict.
// container/heap would box each variable in the solver's hottest loop.
type activityHeap struct {
	heap     []variable
	position []int32 // by variable; absent if it is not in heap
	activity []float64
	bonus    float64  // what a bump adds, less 1
	oldest   variable // every idle variable before it is assigned
}

const (
	absent          = -1
	activityDecay   = 0.95
	largestActivity = 1e100
)

func (h *activityHeap) add() {
	h.position, h.activity = append(h.position, absent), append(h.activity, 0)
}

// release must be told of each variable that loses its value.
func (h *activityHeap) release(v variable) {
	if h.activity[v] == 0 {
		h.oldest = min(h.oldest, v)
	} else if h.position[v] == absent {
		h.heap = append(h.heap, v)
		h.raise(v, int32(len(h.heap)-1))
	}
}

func (h *activityHeap) decay() { h.bonus = (h.bonus+1)/activityDecay - 1 }

func (h *activityHeap) bump(v variable) {
	h.activity[v] += h.bonus + 1
	if h.activity[v] > largestActivity {
		for i := range h.activity {
			h.activity[i] /= largestActivity
		}
		h.bonus = 0
	}
	if at := h.position[v]; at != absent {
		h.raise(v, at)
	}
}

// firstFree needs a variable that is not assigned.
func (h *activityHeap) firstFree(values []truth) variable {
	for len(h.heap) > 0 {
		if v := h.pop(); values[v.lit()] == unset {
			return v
		}
	}
	for values[h.oldest.lit()] != unset {
		h.oldest++
	}
	return h.oldest
}

func (h *activityHeap) before(a, b variable) bool {
	return h.activity[a] > h.activity[b]
}

func (h *activityHeap) place(v variable, at int32) { h.heap[at], h.position[v] = v, at }

func (h *activityHeap) raise(v variable, at int32) {
	for at > 0 && h.before(v, h.heap[(at-1)/2]) {
		h.place(h.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	h.place(v, at)
}

func (h *activityHeap) pop() variable {
	size := int32(len(h.heap) - 1)
	top, last := h.heap[0], h.heap[size]
	at := int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		if child+1 < size && h.before(h.heap[child+1], h.heap[child]) {
			child++
		}
		if !h.before(h.heap[child], last) {
			break
		}
		h.place(h.heap[child], at)
		at = child
	}
	h.place(last, at)
	h.heap, h.position[top] = h.heap[:size], absent
	return top
}
