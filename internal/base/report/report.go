// Package report defines the result of a check. Its JSON form is a stored format: see docs/json.md.
package report

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// Format is the version of the JSON form that this release writes.
const Format = 1

// Verdict answers whether a program can go wrong.
type Verdict string

// The verdicts.
const (
	Safe    Verdict = "safe"
	Unsafe  Verdict = "unsafe"
	Unknown Verdict = "unknown"
)

// Threads is a number of threads, or Any.
type Threads int

// Any stands for every number of threads.
const Any Threads = -1

func (n Threads) String() string {
	if n == Any {
		return "any"
	}
	return strconv.Itoa(int(n))
}

// MarshalJSON writes a number or "any".
func (n Threads) MarshalJSON() ([]byte, error) {
	if n == Any {
		return json.Marshal(n.String())
	}
	return json.Marshal(int(n))
}

// UnmarshalJSON reads a number or "any".
func (n *Threads) UnmarshalJSON(data []byte) error {
	if string(data) == `"any"` {
		*n = Any
		return nil
	}
	count, err := strconv.Atoi(string(data))
	if err != nil || count < 0 {
		return fmt.Errorf(`threads must be a number or "any", not %.40s`, data)
	}
	*n = Threads(count)
	return nil
}

// Options is what the user said about a file. A target and a start are in their standard spelling.
type Options struct {
	Dialect   string `json:"dialect,omitempty"`
	AllInMain bool   `json:"all_in_main,omitempty"`
	Target    string `json:"target,omitempty"`
	Initial   string `json:"initial,omitempty"`
}

// Result is the answer to a check.
type Result struct {
	Format  int     `json:"format"`
	Verdict Verdict `json:"verdict"`
	// Threads is what a proof covers, how many threads a trace has or, for Unknown, what was asked.
	Threads Threads `json:"threads"`
	// Method says in words how the verdict was reached.
	Method string `json:"method,omitempty"`
	// Reason says why the verdict is Unknown, and what was established.
	Reason string `json:"reason"`
	// SafeUpTo is, for Unknown, a count such that nothing that was to be checked goes wrong with that many threads or fewer.
	SafeUpTo Threads  `json:"safe_up_to,omitempty"`
	Warnings []string `json:"warnings"`
	// States counts the states that an exhaustive search stored.
	States int `json:"states,omitempty"`
	// ErrorLabel is the label that it was a failure to reach, if any.
	ErrorLabel string `json:"error_label,omitempty"`
	// Checked is, for Safe, what the verdict covers.
	Checked Checks `json:"checked,omitempty"`
	// Proved is, for Unknown, what does hold for the threads that were asked.
	Proved Checks `json:"proved,omitempty"`
	// Constants has the values that replaced those in the source.
	Constants map[string]int64 `json:"constants,omitempty"`
	// Options has the rest of what is needed to read the file in the same way.
	Options Options `json:"options,omitzero"`
	// Violation is, for Unsafe, what goes wrong. Older traces, which end in an assertion, have none.
	Violation Violation `json:"violation,omitempty"`
	// Fault says, for a Range violation, which rule is broken.
	Fault string `json:"fault,omitempty"`
	// Waiting has, for a Deadlock, the await of each thread that has not ended.
	Waiting []Step `json:"waiting,omitempty"`
	// Loop is, for a Starvation, the index of the step with which the loop begins. It ends before the last step.
	Loop *int `json:"loop,omitempty"`
	// Initial is the state in which Trace starts.
	Initial *State `json:"initial,omitempty"`
	// Trace ends with where the violation shows: the step that fails, an await, or the property. That step changes nothing.
	Trace []Step `json:"trace"`
}

// New returns a result whose lists are empty rather than null in JSON.
func New(verdict Verdict, threads Threads) Result {
	return Result{Format: Format, Verdict: verdict, Threads: threads, Warnings: []string{}, Trace: []Step{}}
}
