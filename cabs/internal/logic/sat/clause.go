package sat

import (
	"cmp"
	"slices"
)

// clauseRef is the offset of a clause in its arena.
type clauseRef int32

const noClause clauseRef = -1

// clauseArena stores each clause as its length, its glue and its literals,
// which keeps propagation in one block of memory and away from the garbage collector.
type clauseArena []Lit

const (
	headerSize = 2
	// keptGlue is the number of decision levels up to which a learnt clause is kept for good.
	keptGlue = 2
	// firstReduction is the number of learnt clauses at which half are first dropped.
	firstReduction = 3000
	deletedGlue    = -1
)

func (a *clauseArena) add(lits []Lit, glue int) clauseRef {
	ref := clauseRef(len(*a))
	*a = append(append(*a, Lit(len(lits)), Lit(glue)), lits...)
	return ref
}

func (a clauseArena) lits(c clauseRef) []Lit {
	return a[c+headerSize : c+headerSize+clauseRef(a[c])]
}

func (a clauseArena) glue(c clauseRef) int { return int(a[c+1]) }

type watcher struct {
	clause  clauseRef
	blocker Lit // another literal of the clause; if it holds, the clause need not be read
}

func (s *Solver) attach(c clauseRef) {
	lits := s.clauses.lits(c)
	s.watch(lits[0], watcher{c, lits[1]})
	s.watch(lits[1], watcher{c, lits[0]})
}

func (s *Solver) watch(l Lit, w watcher) {
	if s.watches[l] == nil {
		const typicalWatchers = 4
		s.watches[l] = make([]watcher, 0, typicalWatchers)
	}
	s.watches[l] = append(s.watches[l], w)
}

// reduce drops the less useful half of the learnt clauses. It needs decision level 0.
func (s *Solver) reduce() {
	slices.SortStableFunc(s.learnts, func(a, b clauseRef) int {
		return cmp.Or(cmp.Compare(s.clauses.glue(a), s.clauses.glue(b)), cmp.Compare(b, a))
	})
	for _, c := range s.learnts[len(s.learnts)/2:] {
		if s.clauses.glue(c) > keptGlue {
			s.clauses[c+1] = deletedGlue
		}
	}
	s.compact()
	s.maxLearnts = len(s.learnts) + s.maxLearnts/10
}

// compact moves the surviving clauses to a new arena. Reasons at level 0 are never read, so they may go stale.
func (s *Solver) compact() {
	old := s.clauses
	s.clauses, s.learnts = make(clauseArena, 0, len(old)), s.learnts[:0]
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for c := clauseRef(0); int(c) < len(old); c += headerSize + clauseRef(old[c]) {
		if old.glue(c) == deletedGlue {
			continue
		}
		moved := s.clauses.add(old.lits(c), old.glue(c))
		s.attach(moved)
		if old.glue(c) > 0 {
			s.learnts = append(s.learnts, moved)
		}
	}
}
