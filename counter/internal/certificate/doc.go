// Package certificate writes a proof as an SMT-LIB script.
// Only the invariant comes from the search. The obligations are read off the template, statement by statement.
//
// There are two encodings. For a [Plain] program, [WriteViews] and [WriteCensus] take invariants made of BDDs, and a
// local is a function of a thread. For any program, [Crowds.Write] takes an invariant that lists values, and so can
// put those of a kind of thread in the place of its locals; that leaves plain integer arithmetic.
package certificate
