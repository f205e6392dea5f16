package deadlock_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"bboom/cabs"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
)

var bboom = flag.String("bboom", "", "with this model checker, decide each textbook program for any number of threads")

// These need no engine.
var plainlyFree = strings.Fields("accounts back-off early-return join-locked many-workers order philosophers philosophers-odd transfers upgrade")

// An exhaustive search of these takes more than a moment.
var large = strings.Fields("accounts barrier buffer-endless buffer-items countdown join-chain join-locked many-workers philosophers philosophers-monitor pool transfers two-kinds")

// Each program is free of deadlock, unless BUG is 1. Its second line has the fewest threads with which it then is not.
func TestTextbook(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.c")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".c")
		t.Run(name, func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var threads int
			if _, err := fmt.Sscanf(strings.Split(string(source), "\n")[1], "// BUG deadlocks with %d", &threads); err != nil {
				t.Fatal(err)
			}
			free, buggy := fixture.Lower(t, "#define BUG 0\n"+string(source), checked), fixture.Lower(t, "#define BUG 1\n"+string(source), checked)
			if slices.Contains(plainlyFree, name) && deadlock.Instrument(t.Context(), free) != free {
				t.Error("it needs ghosts")
			}
			if deadlock.Instrument(t.Context(), buggy) == buggy {
				t.Error("the bug gets no ghosts")
			}
			if *bboom != "" {
				decide(t, path, source, threads)
			}
			if !slices.Contains(large, name) {
				if confirmed(t, free, threads) != nil || confirmed(t, buggy, threads) == nil || threads > 1 && confirmed(t, buggy, threads-1) != nil {
					t.Errorf("only the bug should deadlock, from %d threads on", threads)
				}
			}
		})
	}
}

func decide(t *testing.T, path string, source []byte, threads int) {
	for bug, want := range []cabs.Verdict{cabs.Safe, cabs.Unsafe} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		result, err := cabs.Check(ctx, path, source, cabs.Options{Defines: []string{fmt.Sprint("BUG=", bug)}, Checks: []string{"deadlock"}, Bboom: *bboom})
		cancel()
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("BUG=%d: %s in %.2f s", bug, result.Verdict, result.Statistics.TotalSeconds)
		if result.Verdict != cabs.Unknown && (result.Verdict != want || want == cabs.Unsafe && int(result.Threads) < threads) {
			t.Errorf("BUG=%d: %s", bug, result.Summary())
		}
	}
}

