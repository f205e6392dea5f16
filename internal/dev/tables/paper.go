package main

// benchmark is a pair of examples, with what the paper reports for its counterpart.
type benchmark struct {
	name string // of the safe file, without .c
	// From Table 1, at the most threads that each method verified: n, predicates, seconds to abstract, seconds to check.
	oblivious, aware string
	// From Table 2: the fewest threads that fail, and where each unsound method goes wrong.
	failsFrom         int
	asLocal, asShared fault
}

// fault says how a method goes wrong on a safe program and its buggy twin.
type fault string

const (
	none         fault = "right"
	misses       fault = "**misses the bug**"
	stuckOnSafe  fault = "stuck on safe"
	stuckOnBuggy fault = "stuck on buggy"
	stuckOnBoth  fault = "stuck on both"
)

var benchmarks = []benchmark{
	{"increment-lock", "9, 20, 40, 789", "20, 4, 1, 2882", 2, stuckOnBuggy, stuckOnBuggy},
	{"increment-cas", "5, 32, 94, 358", "7, 8, 6, 997", 2, misses, stuckOnBoth},
	{"incdec-lock", "5, 31, 132, 656", "6, 11, 11, 1422", 3, misses, none},
	{"incdec-cas", "4, 58, 872, 4043", "4, 20, 78, 252", 3, misses, stuckOnBoth},
	{"tas-lock", "4, 28, 9, 114", "6, 8, 1, 725", 2, stuckOnBuggy, stuckOnBoth},
	{"ticket-lock", "3, 27, 1319, 3", "8, 19, 251, 2839", 3, none, none},
	{"prng-lock", "7, 68, 83, 191", "26, 13, 26, 3023", 2, none, none},
	{"prng-cas", "5, 62, 57, 1049", "5, 17, 48, 1832", 3, none, none},
	{"findmax-lock", "7, 7, 9, 244", "25, 1, <1, 3005", 2, misses, stuckOnBuggy},
	{"findmax-cas", "4, 24, 8, 407", "4, 6, 1, 368", 2, misses, misses},
	{"findmaxopt-lock", "5, 10, 6, 1356", "7, 2, <1, 1773", 2, misses, stuckOnBoth},
	{"findmaxopt-cas", "4, 28, 15, 1097", "5, 7, 3, 1240", 1, none, stuckOnSafe},
	{"stack-lock", "4, 17, <1, 945", "4, 5, <1, 374", 4, none, none},
	{"stack-cas", "4, 21, 8, 3408", "4, 6, <1, 813", 2, misses, stuckOnBuggy},
}
