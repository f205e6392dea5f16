package flow_test

import (
	"slices"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
)

// Each program is safe with the first text in place of X, and fails with the second.
func TestRangesRemoveJustTheFailuresThatCannotHappen(t *testing.T) {
	for source, texts := range map[string][2]string{
		`int a[99]; THREAD(f) { a[ANY & 63] = ANY & 7; assert(a[ANY & 63] < X); return 0; } MANY(f)`:                                    {"8", "7"},
		`int a[99]; THREAD(f) { for (int i = 0; i < 50; i++) a[i] = i; assert(a[ANY & 63] < X); return 0; } MANY(f)`:                    {"50", "49"},
		`int a[9] = {0, -1}, n; THREAD(f) { assert(a[ANY & 7] < n); return 0; } int main(void) { n = (ANY & 7) + X; START(t, f); }`:     {"1", "0"},
		`int a[9] = {0, -1}; signed char c; THREAD(f) { ATOMIC(if (c < X) c++); assert(c >= a[ANY & 7]); return 0; } MANY(f)`:           {"127", "128"},
		`int a[9] = {0, -1}, n = 1; THREAD(f) { assert(a[ANY & 7] < n); return 0; } int main(void) { START(t, f); n = (ANY & 7) + X; }`: {"1", "0"},
	} {
		for i, text := range texts {
			p := fixture.Load(t, "#define X "+text+"\n"+source, cfront.Options{})
			if g := flow.Reduced(p, smt.Builtin(t.Context())); slices.ContainsFunc(g.Edges(), (*flow.Edge).Fails) != (i == 1) {
				t.Errorf("with %s in %s:\n%v", text, source, g)
			}
		}
	}
}
