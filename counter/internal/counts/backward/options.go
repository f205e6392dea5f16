package backward

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/counter/internal/counts"
)

// optionID names an option: some sets of local states, in any of which a thread may be.
// Asking for "a thread in any of these" lets the search go back through a broadcast without branching.
type optionID int32

// demand asks for some threads, each in any set of one option.
type demand = counts.Threads[optionID]

// options interns the options over the sets of a complete net.
type options struct {
	tables *counts.Tables
	// members has the LocalIDs of each option.
	members []*bitset.BitSet
	ids     map[string]optionID
	// singles and earlier memoise only and before.
	singles map[counts.LocalID]optionID
	earlier map[effectOn]optionID
	// known is how many sets there were when the net was complete.
	known counts.LocalID
}

type effectOn struct {
	effect counts.EffectID
	option optionID
}

func newOptions(t *counts.Tables) *options {
	return &options{
		tables: t, known: t.LocalIDs(),
		ids: map[string]optionID{}, singles: map[counts.LocalID]optionID{}, earlier: map[effectOn]optionID{},
	}
}

func (o *options) intern(members *bitset.BitSet) optionID {
	key := members.DumpAsBits()
	id, known := o.ids[key]
	if !known {
		id = optionID(len(o.members))
		o.ids[key], o.members = id, append(o.members, members)
	}
	return id
}

func (o *options) allows(option optionID, local counts.LocalID) bool {
	return o.members[option].Test(uint(local))
}

func (o *options) includes(large, small optionID) bool {
	return o.members[large].IsSuperSet(o.members[small])
}

func (o *options) only(local counts.LocalID) optionID {
	id, known := o.singles[local]
	if !known {
		id = o.intern(bitset.New(uint(o.known)).Set(uint(local)))
		o.singles[local] = id
	}
	return id
}

// before returns the sets that an effect takes into an option. The net has computed every image that can occur.
func (o *options) before(effect counts.EffectID, option optionID) optionID {
	if effect == counts.NoEffect {
		return option
	}
	key := effectOn{effect, option}
	id, known := o.earlier[key]
	if !known {
		sources := bitset.New(uint(o.known))
		for local, image := range o.tables.KnownImages(effect) {
			sources.SetTo(uint(local), o.allows(option, image))
		}
		o.tables.Meter(int(o.known) / 64)
		id = o.intern(sources)
		o.earlier[key] = id
	}
	return id
}
