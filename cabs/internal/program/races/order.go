package races

import (
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// order knows, for a thread at some point, which other points are over: no thread is there, and none will be again.
//
// A point of a single thread is over once that thread cannot come back to it. The thread passes this knowledge on,
// with all that it has learnt itself, to the children that it starts and through the shared variables that it
// changes: whoever finds that a variable has lost its initial value learns what all its writers knew.
// A join is such a test, of the flag that the thread sets as it ends.
//
// The sets start full and shrink to a fixpoint. That is sound by induction on the run, even for a variable whose
// readers write it too, since the first write cannot rest on a later one.
type order struct {
	*cast.Cast
	tracked map[cast.Point]uint // the points that the sets are about
	over    map[cast.Point]*bitset.BitSet
	tests   map[*ir.Node][]*term.Term // the variables that must have changed for a node to be passed
	told    map[*term.Term]*bitset.BitSet
	behind  map[cast.Point]*bitset.BitSet // memoises leaves
	changed bool
}

func findOrder(ctx context.Context, c *cast.Cast, tracked map[cast.Point]uint) (*order, error) {
	o := &order{
		Cast: c, tracked: tracked, over: map[cast.Point]*bitset.BitSet{{Role: c.Roles[0], Node: c.Entry}: {}},
		tests: map[*ir.Node][]*term.Term{}, told: map[*term.Term]*bitset.BitSet{}, behind: map[cast.Point]*bitset.BitSet{},
	}
	everything, before := new(bitset.BitSet).FlipRange(0, uint(len(tracked))), c.Predecessors()
	for _, n := range c.Nodes {
		o.tests[n] = o.mustHaveChanged(n, before)
		for _, v := range o.tests[n] {
			o.told[v] = everything
		}
	}
	for o.changed = true; o.changed; {
		o.changed = false
		for at := range c.Points {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if known := o.over[at]; known != nil {
				o.pass(at, known)
			}
		}
	}
	return o, nil
}

// precedes reports whether no thread is at one tracked point while, or after, one is at another point.
func (o *order) precedes(earlier, later cast.Point) bool {
	return o.over[later].Test(o.tracked[earlier])
}

func (o *order) pass(at cast.Point, known *bitset.BitSet) {
	for _, v := range o.tests[at.Node] {
		known = known.Union(o.told[v])
	}
	for _, a := range at.Node.Assigns {
		if told := o.told[a.Var]; told != nil && a.Value != o.Var(a.Var).Init {
			o.told[a.Var] = o.narrowed(told, known.Union(o.leaves(at)))
		}
	}
	for i, to := range o.Successors(at) {
		if i == len(at.Node.Next) {
			known = known.Union(o.leaves(at))
		}
		o.over[to] = o.narrowed(o.over[to], known)
	}
}

// narrowed returns the intersection of two sets, of which the first may be unknown yet. Sets are never changed in place.
func (o *order) narrowed(old, known *bitset.BitSet) *bitset.BitSet {
	if old == known || old != nil && known.IsSuperSet(old) {
		return old
	}
	o.changed = true
	if old == nil {
		return known
	}
	return old.Intersection(known)
}

// leaves returns the points of a thread's own role that are over once it has passed one.
func (o *order) leaves(at cast.Point) *bitset.BitSet {
	if o.behind[at] == nil {
		o.behind[at] = &bitset.BitSet{}
		if at.Role.Single {
			ahead := o.Ahead(at.Node)
			for other, i := range o.tracked {
				o.behind[at].SetTo(i, other.Role == at.Role && !ahead[other.Node.ID])
			}
		}
	}
	return o.behind[at]
}

// lookBack is how many nodes before a test are searched for the reads of its values.
const lookBack = 8

// mustHaveChanged returns the shared variables with whose initial value a thread cannot pass a node.
func (o *order) mustHaveChanged(n *ir.Node, before [][]*ir.Node) []*term.Term {
	if n.Kind != ir.Step || n.Cond == term.True {
		return nil
	}
	// The shared variable in cond stands for several reads, which are all equal if it never changed. For a second one that would not hold.
	cond, read := n.Cond, []*term.Term{n.Cond}
	for i := 0; i < lookBack && len(before[n.ID]) == 1 && n != o.Entry; i++ {
		n = before[n.ID][0]
		values := map[*term.Term]*term.Term{}
		for _, v := range term.Vars(cond) {
			if o.Var(v).Class == ir.Local {
				values[v], read = n.ValueOf(v), append(read, n.ValueOf(v))
			}
		}
		if len(o.sharedIn(read...)) > 1 {
			break
		}
		cond = term.Substitute(cond, values)
	}
	return slices.DeleteFunc(o.sharedIn(cond), func(v *term.Term) bool {
		return term.Substitute(cond, map[*term.Term]*term.Term{v: o.Var(v).Init}) != term.False
	})
}

func (o *order) sharedIn(terms ...*term.Term) []*term.Term {
	return slices.DeleteFunc(term.Vars(terms...), func(v *term.Term) bool { return o.Var(v).Class != ir.Shared })
}
