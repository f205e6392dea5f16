package netting

import (
	"slices"

	"bboom/counter/internal/petri"
)

// addDemands adds a rule to the goal for each least bag that meets a demand.
func (b *builder) addDemands(demands []demand) {
	tallies := b.tallies(demands)
	for _, d := range demands {
		var values []petri.Tokens
		for _, h := range d.held {
			values = append(values, petri.Tokens{Place: h.was, Count: 1})
		}
		b.fill(petri.Gather(values), d.quotas, tallies)
	}
}

func (b *builder) fill(take petri.Bag, quotas []quota, tallies map[petri.Place]petri.Place) {
	if len(quotas) == 0 {
		b.add(petri.Rule{Take: take, Give: petri.One(goal)}, origin{act: breakInvariant})
		return
	}
	lack := petri.Share{Tokens: petri.Tokens{Count: quotas[0].threads}}
	for _, kind := range quotas[0].kinds {
		lack.Among = append(lack.Among, tallies[kind])
	}
	slices.Sort(lack.Among)
	lack.Among = slices.Compact(lack.Among)
	for _, tally := range lack.Among {
		lack.Count = max(lack.Count-take.Of(tally), 0)
	}
	for fuller := range petri.Spread(take, []petri.Share{lack}, func(petri.Bag) bool { return b.spend() }) {
		b.fill(fuller, quotas[1:], tallies)
	}
}

// tallies returns the place in which the threads of each kind are counted. Kinds that no quota tells apart share one,
// to which their threads can retire, since "five threads of these twenty kinds" would be 42,504 bags.
func (b *builder) tallies(demands []demand) map[petri.Place]petri.Place {
	// Each quota splits the classes of its kinds. Class 0 has the kinds that are in no quota.
	classOf, classes := map[petri.Place]int{}, 1
	for _, d := range demands {
		for _, q := range d.quotas {
			b.meter(1 + len(q.kinds)/8)
			split := map[int]int{}
			for _, kind := range q.kinds {
				if split[classOf[kind]] == 0 {
					split[classOf[kind]], classes = classes, classes+1
				}
				classOf[kind] = split[classOf[kind]]
			}
		}
	}
	members := map[int][]petri.Place{}
	for _, kind := range b.kinds {
		members[classOf[kind]] = append(members[classOf[kind]], kind)
	}
	tallies := map[petri.Place]petri.Place{}
	for _, first := range b.kinds {
		switch kinds := members[classOf[first]]; {
		case classOf[first] == 0 || kinds[0] != first:
		case len(kinds) == 1:
			tallies[first] = first
		default:
			tally := b.newProxy(kinds)
			for _, kind := range kinds {
				tallies[kind] = tally
				b.add(petri.Rule{Take: petri.One(kind), Give: petri.One(tally)}, origin{act: retire})
			}
		}
	}
	return tallies
}
