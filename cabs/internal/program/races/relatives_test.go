package races_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/kin"
	"bboom/cabs/internal/run/concrete"
)

// Package kin also proves assertions. It is tested here, where the programs are that hand out the parts of an array.

func loadWithBounds(t *testing.T, source string) (p *ir.Program, proved bool) {
	t.Helper()
	p = fixture.Load(t, source, cfront.Options{Checks: cfront.Checks{Bounds: true}})
	relatives, err := kin.New(t.Context(), cast.Of(p), glance.New(t.Context()))
	if err != nil {
		t.Fatal(err)
	}
	return p, relatives.Safe()
}

func fails(p *ir.Program) bool {
	return concrete.Explore(p, concrete.Limits{Threads: 3, States: 10_000}).Failure != nil
}

func TestRelativesStayWithinTheirParts(t *testing.T) {
	for _, source := range []string{
		`int size, *cells; struct job { int from, to; } jobs[100];
		THREAD(f) { struct job *j = arg; for (int k = j->from; k «<¦<=» j->to; k++) cells[k] = 1; }
		int main() { COUNT(n); size = SOME; assume(size > 0); cells = calloc(size, sizeof(int));
			FOR(i, n) { jobs[i].from = i * (size / n); jobs[i].to = (i + «1¦2») * (size / n); create(t[i], f, &jobs[i]); «¦jobs[i].from = -1;» } }`,
		`int ids[2], out[2]; THREAD(f) { out[*(int *)arg] = 1; «¦*(int *)arg = 2; out[*(int *)arg] = 1;» }
		int main() { FOR(i, 2) { ids[i] = i; create(t[i], f, &ids[i]); «¦ids[0] = 2;» } FOR(i, «2¦1») join(t[i]); ids[1] = 2; }`,
	} {
		if _, proved := loadWithBounds(t, large+prelude+variant(source, -1)); !proved {
			t.Errorf("no proof of\n%s", source)
		}
		for wrong := range variation.FindAllString(source, -1) {
			twin := variant(source, wrong)
			_, proved := loadWithBounds(t, large+prelude+twin)
			if p, _ := loadWithBounds(t, small+prelude+twin); proved || !fails(p) {
				t.Errorf("proved: %v, or no failure in\n%s", proved, twin)
			}
		}
	}
}

func TestRelativesProveNothingThatFails(t *testing.T) {
	proofs := uint64(0)
	for seed := *first; seed < *first+*programs/2; seed++ {
		random := rand.New(rand.NewPCG(seed, 1))
		short := strings.Replace(prelude, "a[1000]", fmt.Sprintf("a[%d]", 2+random.IntN(5)), 1)
		source := declarations + []grammar{sharing, sharing, nesting}[seed%3].generate(random)
		if p, proved := loadWithBounds(t, small+short+source); proved && fails(p) {
			t.Errorf("seed %d is proved, and fails:\n%s%s", seed, short, source)
		} else if proved {
			proofs++
		}
	}
	t.Log(proofs, "proofs")
	if proofs < *programs/12 {
		t.Error("too few to mean anything")
	}
}
