// Package nets has thread transition systems (.tts) and counter systems (.spec) as their files state them, and their plain semantics.
// Engines never see these: they search the template. Each of their traces is retold and replayed here, and the views show it from here.
package nets

import (
	"slices"
	"strconv"

	"bboom/internal/base/text"
)

// Kind is the kind of file.
type Kind uint8

// The kinds. Only threads can be told apart, and only they have a shared state besides 0.
const (
	Threads  Kind = iota // .tts
	Counters             // .spec
)

// Shared is a shared state.
type Shared int32

// Place is a local state, or indexes System.Names. Threads and the units of a counter are both its tokens.
type Place int32

// Nowhere is where the tokens of a counter go that is emptied.
const Nowhere Place = -1

// Count is a number of tokens.
type Count int

// Tokens is some tokens in one place.
type Tokens struct {
	Place Place
	Count Count
}

// Transfer moves all tokens of a place.
type Transfer struct{ From, To Place }

// Rule is an edge or a rule. It removes Takes, then does all its transfers at once, and then adds Adds.
// In an edge, the thread that it takes goes to the first of Adds, and a second is a new thread.
type Rule struct {
	Pos      text.Pos
	Text     string
	From, To Shared
	// Takes has each place once.
	Takes []Tokens
	// Transfers is sorted, without repeats. Where several have one source, each thread chooses.
	Transfers []Transfer
	// Adds may have a negative count, once for a place that it adds nothing to. The rule fires only if that many are there.
	Adds []Tokens
}

// Ways returns the transfers from a place.
func (r *Rule) Ways(from Place) []Transfer {
	first := func(place Place) int {
		i, _ := slices.BinarySearchFunc(r.Transfers, place, func(t Transfer, p Place) int { return int(t.From - p) })
		return i
	}
	return r.Transfers[first(from):first(from+1)]
}

// Origin says how many tokens a place has at the start: Count or, if it is Open, any number from Count on.
type Origin struct {
	Tokens
	Open bool
}

// Target is one way to fail: a shared state with at least these tokens.
type Target struct {
	// Pos is that of the header in a .tts file, which does not hold its target.
	Pos    text.Pos
	Text   string
	Shared Shared
	// Tokens has each place once.
	Tokens []Tokens
}

// System is a net with its start and its failures.
type System struct {
	Kind Kind
	// Names has those of the counters.
	Names []string
	// Rules is in the order of the file.
	Rules []Rule
	Start Shared
	// Origins has each place at most once. The others start empty.
	Origins []Origin
	Targets []Target
}

// Name returns a counter's name, or a local state's number.
func (s *System) Name(p Place) string {
	if s.Kind == Counters {
		return s.Names[p]
	}
	return strconv.Itoa(int(p))
}

// RulesOn returns the indices, from first up to end, of the rules that start on a line.
func (s *System) RulesOn(line int) (first, end int) {
	search := func(line int) int {
		i, _ := slices.BinarySearchFunc(s.Rules, line, func(r Rule, line int) int { return r.Pos.Line - line })
		return i
	}
	return search(max(line, 0)), search(max(line, 0) + 1)
}

// Noun is what the file calls a rule.
func (k Kind) Noun() string {
	if k == Counters {
		return "rule"
	}
	return "edge"
}

// Token is what the file's tokens are called.
func (k Kind) Token() string {
	if k == Counters {
		return "token"
	}
	return "thread"
}

// Total adds up some tokens.
func Total(list []Tokens) (total Count) {
	for _, tokens := range list {
		total += tokens.Count
	}
	return total
}
