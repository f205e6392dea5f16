package cells_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/cells"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/races"
	"bboom/cabs/internal/run/exhaust"
	"bboom/internal/base/report"
)

var (
	programs = flag.Uint64("programs", 16, "how many programs of each kind to generate")
	first    = flag.Uint64("first", 0, "the first seed")
)

// search looks at all states of some threads besides main, up to a limit on its work.
func search(ctx context.Context, g *flow.Graph, threads int) *exhaust.Search {
	if !g.Source.Replicated {
		threads++
	}
	s := exhaust.New(g, exhaust.Limits{Threads: threads, Bytes: 64 << 20, ExactRounds: 4})
	s.Run(ctx, 1_500_000)
	return s
}

// provedFalsely reports whether the program fails, and if so whether its narrowed graphs are all free of failures.
// They are searched and not abstracted, so that a fault in narrowing cannot hide behind a predicate that is not found.
func provedFalsely(t *testing.T, source string, options cfront.Options, trustClaims bool) (fails, proved bool) {
	t.Helper()
	options.Defines = []string{"SMALL"}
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
		prover := cells.Prover{Threads: report.Threads(threads), TrustClaims: trustClaims}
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

// Each twin of a safe program fails in a way that one rule must let through.
func TestTwinsThatFailAreNotProved(t *testing.T) {
	memory, races := cfront.Checks{Memory: true}, cfront.Checks{Races: true}
	for name, twin := range map[string]struct {
		file    string
		checks  cfront.Checks
		changes []string
	}{
		"a taken cell is read again":    {"slots", memory, []string{"slots[i] = 0;", "", "old = slots[i];", ""}},
		"a link through null":           {"stack", memory, []string{"if (n) top", "top"}},
		"a read through null":           {"stack", cfront.Checks{}, []string{"if (n) assert", "assert"}},
		"a node is filled too late":     {"stack", races, []string{"n->value = 1;", "", "top = n;\n    UNLOCK(m);", "top = n; UNLOCK(m); n->value = 1;", "assert(n->value == 1)", "n->value++", "free(n);", ""}},
		"a block in two cells":          {"slots", memory, []string{"slots[i] = item;", "slots[i] = item; slots[!i] = item;", "old = slots[i];", ""}},
		"another cell is cleared":       {"slots", memory, []string{"slots[i] = 0;", "slots[BELOW(100)] = 0;", "old = slots[i];", ""}},
		"a first value":                 {"values", cfront.Checks{}, []string{"int in[100]", "int in[100] = {0, 5}"}},
		"a node stays in its list":      {"list", memory, []string{"before->next = at->next", "before->next = at"}},
		"an item has two carriers":      {"items", memory, []string{"n->next = top;", "n->next = top; if (top) n->item = top->item;"}},
		"the last thread is not joined": {"joined", races, []string{"pthread_join(ids[i], 0);", "if (i == 0) pthread_join(ids[i], 0);"}},
		"a first value of all cells":    {"values", cfront.Checks{}, []string{"!= 5", "!= 0"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(filepath.Join("testdata", twin.file+".c"))
			if err != nil {
				t.Fatal(err)
			}
			changed := strings.NewReplacer(twin.changes...).Replace(string(source))
			if fails, proved := provedFalsely(t, changed, cfront.Options{Checks: twin.checks}, false); !fails || proved {
				t.Errorf("fails: %v, proved: %v\n%s", fails, proved, changed)
			}
		})
	}
}

// Each of these has one way to fail, which a single claim or count stands in the way of.
func TestNarrowWaysToFailStayOpen(t *testing.T) {
	const table = `int *table[64]; pthread_mutex_t locks[64];
		void put(int *item, unsigned i) { LOCK(locks[i]); table[i] = item; UNLOCK(locks[i]); }`
	for name, c := range map[string]struct{ globals, first, second string }{
		"a blank link": {
			`struct node *top;`, `struct node *n = malloc(sizeof *n); n->value = 1; LOCK(m); if (MAYBE) n->next = top; top = n; UNLOCK(m);`,
			`LOCK(m); struct node *n = top ? top->next : 0; if (n) assert(n->value == 1); UNLOCK(m);`,
		},
		"another bucket's lock": {
			table, `put(malloc(4), MAYBE);`,
			`int i = MAYBE, lock = MAYBE; LOCK(locks[lock]); int *item = table[i]; table[i] = 0; UNLOCK(locks[lock]); free(item);`,
		},
		"a block in two buckets": {
			table, `int *item = malloc(4), i = MAYBE; put(item, i); put(item, !i);`,
			`int i = MAYBE; LOCK(locks[i]); int *item = table[i]; table[i] = 0; UNLOCK(locks[i]); free(item);`,
		},
		"two threads clear one cell": {
			`int *slots[64]; _Atomic int made, open, done;`,
			`if (made++) return 0; int *item = calloc(1, 4), i = MAYBE; slots[i] = item; slots[!i] = item; open = 1; if (done && (item = slots[1 + MAYBE])) *item = 0;`,
			`int i = 2 * MAYBE, *item = open ? slots[i] : 0; if (item) { slots[i] = 0; if (__sync_add_and_fetch(item, 1) == 2) { free(item); done = 1; } }`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source := fmt.Sprintf("#include \"common.h\"\n%s\nvoid *f(void *arg) { %s return 0; }\nvoid *g(void *arg) { %s return 0; }\nint main(void) { MANY(f, g); }\n",
				c.globals, c.first, c.second)
			options := cfront.Options{Checks: cfront.Checks{Memory: true}}
			if fails, proved := provedFalsely(t, source, options, false); !fails || proved {
				t.Errorf("fails: %v, proved: %v", fails, proved)
			}
		})
	}
}

