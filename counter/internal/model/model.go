package model

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// Reduction says how much of the template to reduce.
type Reduction uint8

// Each level includes those before it.
const (
	// Unreduced keeps every statement and variable.
	Unreduced Reduction = iota
	// Sliced forgets dead variables, and keeps every statement a step of its own.
	Sliced
	// Merged also folds constants, drops idle statements and branches, and joins steps into moves.
	Merged
)

// PointID indexes Model.Points, or is Ended. Points are numbered in reverse postorder.
type PointID int32

// Ended is where a thread stands that has stopped, or that can no longer matter.
const Ended PointID = -1

// Point is a statement, inside or outside an atomic section.
type Point struct {
	ID PointID
	PC template.PC
	// Stmt may be a copy in which an assertion and the faults are folded. Its other expressions are the program's.
	Stmt   *template.Stmt
	Atomic bool
	// Process has the threads that come here.
	Process template.ProcessID
	// Assignments are those of the statement that can matter, and those that forget a shared variable.
	Assignments []template.Assignment
	// Cond guards the edges, or is nil. A constant one is left out, with the edges that it closes.
	// An assertion has none, and nor is Stmt.Passable part of it: a search for safety ends where either matters.
	Cond  *template.Expr
	Edges []Edge
	// Child is where a spawned thread starts.
	Child Edge
	// Live has the locals whose values here can matter. Points share these sets.
	Live *bitset.BitSet

	// Visible is whether the step cannot be put off past other threads' steps. An atomic section's points all agree.
	// A move is any number of invisible steps, a visible one, and then all steps up to a point with Rest.
	// In a watched model only an either is invisible, so a thread has a move just if it has a step.
	Visible bool
	Rest    bool
	// Disturbs is whether a move from here can change anything but the mover's own state.
	Disturbs bool
	// Held has the locks, each named by its variable, of any thread that stands here. No two threads hold the same.
	Held []template.Var
	// Place is the number by which a BDD says that a thread stands here.
	Place Place

	// needed is whether a thread here can still affect the verdict.
	needed bool
	// head is whether the statement is the first of a branch of an either.
	head bool
	// dropped is whether no edge leads here any more.
	dropped bool
	// ways, unless nil, has the edges by which a trace passes. If there are two, test chooses: it was sliced away.
	ways []Edge
	test *template.Expr
}

// Edge leads to the next point that does something.
type Edge struct {
	// Successor indexes the statement's Next.
	Successor int
	// When is the value that the point's condition must be able to have.
	When bool
	To   PointID
	// via is the statement's direct successor, from which idle points lead on to To.
	via PointID
}

// Place numbers the points at which threads stand between moves.
type Place uint32

// The places that are no point.
const (
	Absent Place = iota
	Stopped
	firstPlace
)

// Model is a reduced template.
type Model struct {
	*template.Template
	// Checks is safety, deadlock or both. Without safety, Invariants is empty.
	Checks report.Checks
	// Watched is whether the verdict can depend on where other threads stand: the program has processes, counts or
	// invariants, or deadlock is checked. If not, an await is an assumption and an either is a goto.
	Watched bool
	// Points includes some that no edge leads to any more, which are only for traces.
	Points []Point
	// Starts is indexed by role. Start is the first, and the only one in a file without processes.
	Starts []Edge
	Start  Edge
	// Stops lists the points outside atomic sections at which a thread can stand between moves.
	Stops     []PointID
	PlaceBits int
	// Order has the variables that matter, in a good order for BDDs.
	Order []template.Var
	// Broadcast has the locals that a broadcast assigns.
	Broadcast []template.Var
	// Scratch has shared variables whose initial values do not matter, and to which moves leave any value.
	Scratch []template.Var
	// Monotone is whether the model is not watched and no condition mentions passive threads,
	// so that an idle thread never disables a step.
	Monotone bool
	// Reduction is the level at which the model was built.
	Reduction Reduction

	none *bitset.BitSet
	// observed indexes the regions that counts ask about, and counts is whether there is any count.
	observed []template.Value
	counts   bool
	// zones is indexed by statement.
	zones []zone
}

