package lineup

import (
	"cmp"
	"slices"
)

// block is fields that stay together in the order: a thread's place and what belongs to it, or one shared field.
type block struct {
	fields []*field
	// thread is nil for a shared field.
	thread   *thread
	position float64
}

// tie is the block of a shared field, and those of the threads that use it.
type tie []*block

// arrange orders the fields so that each thread stands near what it uses. What most threads use comes last:
// saturation begins a move at the highest level that it touches, and the lower that is the better.
func arrange(c *cast) []*block {
	blocks := make([]*block, len(c.threads))
	for i, t := range c.threads {
		blocks[i] = &block{fields: []*field{t.place}, thread: t, position: float64(i)}
	}
	var hubs []*block
	var ties []tie
	for _, f := range c.fields {
		var users tie
		for _, t := range f.users {
			users = append(users, blocks[t.id])
		}
		isHub := len(users) > max(2, len(c.threads)/2)
		var home *block
		switch owner := f.owner(); {
		case f.isPlace:
			continue
		case owner != nil:
			home = blocks[owner.id]
			home.fields = append(home.fields, f)
		case isHub || len(users) == 0:
			hubs = append(hubs, &block{fields: []*field{f}})
		default:
			home = &block{fields: []*field{f}, position: users.centre()}
			blocks = append(blocks, home)
		}
		if !isHub && len(users) > 0 {
			ties = append(ties, append(users, home))
		}
	}
	return append(force(blocks, ties), hubs...)
}

// owner returns the thread whose place says most about the field, if there is one.
func (f *field) owner() *thread {
	if f.keeper == nil && len(f.writers) == 1 {
		return f.writers[0]
	}
	return f.keeper
}

// force is the heuristic of Aloul, Markov and Sakallah: again and again, each block goes to the mean of the centres of its ties.
// It returns the order in which the ties were shortest.
func force(blocks []*block, ties []tie) (best []*block) {
	const rounds = 32
	var shortest float64
	for range rounds {
		slices.SortStableFunc(blocks, byPosition)
		for i, b := range blocks {
			b.position = float64(i)
		}
		length, pulls := 0.0, map[*block][]float64{}
		for _, t := range ties {
			length += slices.MaxFunc(t, byPosition).position - slices.MinFunc(t, byPosition).position
			centre := t.centre()
			for _, b := range t {
				pulls[b] = append(pulls[b], centre)
			}
		}
		if best == nil || length < shortest {
			best, shortest = slices.Clone(blocks), length
		}
		for b, centres := range pulls {
			b.position = 0
			for _, centre := range centres {
				b.position += centre / float64(len(centres))
			}
		}
	}
	return best
}

func byPosition(a, b *block) int { return cmp.Compare(a.position, b.position) }

func (t tie) centre() (sum float64) {
	for _, b := range t {
		sum += b.position
	}
	return sum / float64(len(t))
}
