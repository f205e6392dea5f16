// Package lineup searches a watched model exactly, for one division, with every thread in one decision diagram.
// It suits threads that differ, which counting cannot merge.
//
// # States
//
// A state is made of fields: each thread's place, its locals, and the shared variables. A field that cannot matter
// is kept blank. That goes for dead locals, and for a shared variable that only one thread reads, wherever that
// thread will write it first. A variable that each thread only compares with a constant of its own is replaced by
// one such bit for each, so a state does not say whose number it holds after that thread has stopped asking.
//
// The fields are ordered so that each thread stands near what it uses, and grouped into levels of few values.
//
// # Moves
//
// Statements get their meaning as BDDs. All the steps of a move, an atomic section's loops included, are composed
// into one relation for each place at which it can end, and that mentions only the fields which it touches.
// A move that indexes an array has a relation for each value of the index.
//
// The reachable states are not a BDD: package mdd saturates them, level by level, and reads each relation only as far
// as the values that turn up require.
//
// # Violations
//
// Failing moves, broken invariants and waiting threads are filters on sets of states. They are applied to what
// saturation has found so far, ever more rarely, and to its result. Saturation keeps no distances, so if there is
// a violation a second search goes breadth first to the nearest, and back from there one state at a time.
package lineup
