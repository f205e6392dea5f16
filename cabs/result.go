package cabs

import (
	"cmp"
	"slices"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/report"
)

// Verdict answers whether an assertion can fail.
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
	Violation  string     `json:"violation,omitempty"`
	Trace      []Step     `json:"trace"`
	Statistics Statistics `json:"statistics"`

	path    string
	source  []byte
	program *ir.Program
	outcome verify.Outcome
}

// Predicate is a condition that a Boolean variable tracks.
type Predicate struct {
	Name       string `json:"name"`
	Expression string `json:"expression"`
	Class      string `json:"class"` // shared, local or mixed
}

// Step is a C statement, or the part of one that a thread runs without interruption.
type Step struct {
	Thread    int    `json:"thread"`
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	Function  string `json:"function"`
	Statement string `json:"statement"`
	// Started is the thread that the step creates, or 0.
	Started int     `json:"started,omitempty"`
	Inputs  []Value `json:"inputs,omitempty"`
	Reads   []Value `json:"reads,omitempty"`
	Changes []Value `json:"changes,omitempty"`
	// Remark says that a wake-up or the failure of a compare-and-swap was spurious.
	Remark string `json:"remark,omitempty"`
}

// Value is a C variable or input, with its value as C would print it.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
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
		path: path, source: source, program: program, outcome: o,
	}
	if o.Verdict == Unknown {
		r.SafeUpTo = o.SafeUpTo
	}
	if o.Program != nil {
		for _, p := range o.Program.Predicates {
			r.Predicates = append(r.Predicates, Predicate{abstract.Name(p), program.Format(p.Term), string(p.Class)})
		}
	}
	if o.Failure != nil {
		r.Failure, r.Violation = o.Failure.Message, string(o.Failure.Violation)
		for _, s := range o.Failure.Steps {
			r.Trace = append(r.Trace, Step{
				Thread: s.Thread, File: s.Place.File, Line: s.Place.Line, Column: s.Place.Col, Function: s.Place.Function,
				Statement: s.Place.Text(), Started: s.Started, Inputs: values(s.Inputs), Reads: values(s.Reads), Changes: values(s.Changes),
				Remark: s.Remark,
			})
		}
	}
	return r
}

func values(bindings []concrete.Binding) []Value {
	var all []Value
	for _, b := range bindings {
		all = append(all, Value{b.Name, b.Value})
	}
	return all
}