// New reduces a template, for a check of safety.
func New(t *template.Template, reduction Reduction) *Model {
	return NewFor(t, report.CheckSafety, reduction)
}

// NewFor reduces a template, for a check of safety, deadlock or both.
func NewFor(t *template.Template, checks report.Checks, reduction Reduction) *Model {
	if !checks.Has(report.CheckSafety) {
		unchecked := *t
		unchecked.Invariants, t = nil, &unchecked
	}
	if t.Net != nil { // each of its steps tests and sets the one shared variable, so there is nothing to merge
		reduction = min(reduction, Sliced)
	}
	m := &Model{Template: t, Checks: checks, Reduction: reduction, none: &bitset.BitSet{}}
	m.findObservers()
	m.unfold()
	switch reduction {
	case Unreduced:
		m.keepEverything()
		m.keepStepsApart()
	case Sliced:
		m.slice()
		m.keepStepsApart()
	case Merged:
		m.merge()
	}
	m.orderVariables()
	return m
}

func (m *Model) merge() {
	m.prune()
	s := m.foldAndFindLocks(m.findSharing(nil, nil))
	if s.locking != nil {
		if s.foldExclusions() {
			m.prune()
			s = m.foldAndFindLocks(m.findSharing(nil, nil))
		}
		s = m.foldAndFindLocks(s) // what a lock guards keeps its value from step to step
	}
	s.joinSteps()
	m.findMoves()
	s.forgetScratch()
	for id, l := range s.locking {
		m.Points[id].Held = l.held
	}
}

func (m *Model) prune() {
	m.tidy()
	m.slice()
	m.tidy()
}

// foldAndFindLocks looks for the locks afresh, because folding may take away steps on which the old ones rested.
func (m *Model) foldAndFindLocks(s *sharing) *sharing {
	constants := s.findConstants()
	if constants.rewrite() {
		m.prune()
	} else if s.locking != nil {
		return s
	}
	return m.findLocks(constants.known)
}

// LiveAt returns the locals that matter at a point, or at Ended.
func (m *Model) LiveAt(id PointID) *bitset.BitSet {
	if id == Ended {
		return m.none
	}
	return m.Points[id].Live
}

// Spawns reports whether the point starts a thread.
func (p *Point) Spawns() bool { return p.Stmt.Kind == template.Spawn }

// Asserts reports whether the point is an assertion.
func (p *Point) Asserts() bool { return p.Stmt.Kind == template.Assert }

// CanFail reports whether the point is an assertion or has faults.
func (p *Point) CanFail() bool { return p.Asserts() || len(p.Stmt.Faults) > 0 }

// Chooses reports whether the point is an either, whose edges are no step of the program.
func (p *Point) Chooses() bool { return p.Stmt.Kind == template.Either }

// PassiveCond reports whether the point's condition mentions passive threads.
func (p *Point) PassiveCond() bool { return p.Cond != nil && p.Stmt.PassiveCond }

// TouchesPassive reports whether the step reads or writes passive threads.
func (p *Point) TouchesPassive() bool {
	for _, a := range p.Assignments {
		if a.Target.Passive {
			return true
		}
	}
	return p.PassiveCond()
}

// Assigns reports whether the point assigns to the copy of a variable that ref names.
func (p *Point) Assigns(ref template.Ref) bool {
	ref.Primed = false
	for _, a := range p.Assignments {
		if a.Target == ref {
			return true
		}
	}
	return false
}

// Expressions calls visit for each expression that the step evaluates.
func (p *Point) Expressions(visit func(*template.Expr)) {
	for _, a := range p.Assignments {
		visit(a.Value)
	}
	if p.Asserts() {
		visit(p.Stmt.Cond)
	} else if p.Cond != nil {
		visit(p.Cond)
	}
	for _, fault := range p.Stmt.Faults {
		visit(fault.When)
	}
	if p.Stmt.Passable != nil {
		visit(p.Stmt.Passable)
	}
}
