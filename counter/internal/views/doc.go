// Package views keeps a few whole threads in one BDD, so that ties between threads and shared bits are never enumerated.
//
// With a slot for each of n threads, [Search] is an exact search.
//
// [Prove] is the view abstraction of Abdulla, Haziza and Holík. It computes a set of views, each of k threads and the
// shared values, that is closed under two kinds of move:
//
//   - one of the k threads moves;
//   - an [Outsider] moves, in a state of k+1 threads of which every k are a view, and is then forgotten.
//
// A step has one mover, and a broadcast treats each passive thread by itself. So, by induction, any k threads of
// any reachable state are a view, and if no view fails the program is safe for any number of threads.
// A view that fails may be spurious, and the caller then tries a larger k.
//
// # Induction
//
// Prove finds the least closed set, and so counts through the values of a word. [Induce] finds a large one instead:
//
//  1. The outline is Prove's search with the data let loose after each move. It knows who holds a lock, and little else.
//  2. Views that can fail are taken out, and then those from which one of their threads can move to what is out.
//  3. When that is done, a view goes if an outsider that may stand beside it can push it out. This is a guess,
//     since the outsider might be to blame, and with a larger k it is needed less. Then step 2 goes on.
//  4. If that takes more rounds than there are bits, what is taken out also forgets the shared data.
//
// The attempt fails if an initial view goes. Otherwise one round of Prove confirms that the rest is closed, so a proof
// does not rest on steps 1 to 4.
//
// Views with empty slots stand for every part of the threads. So an invariant that compares counts with small numbers
// fails in some view if it fails at all. [InduceInContext] adds marks for threads that are known to exist, after
// the same authors' context-sensitive views; context.go explains them.
package views
