package main

import (
	"fmt"

	"bboom/cabs"
)

// benchmark is a pair of examples, with what the paper reports for its counterpart.
type benchmark struct {
	name string // of the safe file, without .c
	// From Table 1, at the most threads that each method verified.
	oblivious, aware published
	// From Table 2: the fewest threads that fail, and where each unsound method goes wrong.
	failsFrom         int
	asLocal, asShared fault
}

// published is what one method took on one benchmark.
type published struct {
	threads               cabs.Threads
	predicates            int
	abstracting, checking wholeSeconds
}

func (p published) cells() string {
	return fmt.Sprintf("%v | %d | %v | %v", p.threads, p.predicates, p.abstracting, p.checking)
}

type wholeSeconds int

const underOne wholeSeconds = 0

func (s wholeSeconds) String() string {
	if s == underOne {
		return "<1"
	}
	return fmt.Sprint(int(s))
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
	{"increment-lock", published{9, 20, 40, 789}, published{20, 4, 1, 2882}, 2, stuckOnBuggy, stuckOnBuggy},
	{"increment-cas", published{5, 32, 94, 358}, published{7, 8, 6, 997}, 2, misses, stuckOnBoth},
	{"incdec-lock", published{5, 31, 132, 656}, published{6, 11, 11, 1422}, 3, misses, none},
	{"incdec-cas", published{4, 58, 872, 4043}, published{4, 20, 78, 252}, 3, misses, stuckOnBoth},
	{"tas-lock", published{4, 28, 9, 114}, published{6, 8, 1, 725}, 2, stuckOnBuggy, stuckOnBoth},
	{"ticket-lock", published{3, 27, 1319, 3}, published{8, 19, 251, 2839}, 3, none, none},
	{"prng-lock", published{7, 68, 83, 191}, published{26, 13, 26, 3023}, 2, none, none},
	{"prng-cas", published{5, 62, 57, 1049}, published{5, 17, 48, 1832}, 3, none, none},
	{"findmax-lock", published{7, 7, 9, 244}, published{25, 1, underOne, 3005}, 2, misses, stuckOnBuggy},
	{"findmax-cas", published{4, 24, 8, 407}, published{4, 6, 1, 368}, 2, misses, misses},
	{"findmaxopt-lock", published{5, 10, 6, 1356}, published{7, 2, underOne, 1773}, 2, misses, stuckOnBoth},
	{"findmaxopt-cas", published{4, 28, 15, 1097}, published{5, 7, 3, 1240}, 1, none, stuckOnSafe},
	{"stack-lock", published{4, 17, underOne, 945}, published{4, 5, underOne, 374}, 4, none, none},
	{"stack-cas", published{4, 21, 8, 3408}, published{4, 6, underOne, 813}, 2, misses, stuckOnBuggy},
}
