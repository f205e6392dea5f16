package counts

import "github.com/bits-and-blooms/bitset"

// options interns sets of localIDs, and numbers them as localIDs so that they can stand in groups.
// Asking for "a thread in any of these" lets a search go back through a broadcast without branching.
type options struct {
	tables *Tables
	sets   []*bitset.BitSet
	ids    map[string]localID
	// singles and earlier memoise only and before.
	singles map[localID]localID
	earlier map[effectOn]localID
	// known is how many sets there were when the net was complete.
	known localID
}

type effectOn struct {
	effect effectID
	option localID
}

func newOptions(t *Tables) *options {
	return &options{
		tables: t, sets: make([]*bitset.BitSet, firstLocal), known: localID(len(t.locals.values)),
		ids: map[string]localID{}, singles: map[localID]localID{}, earlier: map[effectOn]localID{},
	}
}

func (o *options) intern(set *bitset.BitSet) localID {
	key := set.DumpAsBits()
	if o.ids[key] == none {
		o.ids[key], o.sets = localID(len(o.sets)), append(o.sets, set)
	}
	return o.ids[key]
}

func (o *options) allows(option, local localID) bool { return o.sets[option].Test(uint(local)) }

func (o *options) only(local localID) localID {
	if o.singles[local] == none {
		o.singles[local] = o.intern(bitset.New(uint(o.known)).Set(uint(local)))
	}
	return o.singles[local]
}

// before returns the sets that an effect takes into an option. The net has computed every image that can occur.
func (o *options) before(effect effectID, option localID) localID {
	if effect == noEffect {
		return option
	}
	key := effectOn{effect, option}
	if o.earlier[key] == none {
		sources := bitset.New(uint(o.known))
		for local, image := range o.tables.affected[effect] {
			sources.SetTo(uint(local), o.allows(option, image))
		}
		o.tables.meter(int(o.known) / 64)
		o.earlier[key] = o.intern(sources)
	}
	return o.earlier[key]
}
