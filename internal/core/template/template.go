// Package template defines the thread template: the one form to which every format is lowered.
// grammar.md gives its meaning.
package template

import (
	"fmt"
	"iter"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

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
	Await // has Cond
	// Either is no step. A thread that stands here runs one of its successors, the first statements of the branches.
	Either
)

// Assignment is one target of a parallel assignment, with its value.
// A passive target is assigned only in the threads that have the variable.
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
	// Flat marks an Either whose successors ascend and are no Eithers, so that one of thousands is found without a scan.
	Flat bool
	// Faults are tried in order, before the step. Passable, which is set with them and is like their conditions,
	// says that the step has a way without a fault. Then Cond and the assignments give just those ways.
	Faults   []Fault
	Passable *Expr
	// MayRest is whether a thread here is at a label that starts with "end".
	MayRest bool

	Pos       text.Pos
	Labels    []string
	Text      string
	Procedure string
	// Whole is the text of an atomic block with its body, on one line.
	Whole string
	// Call is the outermost call of a macro from which the statement comes, or nil.
	Call *Call
}

// Call is a macro's call as the source has it.
type Call struct {
	Pos  text.Pos
	Text string
}

// Exprs calls visit for each expression that decides what the statement does.
func (s *Stmt) Exprs(visit func(*Expr)) {
	for _, a := range s.Assignments {
		visit(a.Value)
	}
	if s.Cond != nil {
		visit(s.Cond)
	}
	for _, fault := range s.Faults {
		visit(fault.When)
	}
	if s.Passable != nil {
		visit(s.Passable)
	}
}

// Broadcasts reports whether the statement assigns to passive threads.
func (s *Stmt) Broadcasts() bool {
	return slices.ContainsFunc(s.Assignments, func(a Assignment) bool { return a.Target.Passive })
}

// Template is the code that every thread runs, with procedures inlined.
type Template struct {
	File string
	// TargetFile is the other input of a .tts file, if its target came from one.
	TargetFile string
	// Source is the decoded text, to which positions refer.
	Source string
	// Vars lists the NumShared shared variables, then the locals.
	Vars      []Variable
	NumShared int
	Stmts     []Stmt
	// Entry is where threads start in a file without processes. Roles is nil then; see Cast.
	Entry PC
	Roles []Role
	// Regions is indexed by the operator At.
	Regions    []Region
	Invariants []Invariant
	Progress   []Progress
	// Constants has the values that replaced those in the source.
	Constants map[string]int64
	Options   report.Options
	// OneStarts is whether one thread starts and the thread count is only a bound.
	OneStarts bool
	// Assertions and Labels cover the whole file, procedures that are never called included.
	Assertions []text.Pos
	Labels     []string
	// Stepless has the labels of which a copy is on a block, a for or a macro's call that has no statement.
	Stepless []string
	// ErrorLabel is the label whose statements were replaced by failing assertions, if any.
	ErrorLabel string
	// Net is nil unless the file is a .tts or a .spec.
	Net      *Net
	Warnings []string
}

// IsShared reports whether v is a shared variable.
func (t *Template) IsShared(v Var) bool { return int(v) < t.NumShared }

// Shared returns the shared variables.
func (t *Template) Shared() []Variable { return t.Vars[:t.NumShared] }

// Locals returns the variables of which each thread has a copy.
func (t *Template) Locals() []Variable { return t.Vars[t.NumShared:] }

// Branches lists the statements of which a thread at pc runs one: that statement, unless it is an Either.
func (t *Template) Branches(pc PC) iter.Seq2[int, PC] {
	return func(yield func(int, PC) bool) {
		if t.Stmts[pc].Kind != Either {
			yield(0, pc)
			return
		}
		for branch, first := range t.branchesOfEither(pc) {
			if !yield(branch, first) {
				return
			}
		}
	}
}

// BranchAt returns one of the Branches, if there are so many.
func (t *Template) BranchAt(pc PC, index int) (PC, bool) {
	if t.Stmts[pc].Kind != Either {
		return pc, index == 0
	}
	if all := t.branchesOfEither(pc); index >= 0 && index < len(all) {
		return all[index], true
	}
	return End, false
}

// BranchIndex is the inverse of BranchAt, for a statement that is one of the Branches.
func (t *Template) BranchIndex(pc, first PC) int {
	if t.Stmts[pc].Flat {
		index, _ := slices.BinarySearch(t.Stmts[pc].Next, first)
		return index
	}
	return slices.Index(t.appendBranches(nil, pc), first)
}

func (t *Template) branchesOfEither(pc PC) []PC {
	if t.Stmts[pc].Flat {
		return t.Stmts[pc].Next
	}
	return t.appendBranches(nil, pc)
}

func (t *Template) appendBranches(list []PC, pc PC) []PC {
	if t.Stmts[pc].Kind != Either {
		return append(list, pc)
	}
	for _, next := range t.Stmts[pc].Next {
		list = t.appendBranches(list, next)
	}
	return list
}

// WithErrorLabel returns a copy in which reaching the label is a failure. The empty label changes nothing.
func (t *Template) WithErrorLabel(label string) (*Template, error) {
	if label == "" {
		return t, nil
	}
	if !slices.Contains(t.Labels, label) {
		return nil, fmt.Errorf("%s has no label %q%s", t.File, label, text.Suggest(label, t.Labels))
	}
	if slices.Contains(t.Stepless, label) {
		return nil, fmt.Errorf("in %s, label %q is on something that takes no step, so nothing could fail there; add \"skip;\"", t.File, label)
	}
	marked := *t
	marked.ErrorLabel, marked.Stmts = label, slices.Clone(t.Stmts)
	for pc, s := range marked.Stmts {
		if slices.Contains(s.Labels, label) {
			marked.Stmts[pc] = Stmt{
				Kind: Assert, Cond: Apply(False), Next: []PC{End},
				Pos: s.Pos, Labels: s.Labels, Text: s.Text, Procedure: s.Procedure, Call: s.Call, MayRest: s.MayRest,
			}
		}
	}
	return &marked, nil
}
