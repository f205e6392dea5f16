package coverability

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bboom/counter/internal/petri"
)

var nets = flag.Int("nets", 2000, "how many random nets to decide")

const places = 12

// marking and plainRule are the oracle's own net, which shares nothing with package petri.
type marking [places]int

type plainRule struct {
	take, give marking
	// moves has the choices of the places that the rule's transfer touches.
	moves map[int][]int
}

type plainNet struct {
	rules   []plainRule
	initial marking
	// The places from 1 up to controls are a group. Place 0 is the goal.
	controls int
}

func randomNet(seed int) plainNet {
	r := rand.New(rand.NewPCG(uint64(seed), 7))
	n := plainNet{controls: []int{0, 0, 2, 4, 6}[r.IntN(5)]}
	counters, transfers, heavy := 2+r.IntN(4), r.IntN(2) == 0, 1+r.IntN(3)
	counter := func() int { return 1 + n.controls + r.IntN(counters) }
	scatter := func(m *marking, tokens int) {
		for range tokens {
			m[counter()] += 1 + r.IntN(heavy)/2
		}
	}
	scatter(&n.initial, r.IntN(5))
	n.initial[1] = max(n.initial[1], min(n.controls, 1))
	for i := range 3 + r.IntN(6) + n.controls {
		var rule plainRule
		size := r.IntN(3)
		if n.controls == 0 || r.IntN(6) == 0 {
			size = min(1+size, r.IntN(12))
		} else {
			rule.take[1+i%n.controls], rule.give[1+r.IntN(n.controls)] = 1, 1
		}
		scatter(&rule.take, size)
		scatter(&rule.give, max(size+r.IntN(4)/3-r.IntN(4)/3, 0))
		if transfers && r.IntN(3) == 0 {
			rule.moves = map[int][]int{}
			for range 1 + r.IntN(3) {
				to := []int{counter(), counter()}[:min(r.IntN(4), 2)]
				rule.moves[counter()] = slices.Compact(to)
			}
		}
		if i == 0 || r.IntN(16) == 0 {
			scatter(&rule.take, 1+r.IntN(4))
			rule.give[0] = 1
		}
		n.rules = append(n.rules, rule)
	}
	return n
}

func bagOf(m marking) (b petri.Bag) {
	for p, count := range m {
		if count > 0 {
			b = append(b, petri.Tokens{Place: petri.Place(p), Count: petri.Count(count)})
		}
	}
	return b
}

func (n plainNet) net() *petri.Net {
	net := &petri.Net{Groups: make([]petri.Group, places), Initial: bagOf(n.initial)}
	for p := range n.controls {
		net.Groups[1+p] = 1
	}
	for _, rule := range n.rules {
		var moves []petri.Move
		for from := range places {
			if choices, moved := rule.moves[from]; moved {
				move := petri.Move{From: petri.Place(from)}
				for _, to := range choices {
					move.To = append(move.To, petri.Place(to))
				}
				moves = append(moves, move)
			}
		}
		net.Rules = append(net.Rules, petri.Rule{Take: bagOf(rule.take), Transfer: petri.NewTransfer(moves), Give: bagOf(rule.give)})
	}
	return net
}

func (n plainNet) String() string {
	var out strings.Builder
	fmt.Fprintln(&out, n.controls, "controls, from", bagOf(n.initial))
	for _, rule := range n.rules {
		fmt.Fprintln(&out, bagOf(rule.take), rule.moves, bagOf(rule.give))
	}
	return out.String()
}

func (r plainRule) choices(p int) []int {
	if to, moved := r.moves[p]; moved {
		return to
	}
	return []int{p}
}

func (r plainRule) remove(m marking) (left marking, enabled bool) {
	for p := range m {
		left[p] = m[p] - r.take[p]
	}
	return left, slices.Min(left[:]) >= 0
}

// surelyReachable searches the markings, and throws away tokens above a limit.
func (n plainNet) surelyReachable() bool {
	const mostTokens, mostMarkings = 7, 400
	seen, queue := map[marking]bool{n.initial: true}, []marking{n.initial}
	var place func(rule plainRule, left, done marking)
	place = func(rule plainRule, left, done marking) {
		for p := range left {
			switch to := rule.choices(p); {
			case left[p] == 0 || len(to) == 0:
			case len(to) == 1:
				done[to[0]] += left[p]
			default:
				count := left[p]
				clear(left[:p+1])
				for first := range count + 1 {
					divided := done
					divided[to[0]] += first
					divided[to[1]] += count - first
					place(rule, left, divided)
				}
				return
			}
		}
		for p := range done {
			done[p] = min(done[p], mostTokens)
		}
		if !seen[done] {
			seen[done], queue = true, append(queue, done)
		}
	}
	for i := 0; i < len(queue) && len(queue) < mostMarkings; i++ {
		for _, rule := range n.rules {
			if left, enabled := rule.remove(queue[i]); enabled {
				place(rule, left, rule.give)
			}
		}
	}
	return slices.ContainsFunc(queue, func(m marking) bool { return m[0] > 0 })
}

