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

// A grammar gives the ways to write each <name>. The first ways are the usual ones, and the likeliest.
type grammar map[string][]string

const declarations = `pthread_mutex_t ms[2]; pthread_rwlock_t rw; sem_t sem; pthread_barrier_t b, c; atomic_int spin, ready, next; int ids[8], n;
struct job { int from, to; } jobs[8], *kept[8], *_Atomic board;
`

// guarding tries the locks, the flags and the order of single threads.
var guarding = grammar{
	"program": {`THREAD(h) { <act> } THREAD(f) { long id = (long)arg; <act> <act> return 0; } THREAD(g) { long id = 1; <act> <nested> return 0; }
		int main() { long id = 0; sem_init(&sem, 0, <units>); <early> <threads> }`},
	"threads": {
		"create(t[0], f, 0); create(t[1], f, 1); <act>", "create(t[0], f, 0); <act> join(t[0]); <act>", "create(t[0], g, 0); <act> join(t[0]); <plain>",
		"FOR(i, 2) create(t[i], f, (long)i); <act>", "create(t[0], f, 0); join(t[0]); create(t[1], g, 0); <act>", "create(t[0], f, 0); create(t[1], g, 0); join(t[<bit>]); <act>",
	},
	"nested": {"", "create(t[2], h, 0); <act>", "create(t[2], h, 0); join(t[2]); <plain>"},
	"early":  {"", "", "<act>", "lock(&m);", "sem_wait(&sem);"},
	"units":  {"1", "0", "2"},
	"bit":    {"0", "1"},
	"act":    {"<usual>", "<usual>", "<usual>", "<usual>", "<guarded>", "<plain>", "<stray>"},
	"usual":  {"^guarded"},
	"guarded": {
		"lock(&m); <plain> unlock(&m);", "sem_wait(&sem); <plain> sem_post(&sem);", "ATOMIC(<plain>);",
		"pthread_rwlock_<mode>lock(&rw); <plain> pthread_rwlock_unlock(&rw);", "{ int k = BIT; lock(&ms[<k>]); a[<k>] = 1; unlock(&ms[k]); }",
		"{ int r = pthread_mutex_trylock(&m); if (<test>r) { <plain> } if (!r) unlock(&m); }", "while (atomic_exchange(&spin, 1)) {} <plain> spin = 0;",
		"{ int c = BIT; if (c) lock(&m); if (<sure>) { <plain> } if (c) unlock(&m); }", "<flagging>", "<posting>",
		"{ int e = 0; if (atomic_compare_exchange_strong(&spin, &e, 1)) { <plain> spin = <cleared>; } }",
	},
	"flagging": {"if (ready) { <plain> }", "<plain> ready = 1;", "ready = 1; <plain>", "if (!ready) { <plain> }", "sem_wait(&sem); <plain>", "<plain> sem_post(&sem);"},
	"posting":  {"{ struct job *j = calloc(1, sizeof *j), *other = <copy>; <post> j->from = 1; <post> other = board; if (other) ATOMIC(other->from = 2); }"},
	"copy":     {"j", "BIT ? j : 0", "j - 1"},
	"post":     {"", "board = j;", "if (other) board = other == j ? other : other + 1;", "{ struct job *box[1] = {j}; board = box[0]; }", "if (board) j = board;"},
	"stray":    {"unlock(&m);", "sem_post(&sem);", "spin = 0;", "ready = 0;", "pthread_rwlock_unlock(&rw);", "unlock(&ms[BIT]);", "sem_init(&sem, 0, 1);"},
	"mode":     {"wr", "rd"},
	"k":        {"k", "k", "0", "1 - k"},
	"test":     {"!", "!", ""},
	"sure":     {"c", "c", "BIT"},
	"cleared":  {"0", "2"},
	"plain":    {"x = 1;", "{ int v = x; }", "a[BIT] = 1;"},
}

