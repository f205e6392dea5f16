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
	programs = flag.Uint64("programs", 16, "how many programs of each kind to generate")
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
		"a blank link":                  {"stack", memory, []string{"n->next = top;", "if (MAYBE) n->next = top;"}},
		"a link through null":           {"stack", memory, []string{"if (n) top", "top"}},
		"a read through null":           {"stack", cfront.Checks{}, []string{"if (n) assert", "assert"}},
		"a node is filled too late":     {"stack", races, []string{"n->value = 1;", "", "top = n;\n    UNLOCK(m);", "top = n; UNLOCK(m); n->value = 1;", "assert(n->value == 1)", "n->value++", "free(n);", ""}},
		"a block in two cells":          {"slots", memory, []string{"slots[i] = item;", "slots[i] = item; slots[!i] = item;", "old = slots[i];", ""}},
		"another cell is cleared":       {"slots", memory, []string{"slots[i] = 0;", "slots[BELOW(100)] = 0;", "old = slots[i];", ""}},
		"a node in two buckets":         {"buckets", races, []string{"table[i] = n;", "table[i] = n; UNLOCK(locks[i]); i = !i; LOCK(locks[i]); table[i] = n;", "n->next = table[i];", "n->next = 0;"}},
		"another bucket's lock":         {"buckets", races, []string{"at = table[i];", "at = table[0];", "at = at->next", "at = 0", "n->next = table[i];", "", "LOCK(locks[i]);\n    n", "LOCK(locks[i]); n", "unsigned i = BELOW(64);\n    struct", "unsigned i = 0; struct"}},
		"a first value":                 {"values", cfront.Checks{}, []string{"int in[100]", "int in[100] = {0, 5}"}},
		"the sentinel comes back":       {"sentinel", memory, []string{"n->next = 0;", "", "tail->next = n;", "n->next = head == tail ? tail : 0; tail->next = n;"}},
		"a node stays in its list":      {"list", memory, []string{"before->next = at->next", "before->next = at"}},
		"an item has two carriers":      {"items", memory, []string{"n->next = top;", "n->next = top; if (top) n->item = top->item;"}},
		"the last thread is not joined": {"joined", races, []string{"pthread_join(ids[i], 0);", "if (i == 0) pthread_join(ids[i], 0);"}},
		"two threads clear one cell": {"slots", memory, []string{
			"slots[i] = item;", "slots[0] = item; slots[1] = item;", "old = slots[i];", "",
			"LOCK(m);\n    int *item = slots[i];\n    slots[i] = 0;\n    UNLOCK(m);", `static _Atomic int left;
				int *item = slots[i];
				if (!item || i) { if (item) *item = 2; return 0; }
				slots[i] = 0;
				if (++left != 2) return 0;`, "if (item) assert(*item == 1);", "",
		}},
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
