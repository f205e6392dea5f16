package specialise_test

import (
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
	"bboom/cabs/internal/run/concrete"
)

const joining = `#include <pthread.h>
int flag[N];
void *f(void *id) { flag[(long)id] = 1; return 0; }
int main() {
	pthread_t t[N];
	for (long i = 0; i < N; i++) pthread_create(&t[i], 0, f, (void *)i);
	for (int i = 0; i < JOINED; i++) pthread_join(t[i], 0);
	assert(flag[0] && flag[N - 1]);
}`

func load(t *testing.T, source string, defines ...string) *ir.Program {
	t.Helper()
	p, err := cfront.Load("t.c", []byte(source), cfront.Options{Defines: defines})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func spawns(p *ir.Program) int { return strings.Count(p.String(), ": spawn") }

func TestStaticThreadsLeaveNoArrays(t *testing.T) {
	for joined, fails := range map[string]bool{"JOINED=3": false, "JOINED=2": true} {
		p := load(t, joining, "N=3", joined)
		before := p.String()
		q := specialise.Program(t.Context(), p)
		for _, v := range q.Vars {
			if v.Term.Sort().Array {
				t.Errorf("%v is left", v.Term)
			}
		}
		o := concrete.Explore(q, concrete.Limits{Threads: 3, States: 1e5})
		if spawns(q) != 3 || (o.Failure != nil) != fails || !o.Exhaustive || p.String() != before {
			t.Errorf("%s: %d spawns, %+v", joined, spawns(q), o)
		}
		if _, err := concrete.Replay(t.Context(), q, o.Failure); fails && err != nil {
			t.Error(err)
		}
	}
}

func TestATextIsConstantOnlyIfNoThreadCanChangeIt(t *testing.T) {
	const named = `#include <pthread.h>
#include <stdio.h>
#include <string.h>
char names[2][4];
_Bool __VERIFIER_nondet_bool(void);
void *f(void *name) { assert(strlen(name) == 2); CHILD; return 0; }
int main() {
	pthread_t t;
	for (int i = 0; i < 2; i++) { sprintf(names[i], "t%d", i); BEFORE; pthread_create(&t, 0, f, names[i]); }
	AFTER;
}`
	for change, fails := range map[string]bool{
		"": false, "AFTER=names[1][3] = 1": false, "AFTER=names[1][2] = 1": true, "CHILD=names[1][0] = 0": true, "BEFORE=names[0][2] = i": true,
		"BEFORE=if (__VERIFIER_nondet_bool()) names[i][2] = 1": true, "AFTER=names[!__VERIFIER_nondet_bool()][1] = 0": true,
	} {
		defines := []string{"CHILD=", "BEFORE=", "AFTER="}
		for i, d := range defines {
			if strings.HasPrefix(change, d) {
				defines[i] = change
			}
		}
		q := specialise.Program(t.Context(), load(t, named, defines...))
		o := concrete.Explore(q, concrete.Limits{Threads: 2, States: 1e5})
		if (o.Failure != nil) != fails || !fails && strings.Contains(q.String(), "names") {
			t.Errorf("%s: %+v\n%v", change, o, q)
		}
	}
}

func TestLongLoopsStay(t *testing.T) {
	if q := specialise.Program(t.Context(), load(t, joining, "N=1000", "JOINED=N")); spawns(q) != 1 {
		t.Errorf("%d spawns", spawns(q))
	}
}

func TestOrdinaryLocalsStay(t *testing.T) {
	p := load(t, "int s; int main() { for (;;) __CPROVER_ASYNC_1: { int l = 1; assert(s != l); ++s; } }")
	if q := specialise.Program(t.Context(), p); q != p {
		t.Errorf("got\n%v", q)
	}
}
