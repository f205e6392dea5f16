// Package oracle tests sapa against gcc, with which it shares nothing.
//
// A program marks its results with OBSERVE(e) and its end with FINISH(), each on a line of its own.
// gcc's build of it prints the results. Then sapa is asked twice, through cabs.Check alone:
//
//   - with each result asserted on its line, the program must be safe;
//   - with a failure planted at the end too, it must be unsafe at that line.
//
// The second question catches a model that proves everything because it never gets there.
// The programs come from cgen.Sequential, cgen.Memory and csmith. Even seeds are for LP64, odd ones for ILP32.
package oracle
