// Package crowd is counter abstraction on concrete values. That lets counts and deadlocks ask how many threads are where,
// which package counts cannot tell, because its groups are sets of local states. It is also quicker where few values are open.
//
// # States
//
// A [State] has the shared values and, for each kind of thread (a point and the values of the live locals), a number
// of threads. A [Group] may also be a crowd: that number or any greater one. With no crowd a state is concrete up to
// symmetry, and [Search] is exact. [Sweep] and [Prove] start with a crowd of each [any] process.
//
// # Doubts
//
// A count over a crowd may have no definite answer. The state is then split in two, and the question asked again:
// either the crowd has no further thread, or it has at least one more. That loses nothing, and ends, since a count is
// compared with a number. So a move, an invariant and a deadlock are all judged exactly, and a guard such as
// "count(e) == 0" leaves a state that remembers it. The one exception is a doubt that arises after a broadcast within
// an atomic section: there a thread that can wait in some part of the state is taken to wait in all of it.
//
// # Proofs
//
// A proof adds threads in three ways, all of which are sound since they only enlarge a state:
//
//   - What one thread of a crowd can do unnoticed, any number can.
//   - If a path that asks nothing of other threads leads to a state with more of them, it can be repeated (Karp and Miller).
//   - A number above the limit becomes a crowd. This alone can invent a violation, and then the caller raises the limit.
//
// Only states that no other covers are kept. In a [Fine] proof a crowd keeps its lower bound, which is what shows that somebody is
// always there to move. A [Coarse] one forgets it, and joins states that differ only in their crowds.
package crowd
