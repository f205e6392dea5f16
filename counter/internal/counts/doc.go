// Package counts holds the tables of symbolic counter abstraction, which three searches share:
// exact for one number of threads, and capped and backward for any number.
//
// # States
//
// A [State] is a set of shared values and some groups of threads. A [Group] is a number of threads and a set of
// local states at one point of the model. The state stands for every combination of their members, so nothing
// in it ties one thread to another or to the shared values.
//
// # Moves
//
// The image of one thread's move may tie its locals to the shared values. It is then cut into products, and each
// is an [Outcome]. A broadcast is cut once more, into classes of the sender's and the shared values that do the
// same to a passive thread. That relation is the move's effect. Within a class each passive thread chooses for
// itself, so an effect takes a set to a set, and a group never splits.
//
// Sets and effects are interned, and their images memoised. The searches therefore work on small integers, and
// reach a BDD only for an image that nobody has asked for. Which set contains which is noted as they are
// interned, so [Tables.Covers] needs no BDD either.
//
// # Witnesses
//
// A search that finds a failure has a path of [Move]s between sets. [Tables.Witness] gives each move to a thread,
// going forwards, and then picks concrete values, going backwards from the failure.
package counts
