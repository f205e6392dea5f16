package cabs

import (
	"cmp"
	"slices"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// Verdict answers whether a program can fail.
type Verdict = report.Verdict

// The verdicts.
const (
	Safe    = report.Safe
	Unsafe  = report.Unsafe
	Unknown = report.Unknown
)

// Threads is a number of threads besides main, or Any.
type Threads = report.Threads

// Any stands for every number of threads.
const Any = report.Any

// ByAbstraction is the Method whose proof consists of the Predicates.
const ByAbstraction = string(verify.Abstraction)

// Result is the answer of Check. Its JSON form is described in docs/sapa.md.
type Result struct {
	Format  int     `json:"format"`
	Verdict Verdict `json:"verdict"`
	// Threads is what a proof covers, how many threads a failure needs or, for Unknown, what was asked.
	Threads Threads `json:"threads"`
	Mode    Mode    `json:"mode"`
	// Sound is false in the modes whose Safe proves nothing.
	Sound  bool   `json:"sound"`
	Method string `json:"method,omitempty"`
	// Reason says why the verdict is Unknown, and what was established.
	Reason   string   `json:"reason"`
	SafeUpTo Threads  `json:"safe_up_to,omitempty"`
	Warnings []string `json:"warnings"`
	// Checked and Assumed say, in short phrases, what Safe covers and takes for granted. Other verdicts leave them empty.
	Checked []string `json:"checked"`
	Assumed []string `json:"assumed"`
	// Predicates are those of the last Boolean program.
	Predicates []Predicate `json:"predicates"`
	// Failure says what the last step of Trace violates.
	Failure string `json:"failure,omitempty"`
	// Violation is its kind: assertion, race, deadlock, memory, bounds, pointers, division or overflow.
	Violation string `json:"violation,omitempty"`
	Trace     []Step `json:"trace"`
	// Race has the two accesses of a data race, which are also the last two steps.
	Race []Access `json:"race,omitempty"`
	// Deadlock has a wait for each thread that has not ended. They are also the last steps.
	Deadlock   []Wait     `json:"deadlock,omitempty"`
	Statistics Statistics `json:"statistics"`

	files   []File
	program *ir.Program
	outcome verify.Outcome
	asserts bool // the source has an assertion
}

// Predicate is a condition that a Boolean variable tracks.
type Predicate struct {
	Name       string `json:"name"`
	Expression string `json:"expression"`
	Class      string `json:"class"` // shared, local or mixed
}

// Statistics is the work that a check took.
type Statistics struct {
	Rounds             int     `json:"rounds"`
	Lemmas             int     `json:"lemmas"`
	AbstractionSeconds float64 `json:"abstraction_seconds"`
	CheckingSeconds    float64 `json:"checking_seconds"`
	RefinementSeconds  float64 `json:"refinement_seconds"`
	TotalSeconds       float64 `json:"total_seconds"`
}

func seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }

func newResult(path string, source []byte, program *ir.Program, options Options, o verify.Outcome) *Result {
	r := &Result{
		Format: report.Format, Verdict: o.Verdict, Threads: o.Threads, Mode: cmp.Or(options.Mode, Aware), Sound: options.Mode.sound(),
		Method: string(o.Method), Reason: o.Reason, Predicates: []Predicate{}, Trace: []Step{}, Checked: []string{}, Assumed: []string{},
		Warnings: append(options.Mode.warnings(), slices.Concat(program.Warnings, o.Warnings)...),
		Statistics: Statistics{
			Rounds: o.Rounds, Lemmas: o.Lemmas,
			AbstractionSeconds: seconds(o.Abstracting), CheckingSeconds: seconds(o.Checking), RefinementSeconds: seconds(o.Refining),
		},
		files: append([]File{{path, source}}, options.Linked...), program: program, outcome: o,
	}
	if o.Verdict == Unknown {
		r.SafeUpTo, r.Warnings = o.SafeUpTo, append(r.Warnings, limitWarnings(program)...)
	}
	if o.Program != nil {
		for _, p := range o.Program.Predicates {
			r.Predicates = append(r.Predicates, Predicate{abstract.Name(p), program.Format(p.Term), string(p.Class)})
		}
	}
	if o.Failure != nil {
		r.describe(o.Failure.Trace)
	}
	return r
}