func TestCorners(t *testing.T) {
	const prelude = `#include <semaphore.h>
#include <stdlib.h>
pthread_mutex_t a, b, m[2]; pthread_cond_t c; pthread_barrier_t gate; int x;
#define L(m) pthread_mutex_lock(&m)
#define U(m) pthread_mutex_unlock(&m)
#define J(t) pthread_join(t, 0)
`
	for _, c := range []struct {
		name    string
		threads int
		want    string // the trace's message
		source  string
	}{
		{"main waits for itself", 1, "main waits for mutex a, held by itself since line 18", `int main() { L(a); L(a); }`},
		{"a holder has ended", 1, "main waits for mutex m[1], held by thread 1 since line 18, which has ended",
			`THREAD(f) { L(m[1]); return 0; } int main() { START(t, f); J(t); L(m[1]); }`},
		{"returning from main ends it", 1, "", `THREAD(f) { L(a); return 0; } int main() { L(a); START(t, f); }`},
		{"pthread_exit does not", 1, "thread 1 waits for mutex a, held by main since line 18, which has ended",
			`THREAD(f) { L(a); return 0; } int main() { L(a); START(t, f); pthread_exit(0); }`},
		{"a thread that spins does not wait", 1, "", `THREAD(f) { while (!x) {} return 0; } int main() { START(t, f); L(a); L(a); }`},
		{"a lock that is never initialised", 1, "main waits for mutex own, which is locked, though no thread holds it",
			`int main() { pthread_mutex_t own; L(own); }`},
		{"a copy of a locked mutex", 1, "main waits for mutex b, which is locked, though no thread holds it", `int main() { L(a); b = a; L(b); }`},
		{"a thread's own condition variable", 2, "main waits for thread 1 to end; thread 1 waits on condition variable own",
			`THREAD(f) { pthread_cond_t own; L(a); if (!x++) pthread_cond_wait(&own, &a); else pthread_cond_signal(&own); U(a); return 0; }
			int main() { START(t, f); START(u, f); J(u); J(t); }`},
		{"a once flag that needs itself", 1, "main waits for once flag once, held by itself since line 18",
			`pthread_once_t once; void g(void) {} void f(void) { pthread_once(&once, g); } int main() { pthread_once(&once, f); }`},
		{"a join of a thread that is kept", 1, "", `THREAD(f) { L(a); L(a); return 0; } int main() { START(t, f); START(u, f); J(u); }`},
		{"a join of one that is not", 1, "main waits for thread 1 to end; thread 1 waits for mutex a, held by itself since line 18",
			`THREAD(f) { L(a); L(a); return 0; } THREAD(g) { return 0; } int main() { START(t, f); START(u, g); J(t); }`},
		{"a kept thread would pass the baton", 1, "", `THREAD(f) { long i = (long)arg; L(m[i]); U(m[1 - i]); return 0; }
			int main() { pthread_t t, u; L(m[0]); pthread_create(&t, 0, f, 0); pthread_create(&u, 0, f, (void *)1); J(t); }`},
		{"a kept thread would exit", 1, "", `THREAD(f) { L(a); L(a); return 0; } THREAD(g) { exit(0); } int main() { START(t, f); START(u, g); J(t); }`},
		{"a signal needs a sleeper that is still there", 2, "",
			`THREAD(f) { L(a); x++; pthread_cond_wait(&c, &a); U(a); return 0; }
			void tell(int n) { L(a); assume(x == n); pthread_cond_signal(&c); U(a); }
			int main() { START(t, f); tell(1); START(u, f); tell(2); J(t); J(u); }`},
		{"one thread skips a barrier", 2, "main waits for thread 2 to end; thread 2 waits at barrier gate",
			`THREAD(f) { for (int i = 0; i < (long)arg; i++) pthread_barrier_wait(&gate); return 0; }
			int main() { pthread_t t; pthread_barrier_init(&gate, 0, 2); for (long i = 1; i < 3; i++) pthread_create(&t, 0, f, (void *)i); J(t); }`},
		{"a team meets under a lock", 2, "thread 1 waits at barrier gate; thread 2 waits for mutex a, held by thread 1 since line 18",
			`THREAD(f) { L(a); pthread_barrier_wait(&gate); U(a); return 0; }
			int main() { pthread_barrier_init(&gate, 0, 2); START(t, f); START(u, f); pthread_exit(0); }`},
		{"a sleeper is woken, and stuck at its mutex", 2, "thread 1 waits on condition variable c; thread 2 waits for mutex a, held by main since line 19, which has ended",
			`THREAD(f) { L(a); x++; pthread_cond_wait(&c, &a); assume(0); }
			THREAD(g) { L(b); x++; pthread_cond_wait(&c, &b); assume(0); } int main() { START(t, g); START(u, f); L(a); L(b); assume(x == 2); U(b); pthread_cond_signal(&c); pthread_exit(0); }`},
		{"a flag that main sets between two joins", 2, "main waits for thread 2 to end; thread 2 waits for mutex a, held by itself since line 18",
			`THREAD(f) { return 0; } THREAD(g) { assume(x); L(a); L(a); return 0; } int main() { START(t, f); START(u, g); J(t); x = 1; J(u); }`},
		{"the order changes in a later round", 2, "thread 1 waits for mutex m[1], held by thread 2 since line 18; thread 2 waits for mutex m[0], held by thread 1 since line 18",
			`THREAD(f) { for (int i = 0; i < 2; i++) { L(m[i]); L(m[1 - i]); U(m[0]); U(m[1]); } return 0; } int main() { START(t, f); START(u, f); pthread_exit(0); }`},
		{"an index changes while its lock is held", 1, "main waits for mutex m[0], held by thread 1 since line 18, which has ended",
			`THREAD(f) { L(m[x]); U(m[x]); return 0; } int main() { START(t, f); x = 1; J(t); L(m[0]); }`},
		{"a read lock that is released twice", 1, "main waits for read-write lock rw, which is locked, though no thread holds it",
			`pthread_rwlock_t rw; int main() { pthread_rwlock_unlock(&rw); pthread_rwlock_rdlock(&rw); }`},
		{"more locks than records", 1, "main waits for mutex all[0], held by itself since line 18",
			`pthread_mutex_t all[5]; int main() { for (int i = 0; i < 5; i++) L(all[i]); for (int i = 4; i > 0; i--) U(all[i]); L(all[0]); }`},
		{"each round of a loop keeps a lock", 1, "main waits for mutex m[0], held by itself since line 18", `int main() { for (int i = 0;; i = 1 - i) L(m[i]); }`},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := ""
			p := fixture.Load(t, prelude+c.source, checked)
			if c.want != "" && search(t, deadlock.Loosely(t.Context(), p, true), c.threads) == nil {
				t.Error("the loose ghosts hide the deadlock")
			}
			if trace := confirmed(t, p, c.threads); trace != nil {
				got = strings.TrimPrefix(trace.Message, "deadlock: ")
			}
			if swapped := strings.NewReplacer("thread 1", "thread 2", "thread 2", "thread 1").Replace(got); got != c.want && !sameWaits(swapped, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func sameWaits(a, b string) bool {
	sorted := func(s string) []string { return slices.Sorted(strings.SplitSeq(s, "; ")) }
	return slices.Equal(sorted(a), sorted(b))
}

func TestEntry(t *testing.T) {
	const source = `pthread_mutex_t m[2]; void f(_Bool i) { pthread_mutex_lock(m + i); pthread_mutex_lock(m + !i); pthread_mutex_unlock(m); pthread_mutex_unlock(m + 1); }`
	p := fixture.Load(t, source, cfront.Options{Entry: "f", Checks: checked.Checks})
	if trace := confirmed(t, p, 2); trace == nil || len(trace.Deadlock) != 2 || confirmed(t, p, 1) != nil {
		t.Errorf("got %+v", trace)
	}
}

// A replay goes by what the threads did, whatever the ghosts claim.
func TestReplayRejectsFalseClaims(t *testing.T) {
	for _, main := range []string{
		`pthread_mutex_lock(&m); START(t, f); pthread_cond_wait(&c, &m);`,
		`START(t, f); pthread_join(t, 0); sem_wait(&s);`,
	} {
		p := deadlock.Instrument(t.Context(), fixture.Load(t, `#include <semaphore.h>
			pthread_mutex_t m; pthread_cond_t c; sem_t s;
			THREAD(f) { pthread_mutex_lock(&m); pthread_cond_signal(&c); sem_post(&s); pthread_mutex_unlock(&m); return 0; } int main() {`+main+`}`, checked))
		for _, n := range p.Nodes {
			if n.Source != nil && n.Source.Does(ir.Signals) || n.Alone && strings.Contains(main, "sem") {
				n.Cond = term.True
			}
		}
		schedule := search(t, p, 1)
		if _, err := concrete.Replay(t.Context(), p, schedule); schedule == nil || err == nil || !strings.Contains(err.Error(), "there is no deadlock") {
			t.Errorf("%s: %v", main, err)
		}
	}
}
