package lang

import "bboom/internal/base/report"

// What the engines answer about a program. A Result marshals to the JSON that the command prints; docs/json.md has its fields.
type (
	// Result is the answer to a check.
	Result = report.Result
	// Verdict is Safe, Unsafe or Unknown.
	Verdict = report.Verdict
	// Threads is a number of threads, or AnyThreads.
	Threads = report.Threads
	// Step is one executed statement of a trace.
	Step = report.Step
	// Checks is a set of the things to check. In options, the empty set means all.
	Checks = report.Checks
)

// The verdicts.
const (
	Safe    = report.Safe
	Unsafe  = report.Unsafe
	Unknown = report.Unknown
)

// The checks. Safety covers assertions, ranges and invariants.
const (
	CheckSafety   = report.CheckSafety
	CheckDeadlock = report.CheckDeadlock
	CheckProgress = report.CheckProgress
)

// AnyThreads stands for every number of threads.
const AnyThreads = report.Any
