// Package petri defines Petri nets with transfers, and one step of them in either direction.
//
// A rule takes some tokens, may then move all the tokens of some places, and gives some. More tokens never disable
// a rule. The question asked of a net is whether its goal can get a token, which package coverability decides with
// the other packages below this one. None of them knows of programs.
package petri

import (
	"iter"
	"slices"
)

// Net is a set of rules, with where they start and what must not happen.
type Net struct {
	// Groups has an entry for each place.
	Groups  []Group
	Rules   []Rule
	Initial Bag
	// Goal starts empty, and no rule takes from it or transfers to it.
	Goal Place
}

// Group names places that never hold more than one token between them, as the values of a variable do.
// No transfer touches them.
type Group int32

// Ungrouped is the group of all other places.
const Ungrouped Group = 0

// Places counts the places.
func (n *Net) Places() int { return len(n.Groups) }

// RuleID indexes Net.Rules.
type RuleID int32

// Rule is one way to change the tokens. Its Transfer may be nil.
type Rule struct {
	Take     Bag
	Transfer *Transfer
	Give     Bag
}

// Step is one firing of a rule. Of the tokens that its transfer reaches, those that no flow mentions stay if they may,
// and otherwise go anywhere.
type Step struct {
	Rule  RuleID
	Flows []Flow
}

// Flow is some tokens that make the same choice in a transfer.
type Flow struct {
	From, To Place
	Count    Count
}

// Run is steps that lead from the initial tokens to the goal.
type Run []Step

// LongestRun bounds the runs that are written out. Repeated loops can make one longer than any memory.
const LongestRun = 1 << 21

// Meter receives work, in the units of package race. It need not return.
type Meter func(units int)

// Gains yields the places that a firing can leave with more tokens than they had, perhaps with repeats.
func (r *Rule) Gains(yield func(Place) bool) {
	for _, t := range r.Give {
		if t.Count > r.Take.Of(t.Place) && !yield(t.Place) {
			return
		}
	}
	for _, move := range r.Transfer.Moves() {
		for _, to := range move.To {
			if to != move.From && !yield(to) {
				return
			}
		}
	}
}

// Then returns the rule that does what two without transfers do in turn.
func (r *Rule) Then(next *Rule) Rule {
	return Rule{Take: r.Take.Plus(next.Take.Minus(r.Give)), Give: next.Give.Plus(r.Give.Minus(next.Take))}
}

// Fire returns what one step makes of tokens that cover Take and the flows. Many tokens make every choice at once.
func (r *Rule) Fire(tokens Bag, flows []Flow) Bag {
	after, left := slices.Clone(r.Give), tokens.Minus(r.Take)
	for _, flow := range flows {
		after, left = append(after, Tokens{flow.To, flow.Count}), left.Minus(Bag{{flow.From, flow.Count}})
	}
	for _, t := range left {
		targets := r.Transfer.Targets(t.Place)
		if t.Count != Many {
			targets = targets[:min(len(targets), 1)]
		}
		for _, to := range targets {
			after = append(after, Tokens{to, t.Count})
		}
	}
	return Gather(after)
}

// After yields what a firing can make of tokens that cover Take. Many tokens make every choice at once.
func (r *Rule) After(tokens Bag) iter.Seq[Bag] {
	return func(yield func(Bag) bool) {
		if r.Transfer == nil {
			yield(tokens.Exchange(r.Take, r.Give))
			return
		}
		settled, open := slices.Clone(r.Give), []Share(nil)
		for _, t := range tokens.Minus(r.Take) {
			targets := r.Transfer.Targets(t.Place)
			if t.Count != Many && len(targets) > 1 {
				open = append(open, Share{t, targets})
				continue
			}
			for _, to := range targets {
				settled = append(settled, Tokens{to, t.Count})
			}
		}
		for after := range Spread(Gather(settled), open, func(Bag) bool { return true }) {
			if !yield(after) {
				return
			}
		}
	}
}

// Before yields the least bags from which a firing can lead to one that covers a need, with the flows that do it.
// It leaves out those that admit refuses. Admit must refuse all that covers what it refuses.
func (r *Rule) Before(need Bag, admit func(Bag) bool) iter.Seq2[Bag, []Flow] {
	return func(yield func(Bag, []Flow) bool) {
		if r.Transfer == nil {
			if before := need.Exchange(r.Give, r.Take); admit(before) {
				yield(before, nil)
			}
			return
		}
		settled, open := slices.Clone(r.Take), []Share(nil)
		for _, t := range need.Minus(r.Give) {
			if sources, touched := r.Transfer.sources[t.Place]; touched {
				open = append(open, Share{t, sources})
			} else {
				settled = append(settled, t)
			}
		}
		for before, picks := range Spread(Gather(settled), open, admit) {
			flows := make([]Flow, len(picks))
			for i, pick := range picks {
				flows[i] = Flow{From: pick.To, To: pick.From, Count: pick.Count}
			}
			if !yield(before, flows) {
				return
			}
		}
	}
}

// Verdict is what a search has found out.
type Verdict uint8

// The verdicts.
const (
	GaveUp Verdict = iota
	Unreachable
	Reachable
)
