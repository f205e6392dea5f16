package netting

import (
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

// demand is the markings with some shared values that meet some quotas.
type demand struct {
	held   holdings
	quotas []quota
}

// quota asks for at least some threads of some kinds. One thread can count towards several quotas.
type quota struct {
	kinds   []petri.Place
	threads petri.Count
}

// breaker lists the demands that break invariants, once all places are known.
type breaker struct {
	*builder
	// members has the kinds that stand in a region.
	members map[template.Value][]petri.Place
}

func (b *builder) addInvariants() {
	k := &breaker{b, map[template.Value][]petri.Place{}}
	var demands []demand
	add := func(d demand) { demands = append(demands, d) }
	for _, invariant := range b.Invariants {
		b.effort += effortPerPoint
		for _, fault := range invariant.Faults {
			k.ways(demand{}, fault.When, true, add)
		}
		k.ways(demand{}, invariant.Holds, false, add)
	}
	b.addDemands(demands)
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
		cases(k, demand{d.held.with(c.missing, value), d.quotas}, guard, evaluate, then)
	}
}

func (k *breaker) reachThreshold(d demand, t threshold, then func(demand)) {
	cases(k, d, nil, func(c *scene) int64 { return concrete.Number(c, t.bound) + t.offset }, func(d demand, threads int64) {
		switch {
		case threads <= 0:
			then(d)
		case threads >= int64(petri.Many):
			k.err = errTooLarge
		default:
			cases(k, d, nil, func(c *scene) []petri.Place { return k.counted(c, t.of) }, func(d demand, kinds []petri.Place) {
				then(demand{d.held, append(slices.Clip(d.quotas), quota{kinds, petri.Count(threads)})})
			})
		}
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
