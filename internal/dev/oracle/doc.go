// Package oracle generates small random programs in the teaching language, and checks them by brute force.
//
// All engines search the same lowered template, so comparing them with each other says nothing about the lowering.
// This package therefore has its own syntax tree and runs it as written: a thread is a stack of blocks, a macro's
// parameter stands for its argument, a for loop counts, and a failure is noticed when it happens.
// Only its tests import the parser, the template, the machine or an engine.
package oracle
