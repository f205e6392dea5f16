package cabs_test

import (
	"strings"
	"testing"

	"bboom/cabs"
)

func TestDeadlockBesideOtherChecks(t *testing.T) {
	// Refinement does not prove this monitor, so the verdicts need the proof that runs beside it.
	const permits = `pthread_mutex_t m; pthread_cond_t c; int permits = 3;
		THREAD(f) {
			pthread_mutex_lock(&m); while (!permits) pthread_cond_wait(&c, &m); permits--; pthread_mutex_unlock(&m);
			pthread_mutex_lock(&m); permits++; LAST; pthread_mutex_unlock(&m);
			return 0;
		}
		int main() { while (ANY) { START(t, f); } pthread_exit(0); }`
	with := func(last string) string { return strings.Replace(permits, "LAST", last, 1) }
	runTraps(t, cabs.Options{Checks: []string{"deadlock"}}, []trap{
		{"safe", with("pthread_cond_signal(&c)")},
		{"safe", with("assert(permits <= 3); pthread_cond_signal(&c)")},
		{"unsafe", with("assert(permits > 1); pthread_cond_signal(&c)")},
		{"unsafe", with("")},
		{"refused: flockfile", `int main() { flockfile(stdout); }`},
	})
	runTraps(t, cabs.Options{Checks: []string{"deadlock"}, Threads: 1}, []trap{
		{"warned: more threads than -n 1", `sem_t s; THREAD(f) { sem_wait(&s); return 0; } BOTH(f, f, )`},
	})
}
