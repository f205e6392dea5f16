package counts

import (
	"slices"

	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
)

// Backward searches from the failures of a monotone program for the least that a state must have to lead to one.
// It takes the needs with fewest threads first, so a run that it returns has the fewest threads that can fail.
//
// Without a run, it returns what it has proved safe: report.Any, or else most, past which it does not look.
// It tells safeUpTo of each count as it clears it.
func (t *Tables) Backward(most report.Threads, safeUpTo func(report.Threads)) (*witness.Run, report.Threads) {
	n := t.buildNet()
	if len(n.failures) == 0 {
		return nil, report.Any
	}
	b := &backward{bound: newBound(t), minimal: map[*junction][]*need{}}
	b.options = newOptions(t)
	for i, failure := range n.failures {
		b.add(&need{at: failure.from, demands: withThreads(nil, b.options.only(failure.move.from.local), 1), via: &n.failures[i].move})
	}
	for threads := 1; threads < len(b.queues); threads++ {
		if report.Threads(threads) > most {
			return nil, most
		}
		for i := 0; i < len(b.queues[threads]); i++ {
			switch next := b.queues[threads][i]; {
			case next.superseded:
			case next.at == n.start && b.metInitially(next):
				return t.witness(next.path(), count(threads)), 0
			default:
				b.expand(next)
			}
		}
		b.queues[threads] = nil
		safeUpTo(report.Threads(threads))
	}
	return nil, report.Any
}

// need stands for every state at a junction that has distinct threads to meet the demands.
type need struct {
	at *junction
	// In demands, a group's local names an option: some sets, in any of which its threads may be.
	demands []group
	// spawns counts the threads that must still be started on the way to the failure.
	spawns count
	// via is the next move, which leads to a state that meets then. A need without then fails by that move.
	via        *move
	then       *need
	superseded bool
}

// threads is the least thread count with which a need can be met and used. It never falls on the way back.
func (n *need) threads() int {
	total := n.spawns
	for _, g := range n.demands {
		total += g.count
	}
	return int(total)
}

func (n *need) path() (path []move) {
	for ; n != nil; n = n.then {
		path = append(path, *n.via)
	}
	return path
}

type backward struct {
	*bound
	// minimal has needs of which none implies another.
	minimal map[*junction][]*need
	// queues is indexed by thread count.
	queues [][]*need
	spare  []count
}

func (b *backward) metInitially(n *need) bool {
	idle := b.initial(1).groups[0].local
	if b.model.OneStarts && n.threads() > 1+int(n.spawns) {
		return false
	}
	return !slices.ContainsFunc(n.demands, func(g group) bool { return !b.options.allows(g.local, idle) })
}

// expand adds what is needed before each move that ends at a need's junction.
// The mover and its child may each meet one of the demands, and the bystanders must meet the others.
func (b *backward) expand(after *need) {
	for i := range after.at.into {
		t := &after.at.into[i]
		b.meter(1)
		for _, rest := range b.lessOne(after.demands, t.outcome.mover) {
			for j, others := range b.lessOne(rest, t.outcome.child) {
				spawns := after.spawns
				// Once no later child is wanted, the bound may as well have been reached.
				if t.outcome.child != none && (spawns > 0 || j > 0) {
					spawns++
				}
				if demands, possible := b.before(others, t); possible {
					b.add(&need{at: t.from, demands: demands, spawns: spawns, via: &t.move, then: after})
				}
			}
		}
	}
}

// lessOne returns the demands as they are, and then without each one that a thread in the given set meets.
func (b *backward) lessOne(demands []group, local localID) [][]group {
	ways := [][]group{demands}
	for i, g := range demands {
		if g.count > 0 && b.options.allows(g.local, local) {
			fewer := slices.Clone(demands)
			fewer[i].count--
			ways = append(ways, fewer)
		}
	}
	return ways
}

// before returns what must be there before a move: the mover, and bystanders that its effect takes to the demands.
func (b *backward) before(demands []group, t *transition) (earlier []group, possible bool) {
	for _, g := range demands {
		option := b.options.before(t.outcome.effect, g.local)
		if g.count > 0 && b.options.sets[option].IntersectionCardinality(&t.from.locals) == 0 {
			return nil, false
		}
		earlier = withThreads(earlier, option, g.count)
	}
	return withThreads(earlier, b.options.only(t.move.from.local), 1), true
}

func (b *backward) add(n *need) {
	known := b.minimal[n.at]
	b.meter(1 + len(known)/8)
	if !b.admits(n) || slices.ContainsFunc(known, func(other *need) bool { return b.implies(n, other) }) {
		return
	}
	b.minimal[n.at] = append(slices.DeleteFunc(known, func(other *need) bool {
		other.superseded = b.implies(other, n)
		return other.superseded
	}), n)
	threads := n.threads()
	b.queues = append(b.queues, make([][]*need, max(threads+1-len(b.queues), 0))...)
	b.queues[threads] = append(b.queues[threads], n)
}

// implies reports whether whatever meets strong meets weak. It may miss that it does.
func (b *backward) implies(strong, weak *need) bool {
	return strong.spawns >= weak.spawns && match(weak.demands, strong.demands, &b.spare, func(wanted, offered localID) bool {
		return b.options.sets[wanted].IsSuperSet(b.options.sets[offered])
	})
}
