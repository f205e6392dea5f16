// Package report defines the result of a check. Its JSON form is a stored format: see docs/json.md.
package report

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// Format is the version of the JSON form that this release writes.
const Format = 1

// Verdict answers whether an assertion can fail.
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
	// SafeUpTo is, for Unknown, a count such that no assertion fails with that many threads or fewer.
	SafeUpTo Threads  `json:"safe_up_to,omitempty"`
	Warnings []string `json:"warnings"`
	// States counts the states that an exhaustive search stored.
	States int `json:"states,omitempty"`
	// ErrorLabel is the label that it was a failure to reach, if any.
	ErrorLabel string `json:"error_label,omitempty"`
	// Initial is the state in which Trace starts.
	Initial *State `json:"initial,omitempty"`
	// Trace ends with the step that fails.
	Trace []Step `json:"trace"`
}

// New returns a result whose lists are empty rather than null in JSON.
func New(verdict Verdict, threads Threads) Result {
	return Result{Format: Format, Verdict: verdict, Threads: threads, Warnings: []string{}, Trace: []Step{}}
}

// State gives the value of every variable, by name.
type State struct {
	Shared map[string]bool `json:"shared"`
	// Threads has the locals of each thread that exists at the start.
	Threads []map[string]bool `json:"threads"`
}

// Step is one executed statement.
type Step struct {
	// Thread counts from 0, in order of creation.
	Thread    int      `json:"thread"`
	Line      int      `json:"line"`
	Column    int      `json:"column"`
	Labels    []string `json:"labels,omitempty"`
	Statement string   `json:"statement"`
	// Choice is, for a goto with several targets, the index of the one chosen.
	Choice int `json:"choice,omitempty"`
	// Taken is, for if and while, the value that the condition had.
	Taken *bool `json:"taken,omitempty"`
	// Started is the thread that this step created, with a copy of its parent's locals.
	Started *int     `json:"started,omitempty"`
	Changes []Change `json:"changes,omitempty"`
}

// Change is a variable that a step gave a different value.
type Change struct {
	Name string `json:"name"`
	// Thread owns the variable. It is nil for a shared one.
	Thread *int `json:"thread,omitempty"`
	Value  bool `json:"value"`
}
