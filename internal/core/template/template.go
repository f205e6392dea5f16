// Package template defines the thread template: the one form to which both dialects are lowered.
// grammar.md gives its meaning.
package template

import (
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// MaxThreads bounds the thread count, because a trace may list every thread.
const MaxThreads report.Threads = 100_000

// Var indexes Template.Vars.
type Var int32

// Variable is a declared variable.
type Variable struct {
	// Name is unique: a local of a procedure other than main is "procedure.name".
	Name string
	// Declared is the name as the source has it.
	Declared string
	// Procedure declares the variable, and is empty at file scope.
	Procedure string
	// Init is False, True or Star.
	Init Op
}

// PC indexes Template.Stmts, or is End.
type PC int32

// End is where a thread stands once it has stopped.
const End PC = -1

// Kind is the kind of a statement.
type Kind uint8

// The kinds. Unless noted, a statement has one successor and no condition.
const (
	Skip   Kind = iota
	Assign      // Cond is the constraint, or nil
	Goto        // one successor for each label
	Assume      // has Cond
	Assert      // has Cond
	Branch      // has Cond; successors for true and for false
	Spawn       // has Child
	AtomicBegin
	AtomicEnd
)

// Assignment is one target of a parallel assignment, with its value.
type Assignment struct {
	Target Ref
	Value  *Expr
}

// Stmt is one step of a thread.
type Stmt struct {
	Kind        Kind
	Assignments []Assignment
	Cond        *Expr
	// PassiveCond is whether Cond mentions passive threads.
	PassiveCond bool
	Next        []PC
	Child       PC
	// Jump marks a Branch written as "if c then goto L; fi".
	Jump bool

	Pos       text.Pos
	Labels    []string
	Text      string
	Procedure string
}

// Broadcasts reports whether the statement assigns to passive threads.
func (s *Stmt) Broadcasts() bool {
	return slices.ContainsFunc(s.Assignments, func(a Assignment) bool { return a.Target.Passive })
}

// Template is the code that every thread runs, with procedures inlined.
type Template struct {
	File string
	// Source is the decoded text, to which positions refer.
	Source string
	// Vars lists the NumShared shared variables, then the locals.
	Vars      []Variable
	NumShared int
	Stmts     []Stmt
	Entry     PC
	// OneStarts is whether one thread starts and the thread count is only a bound.
	OneStarts bool
	// Assertions and Labels cover the whole file, procedures that are never called included.
	Assertions []text.Pos
	Labels     []string
	// ErrorLabel is the label whose statements were replaced by failing assertions, if any.
	ErrorLabel string
	Warnings   []string
}

// IsShared reports whether v is a shared variable.
func (t *Template) IsShared(v Var) bool { return int(v) < t.NumShared }

// Shared returns the shared variables.
func (t *Template) Shared() []Variable { return t.Vars[:t.NumShared] }

// Locals returns the variables of which each thread has a copy.
func (t *Template) Locals() []Variable { return t.Vars[t.NumShared:] }

// WithErrorLabel returns a copy in which reaching the label is a failure. The empty label changes nothing.
func (t *Template) WithErrorLabel(label string) (*Template, error) {
	if label == "" {
		return t, nil
	}
	if !slices.Contains(t.Labels, label) {
		return nil, fmt.Errorf("%s has no label %q%s", t.File, label, text.Suggest(label, t.Labels))
	}
	marked := *t
	marked.ErrorLabel, marked.Stmts = label, slices.Clone(t.Stmts)
	for pc, s := range marked.Stmts {
		if slices.Contains(s.Labels, label) {
			marked.Stmts[pc] = Stmt{
				Kind: Assert, Cond: Apply(False), Next: []PC{End},
				Pos: s.Pos, Labels: s.Labels, Text: s.Text, Procedure: s.Procedure,
			}
		}
	}
	return &marked, nil
}

// CheckThreads returns an error unless n is a thread count within the limit.
func CheckThreads(n report.Threads) error {
	if n < 1 || n > MaxThreads {
		return fmt.Errorf("the number of threads must be from 1 to %d, not %s", MaxThreads, n)
	}
	return nil
}

// Coverage warns of what makes a safe verdict say little, given the places of the assertions that were reached.
func (t *Template) Coverage(reached map[text.Pos]bool) []string {
	if len(t.Assertions) == 0 && t.ErrorLabel == "" {
		return []string{fmt.Sprintf("%s has no assertion, so nothing can fail", t.File)}
	}
	var warnings []string
	for _, pos := range t.Assertions {
		if !reached[pos] {
			warnings = append(warnings, fmt.Sprintf("%s:%d:%d: this assertion is never reached", t.File, pos.Line, pos.Column))
		}
	}
	return warnings
}
