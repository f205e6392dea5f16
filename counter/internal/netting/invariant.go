package netting

import (
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

// threshold is what it means for a comparison with a count to have some value: count(of) >= bound + offset.
type threshold struct {
	of, bound *template.Expr
	offset    int64
}

// thresholdOf returns false if the comparison may have the value with few threads and lose it with more.
func thresholdOf(e *template.Expr, value bool) (threshold, bool) {
	count, other := e.Args[0], e.Args[1]
	countFirst := count.Op == template.Count
	if !countFirst {
		count, other = other, count
	}
	if count.Op != template.Count || count.Args[0].Has(template.Count) {
		return threshold{}, false
	}
	t := threshold{count.Args[0], other, 1}
	switch {
	case e.Op == template.Equal:
		return t, !value && other.Op == template.Number && other.Number == 0
	case countFirst:
		t.offset = 0
		return t, !value
	}
	return t, value
}

// persists reports whether a condition plainly keeps a value when threads are added.
func persists(e *template.Expr, value bool) bool {
	if !e.Has(template.Count) {
		return true
	}
	all := func(args []*template.Expr) bool {
		return !slices.ContainsFunc(args, func(arg *template.Expr) bool { return !persists(arg, value) })
	}
	switch e.Op {
	case template.Not:
		return persists(e.Args[0], !value)
	case template.And, template.Or:
		return all(e.Args)
	case template.Ite:
		return !e.Args[0].Has(template.Count) && all(e.Args[1:])
	case template.Equal, template.Less:
		_, monotone := thresholdOf(e, value)
		return monotone
	}
	return false
}

// demand is the markings with some shared values and at least some threads.
type demand struct {
	held    holdings
	threads petri.Bag
}

// breaker lists the least demands that break invariants, once all places are known.
type breaker struct {
	*builder
	// members has the kinds that stand in a region.
	members map[template.Value][]petri.Place
}

func (b *builder) addInvariants() {
	k := &breaker{b, map[template.Value][]petri.Place{}}
	add := func(d demand) {
		take := slices.Clone(d.threads)
		for _, h := range d.held {
			take = append(take, petri.Tokens{Place: h.was, Count: 1})
		}
		b.add(petri.Rule{Take: petri.Gather(take), Give: petri.One(goal)}, origin{act: breakInvariant})
	}
	for _, invariant := range b.Invariants {
		b.effort += effortPerPoint
		for _, fault := range invariant.Faults {
			k.ways(demand{}, fault.When, true, add)
		}
		k.ways(demand{}, invariant.Holds, false, add)
	}
}

// ways calls then for each way to extend a demand so that a condition, which persists, has a value.
func (k *breaker) ways(d demand, e *template.Expr, value bool, then func(demand)) {
	switch {
	case e.Op == template.Not:
		k.ways(d, e.Args[0], !value, then)
	case !e.Has(template.Count):
		var guard *template.Expr
		if value {
			guard = e
		}
		cases(k, d, guard, func(c *scene) bool { return concrete.Truth(c, e).Allow(value) }, func(d demand, holds bool) {
			if holds {
				then(d)
			}
		})
	case e.Op == template.Ite:
		k.ways(d, e.Args[0], true, func(d demand) { k.ways(d, e.Args[1], value, then) })
		k.ways(d, e.Args[0], false, func(d demand) { k.ways(d, e.Args[2], value, then) })
	case e.Op == template.Equal || e.Op == template.Less:
		t, _ := thresholdOf(e, value)
		k.reachThreshold(d, t, then)
	case value == (e.Op == template.And):
		k.allWays(d, e.Args, value, then)
	default:
		for _, arg := range e.Args {
			k.ways(d, arg, value, then)
		}
	}
}

func (k *breaker) allWays(d demand, all []*template.Expr, value bool, then func(demand)) {
	if len(all) == 0 {
		then(d)
		return
	}
	k.ways(d, all[0], value, func(d demand) { k.allWays(d, all[1:], value, then) })
}

// cases evaluates something with each value of the components that it reads. It may skip those that fail a guard.
func cases[T any](k *breaker, d demand, guard *template.Expr, evaluate func(*scene) T, then func(demand, T)) {
	if !k.spend() {
		return
	}
	c := k.scene(d.held, nil)
	result := evaluate(&c)
	if c.missing == noComponent {
		then(d, result)
		return
	}
	values := k.components[c.missing].values
	if only := k.pinned(guard, c.missing); only != nowhere {
		values = []petri.Place{only}
	}
	for _, value := range values {
		cases(k, demand{d.held.with(c.missing, value), d.threads}, guard, evaluate, then)
	}
}

// reachThreshold adds, in every way, the threads that a count still lacks.
func (k *breaker) reachThreshold(d demand, t threshold, then func(demand)) {
	cases(k, d, nil, func(c *scene) int64 { return concrete.Number(c, t.bound) + t.offset }, func(d demand, lack int64) {
		cases(k, d, nil, func(c *scene) []petri.Place { return k.counted(c, t.of) }, func(d demand, kinds []petri.Place) {
			lack := lack
			for _, kind := range kinds {
				lack -= int64(d.threads.Of(kind))
			}
			if lack > int64(template.MaxThreads) {
				k.err = errTooLarge
				return
			}
			share := petri.Share{Tokens: petri.Tokens{Count: petri.Count(max(lack, 0))}, Among: kinds}
			for threads := range petri.Spread(d.threads, []petri.Share{share}, func(petri.Bag) bool { return k.spend() }) {
				then(demand{d.held, threads})
			}
		})
	})
}

// counted lists the kinds for which a condition on the passive thread holds.
func (k *breaker) counted(c *scene, e *template.Expr) (kinds []petri.Place) {
	if known, found := k.members[e.Number]; found && e.Op == template.At {
		return known
	}
	k.meter(len(k.kinds) / 16)
	for _, c.passive = range k.kinds {
		if concrete.Truth(c, e).Yes {
			kinds = append(kinds, c.passive)
		}
	}
	if e.Op == template.At {
		k.members[e.Number] = kinds
	}
	return kinds
}
