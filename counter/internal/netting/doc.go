// Package netting turns a model whose safety is monotone into a net, and the net's runs into the model's.
//
// # Places
//
// A thread is a token in the place of its kind: a point, and the values of the locals that are live there.
// The shared variables are divided into components, each a group of places with one for every valuation.
// All of them are one component if that has few values. Otherwise those that the same statements touch stay together.
//
// # Rules
//
// A rule is one move of one kind. The move is followed with no shared values at first. When it reads a component, it
// waits there, and goes on once for each value that the component is ever found to have. So a rule mentions only what
// it touches. A guard such as "state == 7" waits for that value alone, which makes a long either cheap.
//
// A broadcast is a transfer among all the kinds. A move that fails gives a token to the goal, and so does each least
// marking that breaks an invariant. That needs invariants that more threads cannot mend. Threads of kinds that the
// invariants count alike retire to one place first, which is the same as never moving again.
//
// # Threads
//
// A thread comes into being by a rule that takes a ticket, so a bound on the threads is a number of tickets.
// Really all threads are there from the start. That makes no difference until a broadcast changes those that have not
// moved yet, so such a broadcast ends the births. A start_thread takes a ticket too, or else starts nothing and marks
// the bound as reached.
package netting
