// Package lemma finds small inductive invariants of Boolean programs, for certificates.
//
// A [Lemma] forbids that a few threads stand at some statements while the variables have some values.
// None is trusted: a wrong one makes a certificate that solvers reject.
//
// [OfViews] keeps little of a set of views. It starts from the states in which an assertion fails, and forbids each by
// a clause that holds in all views and can spare no thread and no literal. A step may break that clause, and the states
// from which it does are forbidden in the same way, and so on. The views are closed under steps, so there is always such
// a clause. This is Bradley's IC3, with a known invariant in the place of its frames.
package lemma
