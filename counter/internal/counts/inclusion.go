package counts

import (
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/bdd"
	"bboom/counter/internal/model"
)

// inclusions records which sets contain which, as they are interned, so that searches need no BDD to compare states.
type inclusions[ID SharedID | LocalID] struct {
	sets     []setFacts
	families map[model.PointID][]ID
	// overlapping is whether any set contains another.
	overlapping bool
}

type setFacts struct {
	values bdd.Func
	// family is the point of a set of local states. Only sets of one family are compared.
	family model.PointID
	// rank is the set's position in its family, and within has the ranks of its strict supersets.
	rank   uint
	within bitset.BitSet
	// clan is a random number that sets share if a chain of inclusions links them.
	clan uint64
	// samples says which of 64 fixed assignments are in the set.
	samples uint64
	weight  Weight
}

// largestFamily bounds the quadratic cost of comparing. A missed inclusion costs only states.
const largestFamily = 2048

func (in *inclusions[ID]) add(manager *bdd.Manager, family model.PointID, values bdd.Func, meter func(int)) {
	if in.families == nil {
		in.families = map[model.PointID][]ID{}
	}
	relatives := in.families[family]
	added := setFacts{values: values, family: family, rank: uint(len(relatives)), samples: sample(manager, values, map[bdd.Func]uint64{})}
	added.clan, added.weight = Mix(Mix(0, 1, uint32(len(in.sets))), 0, 0), weigh(bits.RotateLeft64(added.samples, int(family)*5))
	if len(relatives) < largestFamily {
		in.relate(manager, &added, relatives)
		in.families[family] = append(relatives, ID(len(in.sets)))
		meter(len(relatives) / 32)
	}
	in.sets = append(in.sets, added)
}

func (in *inclusions[ID]) relate(manager *bdd.Manager, added *setFacts, relatives []ID) {
	var linked []uint64
	for _, id := range relatives {
		other := &in.sets[id]
		switch {
		case added.implies(manager, other):
			added.within.Set(other.rank)
		case other.implies(manager, added):
			other.within.Set(added.rank)
		default:
			continue
		}
		if !slices.Contains(linked, other.clan) {
			linked = append(linked, other.clan)
		}
	}
	if len(linked) == 0 {
		return
	}
	in.overlapping, added.clan = true, linked[0]
	for _, id := range relatives {
		if other := &in.sets[id]; slices.Contains(linked, other.clan) {
			other.clan = added.clan
		}
	}
}

func (s *setFacts) implies(manager *bdd.Manager, other *setFacts) bool {
	return s.samples&^other.samples == 0 && manager.Implies(s.values, other.values)
}

// subset may miss an inclusion, but never invents one.
func (in *inclusions[ID]) subset(small, large ID) bool {
	a, b := &in.sets[small], &in.sets[large]
	return small == large || a.family == b.family && a.within.Test(b.rank)
}

// sample evaluates a function on 64 assignments at once.
func sample(manager *bdd.Manager, f bdd.Func, memo map[bdd.Func]uint64) uint64 {
	if f == bdd.False || f == bdd.True {
		return -uint64(f)
	}
	samples, known := memo[f]
	if !known {
		top, low, high := manager.Branch(f)
		set := Mix(Mix(0, 1, uint32(top)), 0, 0)
		samples = set&sample(manager, high, memo) | ^set&sample(manager, low, memo)
		memo[f] = samples
	}
	return samples
}
