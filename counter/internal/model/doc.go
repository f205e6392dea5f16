// Package model reduces a thread template to the graph that the symbolic methods search.
// Every reduction keeps the verdict for each number of threads; docs/methods.md has the arguments.
//
// [New] works in passes, each about linear in the program:
//
//  1. Unfold: a [Point] for each statement that can be reached, inside and outside an atomic section apart.
//  2. Slice: a backward fixpoint finds the live locals of each point, and the assignments and branches that can matter.
//     A local is also live wherever another thread's broadcast or condition may read it.
//  3. Bypass the points that are left with nothing to do. An [Edge] remembers them, for traces.
//  4. Propagate constants and fold expressions, and slice again.
//  5. Find the locks, by following one thread as their owner and as a stranger. With any, go through 4 and 5 once more,
//     since what a lock guards keeps its value from step to step.
//  6. Find moves, after Lipton. A move is steps that can be put off, such as taking a lock, then at most one visible step
//     or atomic section, and then steps that can be brought forward, as long as they can neither block nor choose.
//  7. Forget shared variables that carry nothing from one critical section to the next.
//  8. Order the variables, so that those which statements tie together are close.
//
// In a watched model, counts and deadlocks can tell where a thread stands. So a step that leaves a counted region, or
// ends a thread, is neither bypassed nor run on through, and no step waits to join a later one that may block.
package model