func TestThreadsThatAllStartAtOneFunction(t *testing.T) {
	const source = `#include "common.h"
		int owner[64]; pthread_mutex_t locks[64];
		void f(void) { int i = MAYBE, lock = MAYBE; LOCK(locks[lock]); owner[i]++; assert(owner[i] == 1); owner[i]--; UNLOCK(locks[lock]); }
		`
	if fails, proved := provedFalsely(t, source, cfront.Options{Entry: "f"}, false); !fails || proved {
		t.Errorf("fails: %v, proved: %v", fails, proved)
	}
}

// Whatever a program does with its arrays, each plan can be carried out, and the plans come to an end.
func TestEveryPlanOfAnyProgramIsCarriedOut(t *testing.T) {
	giveUp := func(_ context.Context, narrowed *flow.Graph, _ []*term.Term) (bool, *flow.Edge, error) {
		edges := narrowed.Edges()
		if slices.ContainsFunc(edges, func(e *flow.Edge) bool { return slices.ContainsFunc(term.Vars(e.Terms()...), isArray) }) {
			t.Errorf("an array is left in\n%v", narrowed)
		}
		return false, edges[slices.IndexFunc(edges, (*flow.Edge).Fails)], nil
	}
	for seed := *first; seed < *first+*programs; seed++ {
		p, err := cfront.Load("idiom.c", []byte(cgen.Idiomatic(seed)), cfront.Options{Checks: cfront.Checks{Memory: true, Bounds: true, Pointers: seed%2 == 0}})
		if err != nil { // a mutation may leave no program
			continue
		}
		ctx := fixture.EndAfter(t, 20_000)
		if _, err := (cells.Prover{Threads: report.Any, Decide: giveUp}).Prove(ctx, flow.Reduced(p, smt.Builtin(t.Context()))); err != nil && ctx.Err() == nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func isArray(v *term.Term) bool { return v.Sort().Array }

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
				options := cfront.Options{DataModel: []cfront.DataModel{cfront.LP64, cfront.ILP32}[seed/3%2]}
				options.Checks.Races, options.Checks.Memory = seed%3 == 0, seed%3 != 1
				fails, proved := provedFalsely(t, generate(seed), options, seed%2 == 0)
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
