package concrete_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
)

func load(t *testing.T, source string) *ir.Program {
	t.Helper()
	p, err := cfront.Load("t.c", []byte(source), cfront.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const failing = `struct { int v[2]; } a[2]; int x;
int main() {
	int *p = &x;
	__CPROVER_ASYNC_1: {
		char c = __VERIFIER_nondet_char();
		a[1].v[c == -3] = c;
	}
	__CPROVER_assume(a[1].v[1]);
	assert(*p);
}`

func TestTraceShowsTheSource(t *testing.T) {
	p := load(t, failing)
	trace, err := concrete.Replay(t.Context(), p, concrete.Explore(p, concrete.Limits{Threads: 1, States: 1e5}).Failure)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range trace.Steps {
		got = append(got, fmt.Sprint(s.Thread, s.Place.Line, s.Started, s.Inputs, s.Reads, s.Changes))
	}
	want := []string{
		"0 3 0 [] [] [{p &x false}]",
		"0 4 1 [] [] []",
		"1 5 0 [{__VERIFIER_nondet_char() -3 false}] [] [{c -3 false}]",
		"1 6 0 [] [{c -3 false}] [{a[1].v[1] -3 true}]",
		"0 8 0 [] [{a[1].v[1] -3 true}] []",
		"0 9 0 [] [{x 0 true}] []",
	}
	if !slices.Equal(got, want) || trace.Threads != 1 {
		t.Errorf("%d threads:\n%s", trace.Threads, strings.Join(got, "\n"))
	}
}

func TestReplayRejectsAnyScheduleWithAMoveMissing(t *testing.T) {
	p := load(t, failing)
	schedule := concrete.Explore(p, concrete.Limits{Threads: 1, States: 1e5}).Failure
	for i, move := range schedule {
		if _, err := concrete.Replay(t.Context(), p, slices.Delete(slices.Clone(schedule), i, i+1)); err == nil && move.Node.Kind != ir.End {
			t.Errorf("move %d is not needed", i)
		}
	}
	for i := range schedule {
		schedule[i].Inputs = nil
	}
	if _, err := concrete.Replay(t.Context(), p, schedule); err == nil || !strings.Contains(err.Error(), "the condition is false") {
		t.Errorf("with other inputs: %v", err)
	}
}

func TestExploreKnowsWhenItIsExhaustive(t *testing.T) {
	for body, want := range map[string]bool{
		"char c; assert(c < 128);":                   true,
		"int unread; int d = 2; assert(4 / d == 2);": true,
		"int wide; assert(wide != 12345);":           false,
		"for (unsigned i = 1; i; i++) ; assert(0);":  false,
		"__CPROVER_ASYNC_1: assert(0); for (;;) { }": true,
	} {
		if o := concrete.Explore(load(t, "int main() {"+body+"}"), concrete.Limits{States: 2000}); o.Failure != nil || o.Exhaustive != want {
			t.Errorf("%s: %+v", body, o)
		}
	}
}
