package cabs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"bboom/cabs/internal/cegar/checker"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

var errShown = errors.New("this round would be shown")

// shy gives up on the rounds that are shown, which leaves the verdict to the attempts aside.
type shy struct{ verify.Checker }

func (s shy) Check(ctx context.Context, write func() (string, error), threads report.Threads) (report.Result, error) {
	program, err := write()
	if errors.Is(err, errShown) {
		return report.Result{Verdict: Unknown, Reason: "shy"}, nil
	}
	return s.Checker.Check(ctx, func() (string, error) { return program, err }, threads)
}

func decideAside(t *testing.T, source string) *Result {
	t.Helper()
	c := &check{path: "t.c", source: []byte(source), options: Options{Checks: []string{"all"}}}
	program, err := load(c.path, c.source, c.options)
	if err != nil {
		t.Fatal(err)
	}
	bboom, err := checker.Find("")
	if err != nil {
		t.Fatal(err)
	}
	config, _ := c.options.config()
	config.Checker, config.RefineOnly = shy{checker.Checker{Path: bboom}}, true
	config.OnProgram = func(int, string) error { return errShown }
	var latest standing
	outcome, err := decider{c, func(s standing) { latest = s }}.decideChecks(t.Context(), program, deadlock.Instrument(t.Context(), program), config)
	if err != nil {
		t.Fatal(err)
	}
	if latest(errShown).Verdict == Safe {
		t.Error("a time limit would give a safe verdict that is not qualified")
	}
	return newResult(c.path, c.source, program, c.options, outcome)
}

func TestChecksOneByOne(t *testing.T) {
	const source = `#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
pthread_mutex_t m; sem_t s; int x, one, a[2], *p, *none;
void *f(void *arg) { pthread_mutex_lock(&m); x = a[one] / one + *p; pthread_mutex_unlock(&m); sem_post(&s); %s; return 0; }
int main() {
	pthread_t t; one = 1; p = calloc(1, sizeof *p); sem_init(&s, 0, 0);
	pthread_create(&t, 0, f, 0); %s; sem_wait(&s); pthread_join(t, 0); free(p); assert(one); %s;
}`
	for _, c := range []struct{ thread, beside, last, want string }{
		{want: "safe any " + string(separately)},
		{last: "assert(!one)", want: "unsafe 1 assertion"},
		{beside: "x = 2", want: "unsafe 1 race"},
		{last: "sem_wait(&s)", want: "unsafe 1 deadlock"},
		{last: "free(p)", want: "unsafe 1 memory"},
		{last: "a[one + 1] = 0", want: "unsafe 1 bounds"},
		{last: "*none = 0", want: "unsafe 1 pointers"},
		{last: "x = 1 / (one - 1)", want: "unsafe 1 division"},
		{last: "x = one + 2147483647", want: "unsafe 1 overflow"},
		// The process ends before it divides.
		{last: "assert(!one); x = 1 / (one - 1)", want: "unsafe 1 assertion"},
		// The race is found first, and needs two threads.
		{thread: "a[0] = 1", beside: "if (rand()) { pthread_t u; pthread_create(&u, 0, f, 0); pthread_join(u, 0); }", last: "x = one + 2147483647", want: "unsafe 1 overflow"},
	} {
		began := time.Now()
		r := decideAside(t, fmt.Sprintf(source, c.thread, c.beside, c.last))
		got := fmt.Sprint(r.Verdict, " ", r.Threads, " ", r.Violation)
		if r.Verdict == Safe {
			got += r.Method
		}
		// A busy machine may not get to the fewest threads in time.
		hedged := time.Since(began) > verify.FewerThreadsPatience && strings.Contains(strings.Join(r.Warnings, ""), "fewer than 2")
		if got != c.want && !hedged {
			t.Errorf("%+v: got %s %s", c, got, r.Reason)
		}
	}
}

func TestFindingsSayNoMoreThanTheWeakest(t *testing.T) {
	all, race, memory := concerns{ir.Race, ir.Memory}, concerns{ir.Race}, concerns{ir.Memory}
	safe := verify.Outcome{Verdict: Safe, Threads: Any, Method: verify.Abstraction}
	upTo := func(n Threads) verify.Outcome { return verify.Outcome{Verdict: Unknown, Threads: Any, SafeUpTo: n} }
	fails := func(n Threads) verify.Outcome {
		return verify.Outcome{Verdict: Unsafe, Threads: n, SafeUpTo: n - 1, Failure: &verify.Failure{}}
	}
	for i, c := range []struct {
		found findings
		want  string // the verdict, the threads, those that are safe, the warnings and the method
	}{
		{findings{{safe, all}, {safe, race}}, "safe any 0 0 " + string(verify.Abstraction)},
		{findings{{upTo(1), all}, {safe, race}, {safe, memory}}, "safe any 0 0 " + string(separately)},
		{findings{{upTo(1), all}, {safe, race}}, "unknown any 1 0 "},
		{findings{{upTo(1), all}, {upTo(5), race}}, "unknown any 1 0 "},
		{findings{{upTo(1), all}, {upTo(5), race}, {upTo(3), memory}}, "unknown any 3 0 "},
		{findings{{upTo(4), all}, {safe, race}, {upTo(3), memory}}, "unknown any 4 0 "},
		{findings{{upTo(1), all}, {fails(3), race}}, "unsafe 3 1 1 "},
		{findings{{upTo(2), all}, {fails(3), race}}, "unsafe 3 2 0 "},
		{findings{{upTo(0), all}, {fails(3), race}, {safe, memory}}, "unsafe 3 2 0 "},
		{findings{{upTo(0), all}, {fails(3), race}, {fails(2), memory}}, "unsafe 2 1 0 "},
	} {
		o := c.found.outcome(all, Any)
		if got := fmt.Sprint(o.Verdict, " ", o.Threads, " ", o.SafeUpTo, " ", len(o.Warnings), " ", o.Method); got != c.want {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}
