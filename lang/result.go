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
)

// The verdicts.
const (
	Safe    = report.Safe
	Unsafe  = report.Unsafe
	Unknown = report.Unknown
)

// AnyThreads stands for every number of threads.
const AnyThreads = report.Any
