package cells_test

import (
	"context"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/cells"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/races"
	"bboom/cabs/internal/run/exhaust"
	"bboom/internal/base/report"
)

var (
	programs = flag.Uint64("programs", 22, "how many programs of each kind to generate")
	first    = flag.Uint64("first", 0, "the first seed")
)

// search looks at all states of some threads besides main, up to a limit on its work.
func search(ctx context.Context, g *flow.Graph, threads int) *exhaust.Search {
	s := exhaust.New(g, exhaust.Limits{Threads: threads + 1, Bytes: 64 << 20, ExactRounds: 4})
	s.Run(ctx, 1_500_000)
	return s
}

// provedFalsely reports whether the program fails, and if so whether its narrowed graphs are all free of failures.
// They are searched and not abstracted, so that a fault in narrowing cannot hide behind a predicate that is not found.
func provedFalsely(t *testing.T, source string, seed uint64) (fails, proved bool) {
	t.Helper()
	options := cfront.Options{Defines: []string{"SMALL"}, DataModel: []cfront.DataModel{cfront.LP64, cfront.ILP32}[seed/3%2]}
	options.Checks.Races, options.Checks.Memory = seed%3 == 0, seed%3 != 1
	p, err := cfront.Load("testdata/mutant.c", []byte(source), options)
	if err == nil {
		p, err = races.Instrument(t.Context(), p)
	}
	if err != nil { // a mutation may leave no program
		return false, false
	}
	g := flow.Reduced(p, smt.Builtin(t.Context()))
	for threads := 1; threads <= 4; threads++ {
		if truth := search(t.Context(), g, threads); truth.Status != exhaust.Fails || !truth.Exact() {
			continue
		}
		prover := cells.Prover{Threads: report.Threads(threads), TrustClaims: seed%2 == 0}
		prover.Decide = func(ctx context.Context, narrowed *flow.Graph, _ []*term.Term) (bool, *flow.Edge, error) {
			s := search(ctx, narrowed, threads)
			if s.Status == exhaust.Fails {
				return false, s.Failure[len(s.Failure)-1].Edge, nil
			}
			return s.Status == exhaust.Safe, nil, nil
		}
		proved, err := prover.Prove(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		return true, proved
	}
	return false, false
}

var slips = [][2]string{
	{`(\w+)->next;`, "$1;"}, {`= (n|item);`, "= 0;"}, {`= (0|at|top);`, "= n;"}, {`\[i\]`, "[0]"}, {`\[i\]`, "[i ^ 1]"}, {`i % 16`, "MAYBE"},
	{`^(\s*)if \([^)]*\) `, "$1"}, {`^(\s*)(\S.*=.*;)$`, "${1}if (MAYBE) $2"}, {` < `, " <= "}, {`i = 0`, "i = 1"}, {`: 6`, ": 5"},
	{`(free\(\w+\);)`, "if (MAYBE) head = top; $1"}, {`(table)\[i\] = n;`, "$1[i] = $1[0] = n;"}, {`(slots)\[i\] = item;`, "$1[i] = $1[1] = item;"},
}

// mutant has one mistake: a statement is lost or moved, a lock is not taken, or there is a slip.
func mutant(source string, random *rand.Rand) string {
	for {
		lines := strings.Split(source, "\n")
		i, slip := random.IntN(len(lines)-1), slips[random.IntN(len(slips))]
		switch kind, line := random.IntN(12), lines[i]; {
		case kind > 2:
			lines[i] = regexp.MustCompile(slip[0]).ReplaceAllString(line, slip[1])
		case !cgen.IsStatement(line):
		case kind == 0 && cgen.IsStatement(lines[i+1]):
			lines[i], lines[i+1] = lines[i+1], line
		case kind == 1:
			lines[i] = ""
			if j := slices.Index(lines[i:], strings.Replace(line, "LOCK", "UNLOCK", 1)); j > 0 {
				lines[i+j] = ""
			}
		}
		if changed := strings.Join(lines, "\n"); changed != source {
			return changed
		}
	}
}

func TestNoFailureIsLostByNarrowing(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.c")
	for kind, generate := range map[string]func(uint64) string{
		"arrays": cgen.Indexed,
		"mutants": func(seed uint64) string {
			source, err := os.ReadFile(paths[seed%uint64(len(paths))])
			if err != nil {
				t.Fatal(err)
			}
			return mutant(string(source), rand.New(rand.NewPCG(seed, 0)))
		},
	} {
		t.Run(kind, func(t *testing.T) {
			failing := uint64(0)
			for seed := *first; seed < *first+*programs; seed++ {
				fails, proved := provedFalsely(t, generate(seed), seed)
				if proved {
					t.Fatalf("seed %d fails, but is proved:\n%s", seed, generate(seed))
				}
				if fails {
					failing++
				}
			}
			t.Logf("%d of %d fail", failing, *programs)
			if failing < *programs/8 {
				t.Error("that is too few")
			}
		})
	}
}
