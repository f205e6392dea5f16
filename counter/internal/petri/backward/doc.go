// Package backward decides a net by going from its goal to the least that a marking must have to lead there.
//
// Such a bag is a need. Going back through each rule that helps it gives more needs. One that covers another is dropped,
// so the search ends, by Dickson's lemma; and so is one that package fence rules out, which is most of them.
// The goal is reachable just if the initial tokens, or any others that can be reached, cover a need.
//
// Two orders take turns. Small needs first is best for a proof, since they make large ones redundant. Near needs first
// is best for finding a run: the state equation tells how near a need is, and which rules lead to it.
//
// # Guesses
//
// A need is mostly out of reach for the sake of a few of its tokens. So [Searcher.Guess] replaces each by a least part
// that no marking found so far covers, as Kaiser, Kroening and Wahl's widening does. That only adds markings, so if
// the search ends, the goal is unreachable. If a guess turns out to be reachable, the forward search is shown the way
// there and this one starts again. So guesses also lead the forward search, a few tokens at a time, towards the goal.
package backward
