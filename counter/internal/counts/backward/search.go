package backward

import (
	"slices"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
)

// Search goes from the failures of a monotone program to the least that a state must have to lead to one.
// It takes the needs with fewest threads first, so a run that it returns has the fewest threads that can fail.
//
// Without a run, it returns what it has proved safe: report.Any, or else most, past which it does not look.
// It tells safeUpTo of each count as it clears it.
func Search(t *counts.Tables, most report.Threads, safeUpTo func(report.Threads)) (*witness.Run, report.Threads) {
	n := buildNet(t)
	if len(n.failures) == 0 {
		return nil, report.Any
	}
	b := &search{bound: newBound(t), minimal: map[*junction][]*need{}}
	b.options = newOptions(t)
	for i, failure := range n.failures {
		b.add(&need{at: failure.from, demands: counts.Insert(nil, b.options.only(failure.move.From.Local), 1), via: &n.failures[i].move})
	}
	for threads := 1; threads < len(b.queues); threads++ {
		if report.Threads(threads) > most {
			return nil, most
		}
		for i := 0; i < len(b.queues[threads]); i++ {
			switch next := b.queues[threads][i]; {
			case next.superseded:
			case next.at == n.start && b.metInitially(next):
				return t.Witness(next.path(), counts.Count(threads)), 0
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
	at      *junction
	demands []demand
	// spawns counts the threads that must still be started on the way to the failure.
	spawns counts.Count
	// via is the next move, which leads to a state that meets then. A need without then fails by that move.
	via        *counts.Move
	then       *need
	superseded bool
}

// threads is the least thread count with which a need can be met and used. It never falls on the way back.
func (n *need) threads() int {
	total := n.spawns
	for _, d := range n.demands {
		total += d.Count
	}
	return int(total)
}

func (n *need) path() (path []counts.Move) {
	for ; n != nil; n = n.then {
		path = append(path, *n.via)
	}
	return path
}

type search struct {
	*bound
	// minimal has needs of which none implies another.
	minimal map[*junction][]*need
	// queues is indexed by thread count.
	queues [][]*need
	spare  []counts.Count
}

func (b *search) metInitially(n *need) bool {
	idle := b.Initial(1).Groups[0].Set
	if b.Model.OneStarts && n.threads() > 1+int(n.spawns) {
		return false
	}
	return !slices.ContainsFunc(n.demands, func(d demand) bool { return !b.options.allows(d.Set, idle) })
}

// expand adds what is needed before each move that ends at a need's junction.
// The mover and its child may each meet one of the demands, and the bystanders must meet the others.
func (b *search) expand(after *need) {
	for i := range after.at.into {
		t := &after.at.into[i]
		b.Meter(1)
		for _, rest := range b.lessOne(after.demands, t.move.Outcome.Mover) {
			for j, others := range b.lessOne(rest, t.move.Outcome.Child) {
				spawns := after.spawns
				// Once no later child is wanted, the bound may as well have been reached.
				if t.move.Outcome.Child != counts.None && (spawns > 0 || j > 0) {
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
func (b *search) lessOne(demands []demand, local counts.LocalID) [][]demand {
	ways := [][]demand{demands}
	for i, d := range demands {
		if d.Count > 0 && b.options.allows(d.Set, local) {
			fewer := slices.Clone(demands)
			fewer[i].Count--
			ways = append(ways, fewer)
		}
	}
	return ways
}

// before returns what must be there before a move: the mover, and bystanders that its effect takes to the demands.
func (b *search) before(demands []demand, t *transition) (earlier []demand, possible bool) {
	for _, d := range demands {
		option := b.options.before(t.move.Outcome.Effect, d.Set)
		if d.Count > 0 && b.options.members[option].IntersectionCardinality(&t.from.locals) == 0 {
			return nil, false
		}
		earlier = counts.Insert(earlier, option, d.Count)
	}
	return counts.Insert(earlier, b.options.only(t.move.From.Local), 1), true
}

func (b *search) add(n *need) {
	known := b.minimal[n.at]
	b.Meter(1 + len(known)/8)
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
func (b *search) implies(strong, weak *need) bool {
	return strong.spawns >= weak.spawns && counts.Match(weak.demands, strong.demands, &b.spare, b.options.includes)
}
