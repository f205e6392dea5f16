// Package fence finds facts that hold of all the markings that a net can reach, and so rule out needs.
//
// [Pairs] knows which two tokens can lie in the net together. It follows the rules, but remembers of each marking only
// its pairs, as planners' h² does. It sees what a guard implies and what a transfer empties.
//
// [Weights] solves the state equation: the initial tokens, plus each rule's effect some number of times, must cover the
// need. If they cannot, the solver proposes a weight for each place such that no rule adds weight and the need is
// heavier than the initial tokens. The weights are rounded to integers, checked exactly, and kept, so that most needs
// are ruled out by a sum. If they can, the solution says roughly how far away the need is, and by which rules.
package fence
