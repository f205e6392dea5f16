package cube

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Limits on one search. What they lose, refinement finds again if a proof needs it.
const (
	// maxOpen bounds the cubes of one length that are tried.
	maxOpen = 12000
	// maxBlind bounds the questions about cubes that no sample satisfies, most of which nothing does.
	maxBlind = 40
	// maxHard bounds the questions that the solver gives up on.
	maxHard = 3
	// maxWork bounds the questions of a search at a glance, each weighed by the size of its terms.
	maxWork = 3000
)

// search tries cubes in order of length, extending only those that leave the goal open.
type search struct {
	*Finder
	Question
	answer Answer

	literals          [][2]*term.Term    // by candidate: false, true
	values            map[*term.Term]int // for each x, the candidates x == k
	columns           []*sampleSet       // by candidate
	yes, no           sampleSet          // the samples in which Given holds, by the value of Goal
	fresh             sampleSet          // those of both that no cube of the answer covers
	undecided         []*term.Term       // the negation of each cube of the answer
	blind, hard, work int
}

func newSearch(f *Finder, q Question) *search {
	s := &search{Finder: f, Question: q, columns: make([]*sampleSet, len(q.Candidates)), values: map[*term.Term]int{}}
	for _, c := range q.Candidates {
		s.values[constantOf(c)]++
		s.literals = append(s.literals, [2]*term.Term{term.Not(c), c})
	}
	s.readSamples()
	return s
}

func (s *search) readSamples() {
	for i, c := range s.Candidates {
		s.columns[i] = s.pool.where(c)
	}
	s.fresh = *s.pool.where(term.True)
	for _, c := range s.Given {
		s.fresh.keep(s.pool.where(c), true)
	}
	s.yes, s.no = s.fresh, s.fresh
	s.yes.keep(s.pool.where(s.Goal), true)
	s.no.keep(&s.yes, false)
	for _, c := range slices.Concat(s.answer.True, s.answer.False) {
		s.fresh.keep(s.samples(c, new(sampleSet)), false)
	}
}

// samples sets into to the samples that satisfy c, and perhaps some that do not exist yet.
func (s *search) samples(c Cube, into *sampleSet) *sampleSet {
	for i := range into {
		into[i] = ^uint64(0)
	}
	for _, l := range c {
		into.keep(s.columns[l.Candidate], l.Value)
	}
	return into
}

func (s *search) terms(c Cube) []*term.Term {
	terms := make([]*term.Term, len(c))
	for i, l := range c {
		terms[i] = s.literals[l.Candidate][0]
		if l.Value {
			terms[i] = s.literals[l.Candidate][1]
		}
	}
	return terms
}

func (s *search) run() Answer {
	open := s.settle([]Cube{nil})
	for length := 1; length <= s.MaxLength && len(open) > 0 && !s.answer.Complete; length++ {
		open = s.settle(s.extend(open))
	}
	return s.answer
}

// extend returns the cubes, one literal longer, of which every part is open.
// If they are too many, those over the first candidates survive.
func (s *search) extend(open []Cube) []Cube {
	isOpen := make(map[uint64]bool, len(open))
	for _, c := range open {
		isOpen[c.hash(-1)] = true
	}
	var longer []Cube
	var scratch Cube
	for last := 0; last < len(s.Candidates) && len(longer) < maxOpen && s.solver.Err() == nil; last++ {
		for _, c := range open {
			if len(c) > 0 && c[len(c)-1].Candidate >= last || s.fixes(c, last) {
				continue
			}
		values:
			for _, value := range []bool{true, false} {
				scratch = append(append(scratch[:0], c...), Literal{last, value})
				for omit := range c {
					if !isOpen[scratch.hash(omit)] {
						continue values
					}
				}
				longer = append(longer, slices.Clone(scratch))
			}
		}
	}
	return longer
}

// fixes reports whether c and the candidate both test which of its many values some x has.
// Such pairs are the bulk of all cubes, and nearly all are contradictory, redundant or useless.
func (s *search) fixes(c Cube, candidate int) bool {
	const many = 4
	x := constantOf(s.Candidates[candidate])
	return x != nil && s.values[x] >= many && slices.ContainsFunc(c, func(l Literal) bool { return constantOf(s.Candidates[l.Candidate]) == x })
}

