package races_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
)

var (
	programs = flag.Uint64("programs", 48, "how many programs to generate")
	first    = flag.Uint64("first", 0, "the first seed")
)

var nonterminal = regexp.MustCompile(`<[a-z]+>`)

// generate expands a grammar. A rule "^name" takes the same way of another rule each time, and a rule that begins
// with "@name" takes the way whose number that one was given.
func (g grammar) generate(random *rand.Rand) string {
	chosen := map[string]int{}
	choice := func(name string) int {
		if _, made := chosen[name]; !made {
			chosen[name] = random.IntN(len(g[name]))
		}
		return chosen[name]
	}
	var expand func(string) string
	expand = func(symbol string) string {
		ways := g[strings.Trim(symbol, "<>")]
		way := ways[min(random.IntN(len(ways)), random.IntN(2*len(ways)))]
		switch {
		case strings.HasPrefix(ways[0], "^"):
			way = g[ways[0][1:]][choice(ways[0][1:])]
		case strings.HasPrefix(ways[0], "@"):
			way = ways[1+choice(ways[0][1:])]
		}
		return nonterminal.ReplaceAllStringFunc(way, expand)
	}
	return expand("<program>")
}

// keepTwo drops the accesses of all nodes but two that conflict, so that one race does not hide a filter's mistake about another.
func keepTwo(p *ir.Program, random *rand.Rand) {
	var pairs [][2]*ir.Node
	for i, n := range p.Nodes {
		for _, other := range p.Nodes[:i+1] {
			if slices.ContainsFunc(n.Accesses, func(a ir.Access) bool {
				return a.Var.Label != "t[]" && slices.ContainsFunc(other.Accesses, a.Conflicts)
			}) {
				pairs = append(pairs, [2]*ir.Node{n, other})
			}
		}
	}
	if len(pairs) == 0 {
		return
	}
	kept := pairs[random.IntN(len(pairs))]
	for _, n := range p.Nodes {
		if n != kept[0] && n != kept[1] {
			n.Accesses = nil
		}
	}
}

func TestGhostsAgreeWithTheDefinition(t *testing.T) {
	tally := map[string]uint64{}
	for seed := *first; seed < *first+*programs; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		source := declarations + []grammar{guarding, sharing, guarding, sharing, meeting, choosing, handing, nesting}[seed%8].generate(random)
		options := cfront.Options{Checks: cfront.Checks{Races: true}, AtomicStatements: seed%7 == 0}
		plain := fixture.Load(t, small+prelude+source, options)
		if seed%3 > 0 {
			keepTwo(plain, random)
		}
		outcome, wrong := compare(t, plain, 3+int(seed%8/7)) // a nest starts four
		tally[outcome]++
		if wrong != "" {
			t.Errorf("seed %d: %s\n%s", seed, wrong, source)
		}
	}
	t.Log(tally)
	if tally["race"] < *programs/6 || tally["filtered"] < *programs/6 {
		t.Errorf("too few of each kind to mean anything: %v", tally)
	}
}

func compare(t *testing.T, plain *ir.Program, most int) (outcome, wrong string) {
	ghostly := instrument(t, plain)
	for threads := 1; threads <= most; threads++ {
		limits := concrete.Limits{Threads: threads, States: 4000}
		want := concrete.Explore(plain, limits)
		if want.Failure == nil && !hasGhosts(ghostly) {
			continue
		}
		limits.States *= 3
		got := concrete.Explore(ghostly, limits)
		switch {
		case want.Failure != nil && got.Failure == nil && (!hasGhosts(ghostly) || got.States <= limits.States):
			return "race", fmt.Sprintf("the race of %d threads is lost", threads)
		case got.Failure != nil:
			if _, err := concrete.Replay(t.Context(), ghostly, got.Failure); err != nil {
				return "race", fmt.Sprint("the failure is not real: ", err)
			}
			return "race", ""
		case want.States > limits.States/3:
			return "undecided", ""
		}
	}
	if hasGhosts(ghostly) {
		return "safe with ghosts", ""
	}
	return "filtered", ""
}
