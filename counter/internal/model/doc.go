// Package model reduces a thread template to the graph that the symbolic methods search.
// Every reduction keeps the verdict for each number of threads; docs/methods.md has the arguments.
//
// [New] works in passes:
//
//  1. Unfold: a [Point] for each statement that can be reached, inside and outside an atomic section apart.
//  2. Slice: a backward fixpoint finds the live locals of each point and the assignments that can matter.
//     A local is also live wherever another thread's broadcast or condition may read it.
//  3. Bypass the points that are left with nothing to do. An [Edge] remembers them, for traces.
//  4. Find moves, after Lipton. A step is visible if it may not commute with another thread's. A move has at most
//     one, or one atomic section, and runs on through private steps as long as they can neither block nor choose.
//  5. Order the variables, so that those which statements tie together are close.
//
// In a watched model, counts and deadlocks can tell where a thread stands. So a step that leaves a counted region, or
// ends a thread, is neither bypassed nor run on through, and no step waits to join a later one that may block.
package model
