package fence

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/counter/internal/petri"
)

// mostPaired is the number of places up to which a bit for each two of them is affordable.
const mostPaired = 1 << 14

// Pairs has all the pairs of tokens that can be in a net at once, and perhaps more.
type Pairs struct {
	net *petri.Net
	// marked has the places that can have a token, and beside those that can have another while one lies in a place.
	// In a net that is too large both are nil, and only the groups are known.
	marked *bitset.BitSet
	beside []*bitset.BitSet
	// changed has, for each place, the time at which beside last grew. Time counts the firings.
	changed []int
	now     int
	meter   petri.Meter

	left, row, fresh *bitset.BitSet
}

// NewPairs closes the pairs of the initial tokens under the rules.
func NewPairs(n *petri.Net, meter petri.Meter) *Pairs {
	p := &Pairs{net: n, meter: meter}
	if n.Places() > mostPaired {
		return p
	}
	newSet := func() *bitset.BitSet { return bitset.New(uint(n.Places())) }
	p.marked, p.left, p.row, p.fresh, p.changed = newSet(), newSet(), newSet(), newSet(), make([]int, n.Places())
	for range n.Places() {
		p.beside = append(p.beside, newSet())
		meter(n.Places() / 1024)
	}
	p.give(n.Initial)
	fired := make([]int, len(n.Rules))
	for settled := false; !settled; {
		began := p.now
		meter(1 + len(n.Rules)/16)
		for i := range n.Rules {
			if rule := &n.Rules[i]; p.isDue(rule, fired[i]) && p.Admits(rule.Take) {
				p.now++
				fired[i] = p.now
				p.fire(rule)
			}
		}
		settled = true
		for _, time := range p.changed {
			settled = settled && time <= began
		}
	}
	return p
}

// isDue reports whether a rule may add something, given when it last fired.
func (p *Pairs) isDue(r *petri.Rule, last int) bool {
	for _, t := range r.Take {
		if p.changed[t.Place] >= last {
			return true
		}
	}
	return len(r.Take) == 0 || r.Transfer != nil
}

// Admits reports whether a reachable marking may cover a bag.
func (p *Pairs) Admits(b petri.Bag) bool {
	if p.marked == nil {
		return p.respectsGroups(b)
	}
	for i, t := range b {
		beside := p.beside[t.Place]
		if !p.marked.Test(uint(t.Place)) || t.Count > 1 && !beside.Test(uint(t.Place)) {
			return false
		}
		for _, other := range b[:i] {
			if !beside.Test(uint(other.Place)) {
				return false
			}
		}
	}
	return true
}

// Agree reports whether a reachable marking may cover two bags, given that one may cover each.
func (p *Pairs) Agree(a, b petri.Bag) bool {
	for i := 0; i < len(a) && p.marked != nil; i++ {
		beside := p.beside[a[i].Place]
		for _, t := range b {
			if t.Place != a[i].Place && !beside.Test(uint(t.Place)) {
				return false
			}
		}
	}
	return true
}

func (p *Pairs) respectsGroups(b petri.Bag) bool {
	for i, t := range b {
		group := p.net.Groups[t.Place]
		if group == petri.Ungrouped {
			continue
		}
		for _, other := range b[:i] {
			if p.net.Groups[other.Place] == group {
				return false
			}
		}
	}
	return true
}

func (p *Pairs) fire(r *petri.Rule) {
	p.meter(1 + (len(r.Take)+2*len(r.Give))*p.net.Places()/16384)
	p.marked.Copy(p.left)
	for _, t := range r.Take {
		p.left.InPlaceIntersection(p.beside[t.Place])
	}
	if r.Transfer != nil {
		p.transfer(r.Transfer)
	}
	for _, t := range r.Give {
		p.join(t.Place, p.left)
	}
	p.give(r.Give)
}

// transfer moves the tokens that a rule has left, and pairs those that move with their old neighbours, wherever they go.
func (p *Pairs) transfer(t *petri.Transfer) {
	for _, move := range t.Moves() {
		if !p.left.Test(uint(move.From)) || len(move.To) == 0 {
			continue
		}
		p.meter(1 + len(t.Moves())/32 + p.net.Places()/2048)
		p.beside[move.From].Copy(p.row)
		p.row.InPlaceIntersection(p.left)
		p.carry(p.row, t)
		for _, to := range move.To {
			p.join(to, p.row)
		}
	}
	p.carry(p.left, t)
}

// carry replaces some places by where a transfer can take their tokens.
func (p *Pairs) carry(places *bitset.BitSet, t *petri.Transfer) {
	p.fresh.ClearAll()
	for _, move := range t.Moves() {
		if places.Test(uint(move.From)) {
			places.Clear(uint(move.From))
			for _, to := range move.To {
				p.fresh.Set(uint(to))
			}
		}
	}
	places.InPlaceUnion(p.fresh)
}

// give notes that some tokens can lie together.
func (p *Pairs) give(b petri.Bag) {
	p.row.ClearAll()
	for _, t := range b {
		p.row.SetTo(uint(t.Place), t.Count > 1)
		p.join(t.Place, p.row)
		p.row.Set(uint(t.Place))
	}
}

// join notes that a token can lie in a place, alone or with one in any of some others.
func (p *Pairs) join(place petri.Place, others *bitset.BitSet) {
	if !p.marked.Test(uint(place)) {
		p.marked.Set(uint(place))
		p.changed[place] = p.now
	}
	others.Copy(p.fresh)
	p.fresh.InPlaceDifference(p.beside[place])
	found := 0
	for other := range p.fresh.EachSet() {
		p.beside[place].Set(other)
		p.beside[other].Set(uint(place))
		p.changed[place], p.changed[other] = p.now, p.now
		found++
	}
	p.meter(found / 64)
}
