package cube

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

const width = 3

var vars = []*term.Term{term.Var("x", term.Bits(width), false), term.Var("y", term.Bits(width), false), term.Var("z", term.Bits(width), false)}

func randomCondition(random *rand.Rand) *term.Term {
	side := func() *term.Term {
		k := term.Const(width, random.Uint64())
		return []*term.Term{k, vars[random.IntN(3)], vars[random.IntN(3)], term.Add(vars[random.IntN(3)], k)}[random.IntN(4)]
	}
	for {
		if c := []func(a, b *term.Term) *term.Term{term.Eq, term.Ult}[random.IntN(2)](side(), side()); !c.IsConst() {
			return c
		}
	}
}

func states(given []*term.Term) (all []term.Valuation) {
	for bits := range uint64(1 << (3 * width)) {
		state := term.Valuation{vars[0]: {Bits: bits & 7}, vars[1]: {Bits: bits >> 3 & 7}, vars[2]: {Bits: bits >> 6}}
		if state.Holds(term.And(given...)) {
			all = append(all, state)
		}
	}
	return all
}

// With cubes as long as the candidates, F is exact: it decides a state just if all with its truth values agree on the goal.
func TestAnswersAreSoundAndExact(t *testing.T) {
	random, finder := rand.New(rand.NewPCG(3, 4)), NewFinder(smt.Builtin(t.Context()), smt.Brief)
	for range 300 {
		q := Question{Goal: randomCondition(random), MaxLength: 3}
		for range 3 {
			q.Candidates = append(q.Candidates, randomCondition(random))
		}
		if random.IntN(2) == 0 {
			q.Given = []*term.Term{randomCondition(random)}
		}
		answer, all := finder.Find(q), states(q.Given)
		row := func(s term.Valuation) [3]bool {
			return [3]bool{s.Holds(q.Candidates[0]), s.Holds(q.Candidates[1]), s.Holds(q.Candidates[2])}
		}
		possible := map[bool]map[[3]bool]bool{true: {}, false: {}}
		for _, s := range all {
			possible[s.Holds(q.Goal)][row(s)] = true
		}
		for _, s := range all {
			satisfied := func(c Cube) bool {
				return !slices.ContainsFunc(c, func(l Literal) bool { return row(s)[l.Candidate] != l.Value })
			}
			holds, fails := slices.ContainsFunc(answer.True, satisfied), slices.ContainsFunc(answer.False, satisfied)
			if holds == possible[false][row(s)] || fails == possible[true][row(s)] || answer.Complete && !holds && !fails {
				t.Fatalf("%+v got %+v, which is wrong at %v", q, answer, s)
			}
		}
	}
}

func TestCubesRespectTheMaximumLength(t *testing.T) {
	x, y, z := vars[0], vars[1], vars[2]
	zero := term.Const(width, 0)
	q := Question{Goal: term.Eq(x, zero), Candidates: []*term.Term{term.Eq(x, y), term.Eq(y, z), term.Eq(z, zero)}}
	finder := NewFinder(smt.Builtin(t.Context()), smt.Brief)
	for length, want := range []int{0, 0, 0, 1} {
		q.MaxLength = length
		if len(finder.Find(q).True) != want {
			t.Errorf("length %d: %+v", length, finder.Find(q))
		}
	}
}