// sharing tries the loops that start and join threads, and the parts of an array that they hand out.
var sharing = grammar{
	"program": {
		`THREAD(f) { <work> return 0; } int main() { n = 1 + BIT + <more>; <phase> }`,
		`THREAD(f) { <work> return 0; } int main() { n = 1 + BIT; FOR(round, 2) { <phase> } }`,
		`THREAD(f) { *(int *)arg = 1; return 0; } THREAD(boss) { pthread_t t[2]; int v[2], *p = <lent>; FOR(i, n) create(t[i], f, p + <i>); <joining> { <join> p[<i>] = 2; } }
			int main() { n = 1 + BIT; FOR(i, 2) create(t[i], boss, 0); }`,
		`THREAD(f) { <work> return 0; } THREAD(boss) { <phase> } int main() { n = 1 + BIT; create(t[9], boss, 0); <bosses> }`,
	},
	"bosses": {"join(t[9]); a[0] = 1;", "create(t[8], boss, 0);", "join(t[9]);"},
	"lent":   {"v", "calloc(2, sizeof(int))", "BIT ? v : a"},
	"more":   {"0", "BIT"},
	"phase":  {"<prepare> <starting> { <give> create(t[<i>], f, <argument>); <meanwhile> } <between> <joining> { <join> <collect> } <finish>"},
	"work": {
		"long id = <receive>; <touch>", "long id = <receive>; for (int k = <from>; k <below> <to>; k++) a[k] = 1;",
		"long id = <receive>; for (int k = id; k < 5; k += <step>) a[k] = 1;", "long id = <receive>; if (id <compare> 0) x = 1;",
	},
	"passing":   {"0", "1", "2", "3"},
	"prepare":   {"@passing", "", "", "FOR(i, <n>) ids[<i>] = <i>;", ""},
	"give":      {"@passing", "jobs[i].from = 2 * <i>; jobs[i].to = 2 * <i> + <length>;", "ids[<i>] = <i>;", "", "struct job *j = kept[<i>] = malloc(sizeof *j); j->from = <i>;"},
	"argument":  {"@passing", "(long)<i>", "&ids[<i>]", "&ids[<i>]", "j"},
	"receive":   {"@passing", "(long)arg", "*(int *)arg", "*(int *)arg", "((struct job *)arg)->from"},
	"collect":   {"@passing", "<look>", "<look>", "<look>", "free(kept[<i>]);"},
	"from":      {"2 * id", "jobs[id].from"},
	"to":        {"2 * id + 2", "jobs[id].to"},
	"below":     {"<", "<", "<", "<="},
	"length":    {"2", "2", "3"},
	"step":      {"3", "3", "2", "1"},
	"compare":   {"==", "==", ">="},
	"touch":     {"a[id] = 1;", "ATOMIC(x = 1);", "{ int v = x; }", "a[id] = a[id + 1];"},
	"i":         {"i", "i", "i", "i", "i", "i", "i", "i", "i", "i", "i", "i", "0", "i + 1", "i / 2"},
	"n":         {"n", "n", "n", "n", "n", "n", "n - 1", "1"},
	"starting":  {"FOR(i, <n>)", "for (int i = n - 1; i >= 0; i--)", "for (int k = 0, i = 0; k < n; k++, i += BIT)", "for (unsigned char i = 0, k = 0; k < n; k++, i += 1 + BIT * 255)"},
	"joining":   {"FOR(i, <n>)", "for (int i = <n> - 1; i >= 0; i--)", "for (int i = BIT; i < n; i++)", "for (int i = 0; i < n; i += 2)"},
	"meanwhile": {"", "", "", "", "", "join(t[i]);", "if (BIT) continue; ids[i + 1] = 0;", "ids[i] = 0;", "if (BIT) pthread_detach(t[i]);"},
	"between":   {"", "", "", "", "", "t[0] = t[1];", "n--;", "jobs[0].to = 4;", "kept[0] = kept[1];"},
	"join":      {"join(t[<i>]);", "join(t[<i>]);", "join(t[<i>]);", "if (BIT) break; join(t[i]);", "if (BIT) join(t[i]);"},
	"look":      {"", "a[<i>] = 2;", "ids[<i>] = 0;"},
	"finish":    {"x = 2;", "a[BIT] = 2;", ""},
}

// meeting tries barriers.
var meeting = grammar{
	"program": {`THREAD(f) { long id = (long)arg; <phases> return 0; }
		int main() { long id = 2; n = 1 + BIT; pthread_barrier_init(&b, 0, n + <extra>); pthread_barrier_init(&c, 0, n + <extra>); <starting> create(t[i], f, (long)i); <own> }`},
	"helping":  {"no", "yes"},
	"extra":    {"@helping", "<off>", "1 + <off>"},
	"own":      {"@helping", "", "<phases>"},
	"off":      {"0", "0", "0", "0", "-1"},
	"starting": {"FOR(i, n)", "for (int i = n; i > 0; i--)", "FOR(i, n + 1)"},
	"phases":   {"<touch> <wait> <touch>", "FOR(k, 2) { <touch> <wait> <touch> <wait> }", "<wait> <touch> <wait> <touch>"},
	"wait":     {"pthread_barrier_wait(&b);", "pthread_barrier_wait(&c);", "if (id) pthread_barrier_wait(&b);"},
	"touch":    {"a[id] = 1;", "{ int v = a[!id]; }", "if (id == 1) x = 1;", "{ int v = x; }"},
}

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
		source := declarations + []grammar{guarding, sharing, guarding, sharing, meeting}[seed%5].generate(random)
		options := cfront.Options{Checks: cfront.Checks{Races: true}, AtomicStatements: seed%7 == 0}
		plain := fixture.Load(t, small+prelude+source, options)
		if seed%3 > 0 {
			keepTwo(plain, random)
		}
		outcome, wrong := compare(t, plain)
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

func compare(t *testing.T, plain *ir.Program) (outcome, wrong string) {
	ghostly := instrument(t, plain)
	for threads := 1; threads <= 3; threads++ {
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
