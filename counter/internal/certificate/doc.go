// Package certificate writes a proof as an SMT-LIB script.
// Only the invariant comes from the search. The obligations are read off the template, statement by statement.
//
// There are three encodings. For a [Plain] program, [WriteLemmas] speaks of a few threads in propositional logic, and
// [WriteCensus] of bounds on the number of threads in each set of local states. For any program, [Crowds.Write] takes an
// invariant that lists values, and so can put those of a kind of thread in the place of its locals; that leaves plain
// integer arithmetic.
package certificate
