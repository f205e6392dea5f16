package fence

import (
	"testing"

	"bboom/counter/internal/petri"
)

const (
	coins petri.Place = iota
	bills
	notes
	goal
)

func tokens(place petri.Place, count petri.Count) petri.Bag {
	return petri.Bag{{Place: place, Count: count}}
}

// Seven coins make three bills, and the other way round. Bills can be transferred to notes.
func exchange() *petri.Net {
	return &petri.Net{Groups: make([]petri.Group, goal+1), Initial: tokens(coins, 14), Goal: goal, Rules: []petri.Rule{
		{Take: tokens(coins, 7), Give: tokens(bills, 3)},
		{Take: tokens(bills, 3), Give: tokens(coins, 7)},
		{Transfer: petri.NewTransfer([]petri.Move{{From: bills, To: []petri.Place{notes}}})},
	}}
}

func TestWeightsAreLearntOnce(t *testing.T) {
	w := NewWeights(exchange(), []petri.RuleID{0, 1, 2}, func(int) {})
	if steps, possible := w.Distance(tokens(bills, 6)); !possible || steps < 1.99 || steps > 2.01 {
		t.Errorf("six bills: %v steps, possible %v", steps, possible)
	}
	if _, possible := w.Distance(tokens(notes, 7)); possible {
		t.Error("seven notes are possible")
	}
	if six := tokens(bills, 6); !w.Admits(six) || w.Admits(six.Plus(tokens(coins, 1))) {
		t.Error("the weights do not draw the line at six bills")
	}
}

func TestWrongWeightsAreRefused(t *testing.T) {
	for name, weights := range map[string][]weight{"a rule adds weight": {3, 8, 0, 0}, "a transfer adds weight": {3, 7, 8, 0}} {
		if NewWeights(exchange(), []petri.RuleID{0, 1, 2}, func(int) {}).learn(weights) {
			t.Errorf("learnt, although %s", name)
		}
	}
	huge := tokens(coins, petri.Many-1).Plus(tokens(bills, petri.Many-1))
	n := exchange()
	n.Rules = []petri.Rule{{Take: huge, Give: huge.Plus(tokens(notes, 1))}}
	if NewWeights(n, []petri.RuleID{0}, func(int) {}).learn([]weight{heaviest, heaviest, 1, 0}) {
		t.Error("learnt, although the sums are too large to compare")
	}
}

// One rule makes a bill and destroys all others, which the state equation cannot see.
func TestPairsSeeWhatATransferEmpties(t *testing.T) {
	n := exchange()
	n.Rules = []petri.Rule{{Take: tokens(coins, 1), Transfer: petri.NewTransfer([]petri.Move{{From: bills}}), Give: tokens(bills, 1)}}
	p := NewPairs(n, func(int) {})
	if !p.Admits(tokens(bills, 1).Plus(tokens(coins, 2))) || p.Admits(tokens(bills, 2)) || p.Admits(tokens(notes, 1)) {
		t.Error("the pairs do not draw the line at one bill")
	}
}

func TestANetTooLargeForPairsKeepsItsGroups(t *testing.T) {
	n := &petri.Net{Groups: make([]petri.Group, mostPaired+1)}
	n.Groups[bills], n.Groups[notes] = 1, 1
	p := NewPairs(n, func(int) {})
	if bill := tokens(bills, 1); !p.Admits(bill.Plus(tokens(coins, 2))) || p.Admits(bill.Plus(tokens(notes, 1))) {
		t.Error("the groups do not draw the line at one token")
	}
}
