package races_test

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

// choosing tries threads that choose the order of two locks.
var choosing = grammar{
	"program": {`THREAD(f) { int i = BIT, j = BIT, low, high; <choose> lock(&ms[low]); <second> a[<cell>] = 1; <release> return 0; }
		int main() { FOR(i, 2) create(t[i], f, 0); <stray> }`},
	"choose": {
		"low = i < j ? <i> : <j>; high = i < j ? <j> : <i>;", "low = i; high = j; if (<test>) { low = <j>; high = <i>; }",
		"low = <test> ? i : j; high = <test> ? j : i;", "low = i; high = j; if (<test>) { int k = low; low = high; high = k; } i = <j>;",
	},
	"test":    {"i > j", "BIT"},
	"i":       {"i", "i", "i", "j", "0"},
	"j":       {"j", "j", "j", "i", "1"},
	"both":    {"0", "1"},
	"second":  {"@both", "lock(&ms[high]);", "if (low != high) lock(&ms[high]);"},
	"release": {"@both", "unlock(&ms[high]); <late> unlock(&ms[low]);", "if (low != high) unlock(&ms[high]); <late> unlock(&ms[low]);"},
	"late":    {"", "", "a[<cell>] = 2;"},
	"cell":    {"i", "j", "low", "high", "0"},
	"stray":   {"", "", "", "unlock(&ms[BIT]);", "a[0] = 2;"},
}

// handing tries blocks that a parent gives to a child, and may get back.
var handing = grammar{
	"program": {`THREAD(g) { ((struct job *)arg)->from = 3; return 0; }
		THREAD(f) { struct job *j = arg; <pass> j->from = 1; <pass> return <result>; }
		int main() { struct job *j = 0, *old = 0; FOR(i, 2) { <make> <keep> create(t[i], f, <given>); <after> }
			FOR(i, <joined>) { pthread_join(t[i], (void **)&j); if (j) j->from = 2; } <last> }`},
	"make":   {"j = calloc(1, sizeof *j);", "j = calloc(1, sizeof *j);", "if (!i || BIT) j = calloc(1, sizeof *j);"},
	"keep":   {"", "", "old = j;", "if (!i) old = j;", "kept[0] = j;", "board = j;"},
	"given":  {"j", "j", "old ? old : j"},
	"after":  {"", "", "", "j->from = 2;", "if (old) old->from = 2;"},
	"pass":   {"", "", "", "board = j;", "if (board) j = board;", "{ pthread_t mine; create(mine, g, j); }"},
	"result": {"j", "0", "board"},
	"joined": {"2", "1"},
	"last":   {"", "if (old) old->from = 2;", "if (kept[0]) kept[0]->from = 2;", "j = board; if (j) j->from = 2;"},
}

// nesting tries two loops, one in the other, that start or join threads.
var nesting = grammar{
	"program": {`THREAD(f) { a[(long)arg] = 1; return 0; }
		int main() { int c = 0; n = 1 + BIT; FOR(i, <rows>) { FOR(j, <columns>) create(t[<slot>], f, (long)(<cell>)); <between> } <joins> a[BIT + BIT] = 2; }`},
	"rows":    {"2", "n"},
	"columns": {"2", "2", "n", "2 - i"},
	"slot":    {"2 * i + j", "c++", "c++", "i + j", "j"},
	"cell":    {"2 * i + j", "2 * i + j", "2 * j + i", "i + j"},
	"between": {"", "", "", "c--;", "c = 0;", "join(t[0]);", "FOR(j, 2) join(t[j]);"},
	"joins":   {"FOR(i, <rows>) FOR(j, <columns>) join(t[2 * i + j]);", "FOR(i, c) join(t[i]);", "FOR(i, 2) FOR(j, <columns>) join(t[i + j]);", "FOR(i, 2 + n) join(t[i]);"},
}
