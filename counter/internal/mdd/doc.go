// Package mdd computes reachable sets of tuples with multi-valued decision diagrams.
//
// A [Set] is a node with an edge for each value that its tuples begin with. No level is skipped, so the values of
// a level need not be known beforehand. Nor need the relations: a [Rule] is learnt from a [Teacher] one value at a
// time, and says nothing of the levels that it leaves alone.
//
// [Forest.Saturate] is the algorithm of Ciardo, Lüttgen and Siminiceanu. It closes each node, as soon as it is made,
// under the events that touch nothing above it. Most nodes that it makes are therefore nodes of the answer, whereas
// breadth-first search must also describe how far from the start each tuple is.
//
// An event that only reads the upper levels would still have to fire from the root. So, after Molnár and Majzik,
// what is left of it counts as an event of the tails below each value that lets it pass unchanged. Those events
// are the context of the tails. Rules that meet at a level are fired together, as a bundle.
//
// Nodes are never freed. The memos, which take most of the memory, are bounded and may forget.
package mdd