// replay lets the tokens that a step does not mention vanish unless they may stay.
func (n plainNet) replay(run petri.Run) error {
	m := n.initial
	for i, step := range run {
		rule := n.rules[step.Rule]
		left, enabled := rule.remove(m)
		m = rule.give
		for _, flow := range step.Flows {
			left[flow.From] -= int(flow.Count)
			m[flow.To] += int(flow.Count)
			enabled = enabled && left[flow.From] >= 0 && slices.Contains(rule.choices(int(flow.From)), int(flow.To))
		}
		if !enabled {
			return fmt.Errorf("step %d of %v is not possible", i, run)
		}
		for p := range left {
			if slices.Contains(rule.choices(p), p) {
				m[p] += left[p]
			}
		}
	}
	if m[0] == 0 {
		return fmt.Errorf("%v misses the goal", run)
	}
	return nil
}

// compare returns the verdict on which all searches agree, and how many gave up.
func compare(t *testing.T, plain plainNet) (want petri.Verdict, gaveUp int) {
	net := plain.net()
	if plain.surelyReachable() {
		want = petri.Reachable
	}
	for _, options := range []Options{
		{}, {Only: []Search{Backward}}, {Only: []Search{Backward}, NoReduce: true},
		{Only: []Search{Forward}, Patience: 5000}, {Only: []Search{Forward}, NoReduce: true, Patience: 5000},
		{Only: []Search{Guessing}, NoReduce: true, Patience: 50_000},
	} {
		answer := Decide(net, options, func(int) {})
		var err error
		switch {
		case answer.Verdict == petri.GaveUp && options.Patience > 0:
			gaveUp++
			continue
		case answer.Verdict == petri.GaveUp || want != petri.GaveUp && answer.Verdict != want:
			err = fmt.Errorf("verdict %d, want %d", answer.Verdict, want)
		case answer.Verdict == petri.Reachable:
			err = plain.replay(answer.Run)
		}
		if err != nil {
			t.Fatalf("%+v: %v, for\n%s", options, err, plain)
		}
		want = answer.Verdict
	}
	return want, gaveUp
}

func TestEachSearchAgreesWithPlainSearch(t *testing.T) {
	tally := map[petri.Verdict]int{}
	for seed := range *nets {
		verdict, gaveUp := compare(t, randomNet(seed))
		tally[verdict]++
		tally[petri.GaveUp] += gaveUp
	}
	t.Log(tally)
	if min(tally[petri.Reachable], tally[petri.Unreachable]) < *nets/5 || tally[petri.GaveUp] > *nets/50 {
		t.Errorf("verdicts %v: one is too rare, or a search gives up too often", tally)
	}
}

func TestCornersThatRandomNetsMiss(t *testing.T) {
	const goal, first, second, a, b, c, d, e, f, g = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9
	for name, plain := range map[string]plainNet{
		"a transfer in the middle of a chain": {controls: 2, initial: marking{first: 1}, rules: []plainRule{
			{take: marking{first: 1}, give: marking{second: 1, a: 1}},
			{moves: map[int][]int{a: {b}}},
			{take: marking{second: 1, b: 1}, give: marking{goal: 1}},
		}},
		"rules that differ only in their transfers": {initial: marking{a: 1, c: 1}, rules: []plainRule{
			{moves: map[int][]int{a: {b}}},
			{moves: map[int][]int{c: {d}}},
			{take: marking{b: 1, d: 1}, give: marking{goal: 1}},
		}},
		"a transfer of a pair that is found late": {initial: marking{e: 1, f: 1}, rules: []plainRule{
			{take: marking{e: 1}, moves: map[int][]int{a: {b}, c: {d}}},
			{take: marking{g: 1}, give: marking{a: 1, c: 1}},
			{take: marking{f: 1}, give: marking{a: 1}},
			{take: marking{f: 1}, give: marking{c: 1}},
			{take: marking{f: 1}, give: marking{g: 1}},
			{take: marking{b: 1, d: 1}, give: marking{goal: 1}},
		}},
		"an inner loop that reaches back over a transfer": {controls: 2, initial: marking{first: 1}, rules: []plainRule{
			{take: marking{first: 1}, moves: map[int][]int{b: nil}, give: marking{second: 1}},
			{take: marking{second: 1}, give: marking{first: 1, a: 1}},
			{take: marking{first: 1, a: 2}, give: marking{second: 1, b: 1}},
			{take: marking{b: 5}, give: marking{goal: 1}},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			if verdict, gaveUp := compare(t, plain); verdict != petri.Reachable || gaveUp > 0 {
				t.Errorf("verdict %d, and %d searches gave up", verdict, gaveUp)
			}
		})
	}
}

// Each rule of the ladder needs ten tokens from the one below, so the shortest run has a billion steps.
func TestGivesUpOnARunTooLongToWriteOut(t *testing.T) {
	ladder := plainNet{rules: []plainRule{{give: marking{9: 1}}}}
	for p := range 9 {
		var rule plainRule
		rule.take[p+1], rule.give[p] = 10, 1
		ladder.rules = append(ladder.rules, rule)
	}
	if answer := Decide(ladder.net(), Options{Only: []Search{Forward}}, func(int) {}); answer.Verdict != petri.GaveUp {
		t.Errorf("verdict %d with a run of %d steps", answer.Verdict, len(answer.Run))
	}
}
