// Package backward decides a monotone program for any number of threads, by searching back from its failures.
//
// # The net
//
// Looking at one thread at a time finds every move that may ever be possible. That is a finite net: its
// junctions are sets of shared values, and its tokens are threads in sets of local states.
//
// # Needs
//
// A need is the least that a state at some junction must hold to reach a failure: some threads, each in any set
// of an option. More threads do no harm in a monotone program, so a need stands for all the states above it.
// Going back through a move, the mover and its child may each meet one demand, the other demands go back through
// the move's effect, and the mover is demanded where it began.
//
// A need that implies another is dropped, so the search ends, by Dickson's lemma. So is one that no reachable
// state meets, going by a cheap cover from package capped; most needs are of that kind.
//
// The number of threads in a need never falls on the way back, and needs are taken in that order. The first
// that the initial state meets therefore gives a run with the fewest threads.
package backward
