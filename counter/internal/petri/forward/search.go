// Package forward follows a net's rules from its initial tokens, and takes loops in one stride, after Karp and Miller.
//
// If a marking covers one on the way to it, the steps between them can be repeated. So the places that grew get
// [petri.Many] tokens, unless a transfer among those steps would empty them. That is exact: whatever such a marking
// covers can be reached, and the run is written out by going back with what is needed and repeating each loop as
// often as that takes. A marking that another covers is not followed.
//
// Markings with more places of Many come first, since they cover most. Without transfers the search always ends.
package forward

import (
	"slices"

	"bboom/counter/internal/petri"
)

// node is a marking that follows from its parent by a rule or, if it has a loop, by repeating the steps from there.
type node struct {
	tokens       petri.Bag
	parent, loop *node
	rule         petri.RuleID
	// transfers has those of the rule or, in a loop, of all the steps that repeating it can take.
	transfers []*petri.Transfer
	// plenty counts the places with Many, and outline has a bit for each place with a token, modulo its width.
	plenty  int32
	outline uint64
	// serial indexes Search.kept.
	serial int
}

func newNode(n node) *node {
	for _, t := range n.tokens {
		n.outline |= 1 << (t.Place % 64)
		if t.Count == petri.Many {
			n.plenty++
		}
	}
	return &n
}

// Search is the markings found so far.
type Search struct {
	net *petri.Net
	// watchers has each rule under one place from which it takes, unless it is free.
	watchers [][]petri.RuleID
	free     []petri.RuleID
	kept     []*node
	index    index
	queue    *petri.Queue[*node]
	// failure is the first node that has the goal.
	failure *node
	// counts has the tokens of the marking in hand, by place.
	counts []petri.Count
}

// New returns a search that has found the initial tokens.
func New(n *petri.Net) *Search {
	s := &Search{net: n, watchers: make([][]petri.RuleID, n.Places()), index: newIndex(n.Places()), counts: make([]petri.Count, n.Places())}
	s.queue = petri.NewQueue(func(a, b *node) bool { return a.plenty > b.plenty || a.plenty == b.plenty && a.serial < b.serial })
	takers := make([]int, n.Places())
	for _, rule := range n.Rules {
		for _, t := range rule.Take {
			takers[t.Place]++
		}
	}
	for id, rule := range n.Rules {
		if len(rule.Take) == 0 {
			s.free = append(s.free, petri.RuleID(id))
			continue
		}
		rarest := slices.MinFunc(rule.Take, func(a, b petri.Tokens) int { return takers[a.Place] - takers[b.Place] }).Place
		s.watchers[rarest] = append(s.watchers[rarest], petri.RuleID(id))
	}
	s.keep(newNode(node{tokens: n.Initial}))
	return s
}

// Run decides the net, if it ends. It gives up if the run that it finds is too long to write out.
func (s *Search) Run(meter petri.Meter) (petri.Verdict, petri.Run) {
	for s.failure == nil {
		if s.queue.Len() == 0 {
			return petri.Unreachable, nil
		}
		walker{s, meter}.expand(s.queue.Pop())
	}
	if run, written := s.runTo(s.failure, petri.One(s.net.Goal), meter); written {
		return petri.Reachable, run
	}
	return petri.GaveUp, nil
}

// Covers reports whether a marking found so far covers a bag.
func (s *Search) Covers(b petri.Bag, meter petri.Meter) bool {
	return walker{s, meter}.above(b, 0) != nil
}

// RunTo returns a run to a marking that covers a bag, which the search Covers, unless that is too long to write out.
func (s *Search) RunTo(b petri.Bag, meter petri.Meter) (petri.Run, bool) {
	return s.runTo(walker{s, meter}.above(b, 0), b, meter)
}

// Follow finds the markings along some steps that are possible from a bag, which the search Covers.
func (s *Search) Follow(from petri.Bag, steps petri.Run, meter petri.Meter) {
	w := walker{s, meter}
	at := w.above(from, 0)
	for _, step := range steps {
		at = w.offer(s.successor(at, step.Rule, s.net.Rules[step.Rule].Fire(at.tokens, step.Flows)))
	}
}

// walker works on a search for one caller. Whenever it calls the meter, another may add markings.
type walker struct {
	*Search
	meter petri.Meter
}

// above returns a node that covers a bag, with at least the given serial, or nil.
func (s walker) above(b petri.Bag, oldest int) (found *node) {
	if len(b) == 0 && oldest < len(s.kept) {
		return s.kept[oldest]
	}
	s.meter(1 + s.index.scan(b, oldest, func(serial int) bool {
		if n := s.kept[serial]; serial >= oldest && n.tokens.Covers(b) {
			found = n
		}
		return found == nil
	}))
	return found
}

