// Package capped proves a program safe for any number of threads, by counting threads only up to a limit.
//
// A count above the limit becomes [counts.Many], which stands for any number, zero too. The search starts with
// many threads, lets each spawn both happen and not happen, and keeps only the states that no other covers.
// There are finitely many states, so it ends, and every run of every number of threads stays inside them.
// A failure may be an artefact of the limit, so it shows nothing, and the caller tries a higher one.
// This is the "enlarge" half of Geeraerts, Raskin and Van Begin's expand, enlarge and check.
//
// A move of one of many threads that changes nothing else can be repeated, so it fills its target with many at
// once. Taking all such moves together, before a state is stored, spares the states in between.
//
// For a certificate, [TakeCensus] restates the states as linear bounds on numbers of threads.
package capped
