// Package lemma finds small inductive invariants, for certificates.
//
// A [Lemma] forbids that a few threads stand at some statements while the variables have some values.
// None is trusted: a wrong one makes a certificate that solvers reject.
//
// # From views
//
// [OfViews] keeps little of a set of views. It starts from the states in which an assertion fails, and forbids each by
// a clause that holds in all views and can spare no thread and no literal. A step may break that clause, and the states
// from which it does are forbidden in the same way, and so on. The views are closed under steps, so there is always such
// a clause. This is Bradley's IC3, with a known invariant in the place of its frames.
//
// # From locks
//
// [OfOwners] is Owicki and Gries's method, and never looks at pairs of statements. It finds what one thread can see at
// each point, if other threads make all the moves that they can make from what they see. Two threads that have the same
// token never meet. A thread has a lock's token from the step in which it changes a bit that looks like a lock, until it
// changes the bit back. If a thread without the token can change it back, the bit is no lock, and the search starts again.
package lemma