func (s *Search) successor(from *node, id petri.RuleID, tokens petri.Bag) *node {
	n := newNode(node{tokens: tokens, parent: from, rule: id})
	if t := s.net.Rules[id].Transfer; t != nil {
		n.transfers = []*petri.Transfer{t}
	}
	return n
}

func (s *Search) keep(n *node) {
	if s.failure == nil && n.tokens.Of(s.net.Goal) > 0 {
		s.failure = n
	}
	n.serial, s.kept = len(s.kept), append(s.kept, n)
	s.index.add(n.serial, n.tokens)
	s.queue.Push(n)
}

// expand offers the successors of a node, unless a newer one covers it.
func (s walker) expand(from *node) {
	if s.above(from.tokens, from.serial+1) != nil {
		return
	}
	enabled := s.enabled(from.tokens)
	if pumped := s.pump(from, enabled); pumped != from {
		s.offer(pumped)
		return
	}
	for _, id := range enabled {
		for tokens := range s.net.Rules[id].After(from.tokens) {
			s.meter(1 + len(tokens)/32)
			if !from.tokens.Covers(tokens) {
				s.offer(s.successor(from, id, tokens))
			}
			if s.failure != nil {
				return
			}
		}
	}
}

// offer returns a node that is kept and covers the one given.
func (s walker) offer(n *node) *node {
	if above := s.above(n.tokens, 0); above != nil {
		return above
	}
	n = s.accelerate(n)
	s.meter(3 + len(n.tokens)/8)
	s.keep(n)
	return n
}

func (s walker) enabled(tokens petri.Bag) []petri.RuleID {
	for _, t := range tokens {
		s.counts[t.Place] = t.Count
	}
	enabled, looks := slices.Clone(s.free), len(tokens)
	for _, t := range tokens {
		looks += len(s.watchers[t.Place])
		for _, id := range s.watchers[t.Place] {
			if !slices.ContainsFunc(s.net.Rules[id].Take, func(t petri.Tokens) bool { return s.counts[t.Place] < t.Count }) {
				enabled = append(enabled, id)
			}
		}
	}
	for _, t := range tokens {
		s.counts[t.Place] = 0
	}
	s.meter(1 + looks/64)
	return enabled
}

// pump repeats each enabled rule that loses nothing and gains something. What it returns covers the node that it was
// given, so the other successors of that need never be made.
func (s walker) pump(n *node, enabled []petri.RuleID) *node {
	s.meter(len(enabled) / 16)
	for _, id := range enabled {
		rule := &s.net.Rules[id]
		exceeds := func(other petri.Bag) func(petri.Tokens) bool {
			return func(t petri.Tokens) bool { return t.Count > other.Of(t.Place) && n.tokens.Of(t.Place) != petri.Many }
		}
		if rule.Transfer == nil && !slices.ContainsFunc(rule.Take, exceeds(rule.Give)) && slices.ContainsFunc(rule.Give, exceeds(rule.Take)) {
			n = s.repeat(newNode(node{tokens: n.tokens.Exchange(rule.Take, rule.Give), parent: n, rule: id}), n, nil)
		}
	}
	return n
}

// accelerate repeats each loop that ends at a node.
func (s walker) accelerate(n *node) *node {
	var transfers []*petri.Transfer
	looks := 0
	for at := n; at.parent != nil; at = at.parent {
		looks++
		for _, t := range at.transfers {
			if !slices.Contains(transfers, t) {
				transfers = append(transfers, t)
			}
		}
		if start := at.parent; start.outline&^n.outline == 0 && n.tokens.Covers(start.tokens) {
			n = s.repeat(n, start, transfers)
		}
	}
	s.meter(looks / 32)
	return n
}

// repeat returns where it leads to repeat the steps from start to end, which covers it.
func (s walker) repeat(end, start *node, transfers []*petri.Transfer) *node {
	s.meter(1 + len(end.tokens)/32)
	var grown petri.Bag
	for _, t := range end.tokens.Minus(start.tokens) {
		if t.Count != petri.Many && !slices.ContainsFunc(transfers, func(tr *petri.Transfer) bool { return !tr.Keeps(t.Place) }) {
			grown = append(grown, petri.Tokens{Place: t.Place, Count: petri.Many})
		}
	}
	if len(grown) == 0 {
		return end
	}
	return newNode(node{tokens: end.tokens.Plus(grown), parent: end, loop: start, transfers: transfers})
}
