// Package exact explores all the states of one number of threads, breadth first and on all cores.
//
// # Batches
//
// A level of the search is taken in batches, and a batch goes through four phases:
//
//  1. Expand, in parallel. Workers only read the tables. A state that needs a missing image is deferred.
//  2. Expand the deferred states, on one goroutine, since a BDD manager is not safe for more.
//  3. Store the successors, in parallel. The store is sharded by hash, and each shard has one writer.
//  4. Prune, in parallel: a state that another covers is marked, and never expanded.
//
// Chunks and shards have fixed sizes and are met in a fixed order, so the states found, and the run returned,
// do not depend on the number of cores.
//
// # Pruning
//
// Comparing all pairs of states would cost more than it saves. Two states are compared only if their outlines
// are equal, only among the most recent rivals, and only if their weights allow that one covers the other.
// A cover that is missed costs states and never the verdict.
//
// # Probes
//
// Between batches of a long program, a probe now and then runs ahead to look for a failure; see probe.go.
package exact
