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
package views