// constantOf returns x for a condition x == k, and otherwise nil.
func constantOf(condition *term.Term) *term.Term {
	if condition.Op() == term.OpEq && condition.Arg(1).IsConst() {
		return condition.Arg(0)
	}
	return nil
}

// hash identifies the cube without one of its literals. A collision only makes the search try one cube more.
func (c Cube) hash(omit int) (h uint64) {
	for i, l := range c {
		if i == omit {
			continue
		}
		h = h*1000003 + 2*uint64(l.Candidate) + 1
		if l.Value {
			h++
		}
	}
	return h
}

// settle adds to the answer those of the cubes that decide the goal, and returns the ones that leave it open.
func (s *search) settle(cubes []Cube) (open []Cube) {
	type ranked struct {
		Cube
		witnesses int
	}
	var doubtful []ranked
	var set sampleSet
	for _, c := range cubes {
		s.samples(c, &set)
		if set.meets(&s.yes) && set.meets(&s.no) {
			open = append(open, c)
			continue
		}
		set.keep(&s.fresh, true)
		doubtful = append(doubtful, ranked{c, set.count()})
	}
	// General cubes go first, to make the special ones redundant.
	slices.SortStableFunc(doubtful, func(a, b ranked) int { return cmp.Compare(b.witnesses, a.witnesses) })
	for _, c := range doubtful {
		if s.answer.Complete || s.hard >= maxHard || s.effort == smt.Glance && s.work > maxWork || s.solver.Err() != nil {
			return nil
		}
		if s.staysOpen(c.Cube) {
			open = append(open, c.Cube)
		}
	}
	return open
}

func (s *search) staysOpen(c Cube) bool {
	var set sampleSet
	s.samples(c, &set)
	if set.meets(&s.yes) && set.meets(&s.no) {
		return true
	}
	if !set.meets(&s.fresh) && !s.findWitness(c) {
		return false
	}
	value := s.samples(c, &set).meets(&s.yes)
	switch s.ask(s.terms(c), []*term.Term{term.Is(s.Goal, !value)}) {
	case smt.Unsat:
		s.accept(c, value)
	case smt.Sat:
		return true
	}
	return false
}

// findWitness looks for a state that satisfies c and that the answer does not cover yet.
func (s *search) findWitness(c Cube) bool {
	cube := s.terms(c)
	if s.blind == maxBlind || s.refuted[s.key(cube)] || s.refuted[s.key(s.Given, cube)] {
		return false
	}
	s.blind++
	result := s.check(slices.Concat(s.Given, s.undecided, cube))
	if result.Status == smt.Unsat {
		switch {
		case within(result.Core, cube):
			s.refuted[s.key(cube)] = true
		case within(result.Core, slices.Concat(s.Given, cube)):
			s.refuted[s.key(s.Given, cube)] = true
		}
	}
	return s.record(result) == smt.Sat
}

func within(some, all []*term.Term) bool {
	return !slices.ContainsFunc(some, func(t *term.Term) bool { return !slices.Contains(all, t) })
}

// ask is about Given and more conditions. A new predicate repeats a search, but not its proofs.
func (s *search) ask(cube, more []*term.Term) smt.Status {
	key := s.key(s.Given, cube, more)
	if s.refuted[key] {
		return smt.Unsat
	}
	status := s.record(s.check(slices.Concat(s.Given, cube, more)))
	if status == smt.Unsat {
		s.refuted[key] = true
	}
	return status
}

func (s *search) check(conditions []*term.Term) smt.Result {
	for _, c := range conditions {
		s.work += c.Size()
	}
	return s.solver.Check(s.effort, conditions...)
}

func (s *search) record(result smt.Result) smt.Status {
	if result.Status == smt.Unknown {
		s.hard++
	}
	if result.Status == smt.Sat && s.pool.add(result.Model) {
		s.readSamples()
	}
	return result.Status
}

func (s *search) accept(c Cube, value bool) {
	if value {
		s.answer.True = append(s.answer.True, c)
	} else {
		s.answer.False = append(s.answer.False, c)
	}
	s.undecided = append(s.undecided, term.Not(term.And(s.terms(c)...)))
	s.fresh.keep(s.samples(c, new(sampleSet)), false)
	s.answer.Complete = s.fresh.count() == 0 && s.ask(nil, s.undecided) == smt.Unsat
}
