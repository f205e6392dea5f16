package predicate_test

import (
	"slices"
	"testing"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
)

// The last write is that of the paper's Section 3.2: it may hit a shared variable, and may
// change s > l, but cannot do both.
const writes = `int s, t; void f(void) {
	int l = ANY, *p = ANY ? &t : &l, *q = ANY ? &s : &l;
	s = 1;
	l = 2;
	t = 3;
	*q = 4;
	*p = 5;
}`

func TestAffectsAndMustNotify(t *testing.T) {
	p := fixture.Load(t, writes, fixture.Template("s > l", "s == 0", "l == 0", "*p == 0"))
	g := flow.Plain(p, smt.Builtin(t.Context()))
	table := predicate.NewTable(g)
	for i, want := range []struct {
		class             predicate.Class
		affects, notifies []string
	}{
		{predicate.Mixed, []string{"s = 1;", "l = 2;", "*q = 4;", "*p = 5;"}, []string{"s = 1;", "*q = 4;"}},
		{predicate.Shared, []string{"s = 1;", "*q = 4;"}, nil},
		{predicate.Local, []string{"l = 2;", "*q = 4;", "*p = 5;"}, nil},
		{predicate.Mixed, []string{"l = 2;", "t = 3;", "*q = 4;", "*p = 5;"}, []string{"t = 3;", "*p = 5;"}},
	} {
		phi := table.Lookup(p.Predicates[i])
		var affects, notifies []string
		for _, e := range g.Edges() {
			if phi.AffectedBy(e) && len(e.Place.Text()) < len("*p = 5; ") {
				affects = append(affects, e.Place.Text())
			}
			if phi.MustNotify(e) {
				notifies = append(notifies, e.Place.Text())
			}
		}
		if phi.Class != want.class || !slices.Equal(affects, want.affects) || !slices.Equal(notifies, want.notifies) {
			t.Errorf("%v is %s, affected by %q and broadcast by %q; want %v", phi.Term, phi.Class, affects, notifies, want)
		}
	}
}

func TestUnfoldedGraphsTrackACopyForEachThread(t *testing.T) {
	p := fixture.Load(t, `int s; void f(void) { int l = s; s++; assert(s != l); }`, fixture.Template("s == l"))
	g, hints := flow.Plain(p, smt.Builtin(t.Context())).Unfold(3, p.Predicates)
	table := predicate.NewTable(g)
	table.Track(table.Lookup(hints[0]))
	if len(table.Tracked) != 3 || table.Tracked[2].Class != predicate.Shared {
		t.Errorf("tracked: %v", table.Tracked)
	}
}
