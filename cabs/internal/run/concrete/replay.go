package concrete

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Move is one node that a thread runs. Main is thread 0, and the others are
// numbered as they are spawned; in a replicated program all are there at once.
type Move struct {
	Thread int
	Node   *ir.Node
	Inputs Inputs
	// Pauses says that the thread only comes to the node, which makes an access, and lets the others run.
	Pauses bool
}

// Trace is a failure, in the terms of the C source.
type Trace struct {
	Threads   int        // those started up to the last one that moves, main not counted
	Message   string     // of the assertion that fails
	Steps     []Step     // the last is that assertion
	Purpose   ir.Purpose // and why it is there
	Violation ir.Violation
	// One of these is there if it is the violation.
	Race     *Race
	Deadlock Deadlock
}

// Step is a statement, or the part of it that a thread runs without interruption.
type Step struct {
	Thread  int
	Place   ir.Place
	Inputs  []Binding // arbitrary values, under the call or accident that gave them
	Reads   []Binding
	Changes []Binding
	Last    int    // the index in the schedule of its last move
	Started int    // the thread that the step starts, or 0
	Remark  string // that something spurious happens in it, or what it stands for
	Rounds  int    // of a loop, if it stands for those; Changes then has the scalars' last values
}

// Binding is a value, printed as its type suggests.
type Binding struct {
	Name, Value string
	Shared      bool
}

// Replay runs a schedule, whose last move must fail an assertion, pause in a race or claim a deadlock. Moves of
// Branch and End nodes may be left out. An error says why the schedule is impossible.
// It also fails when the context ends.
func Replay(ctx context.Context, p *ir.Program, schedule []Move) (*Trace, error) {
	deadlocks := claimsDeadlock(schedule)
	p, schedule = asWritten(p, schedule)
	last := 0
	for _, move := range schedule {
		last = max(last, move.Thread)
	}
	r := replay{machine: newMachine(p), trace: &Trace{Threads: last}, lastThread: last, conditions: conditions{}}
	r.state = r.initial(1)
	if p.Replicated {
		r.state, r.trace.Threads = r.initial(last+1), last+1
	}
	skips := findSkips(schedule)
	for i := 0; i < len(schedule); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s, found := skips[i]; found {
			if err := r.skim(ctx, schedule[:s.end], i, s.rounds); err != nil {
				return nil, err
			}
			i = s.end
		}
		move := schedule[i]
		if move.Node == nil {
			continue // it stood for code that cannot matter
		}
		r.index = i
		play := r.play
		if move.Pauses {
			play = r.pause
		}
		failed, err := play(move)
		switch {
		case err != nil:
			return nil, impossible(i, move, err)
		case failed:
			return r.trace, nil
		}
	}
	if deadlocks {
		return r.confirmDeadlock()
	}
	return nil, errors.New("no assertion fails")
}

var (
	errElsewhere = errors.New("the thread is elsewhere")
	errBlocked   = errors.New("the condition is false")
)

func impossible(index int, move Move, why error) error {
	return fmt.Errorf("move %d, of thread %d at %v: %w", index, move.Thread, move.Node.Place, why)
}

// asWritten restates a schedule on the program that all others were made from, which has no ghosts for races.
func asWritten(p *ir.Program, schedule []Move) (*ir.Program, []Move) {
	schedule = slices.Clone(schedule)
	for i, move := range schedule {
		switch n := move.Node; {
		case n == nil:
		case n.Pauses, n.Violation == ir.Race && i == len(schedule)-1:
			schedule[i].Pauses = true
		case n.Violation == ir.Race:
			schedule[i].Node = nil
		}
	}
	for ; p.Source != nil; p = p.Source {
		for i, move := range schedule {
			if move.Node != nil {
				schedule[i].Node = move.Node.Source
			}
		}
	}
	return p, schedule
}

type replay struct {
	machine
	state      state
	trace      *Trace
	lastThread int
	conditions conditions
	history    history
	index      int               // of the move at hand
	inStep     map[*ir.Node]bool // the nodes of the trace's last step
	paused     *pause
}

// approach takes a thread to the node of its move.
func (r *replay) approach(move Move) error {
	switch id := move.Thread; {
	case id < 0 || id >= len(r.state.threads) || !r.state.mayRun(id) || r.paused != nil && r.paused.Thread == id:
		return errors.New("the thread cannot run")
	case !leadsTo(r.state.threads[id].at, move.Node, map[*ir.Node]bool{}):
		return errElsewhere
	}
	r.state = r.state.moved(move.Thread, move.Node)
	return nil
}

func (r *replay) play(move Move) (failed bool, err error) {
	if err := r.approach(move); err != nil {
		return false, err
	}
	id, n := move.Thread, move.Node
	holds := r.holds(r.state, id, move.Inputs)
	if !holds && n.Kind != ir.Assert {
		return false, errBlocked
	}
	before := r.state
	if n.Kind != ir.Branch {
		r.state = r.run(before, id, move.Inputs, len(before.threads) <= r.lastThread) // later threads never move
	}
	if n.Kind == ir.Step || n.Kind == ir.Assert || n.Kind == ir.Spawn {
		r.record(before, move)
	}
	if !holds {
		r.trace.Message, r.trace.Purpose, r.trace.Violation = n.Message, n.Purpose, n.Violation
	}
	return !holds, nil
}

// leadsTo reports whether only Branch nodes lie between two nodes.
func leadsTo(from, to *ir.Node, seen map[*ir.Node]bool) bool {
	if from == to || from.Kind != ir.Branch || seen[from] {
		return from == to
	}
	seen[from] = true
	return slices.ContainsFunc(from.Next, func(n *ir.Node) bool { return leadsTo(n, to, seen) })
}

// stepFor returns the step that a move continues or begins.
func (r *replay) stepFor(move Move) *Step {
	steps := r.trace.Steps
	if n := len(steps); n == 0 || steps[n-1].Rounds > 0 || steps[n-1].Thread != move.Thread || steps[n-1].Place != move.Node.Place || r.inStep[move.Node] {
		r.trace.Steps = append(r.trace.Steps, Step{Thread: move.Thread, Place: move.Node.Place})
		r.inStep = map[*ir.Node]bool{}
	}
	r.inStep[move.Node] = true
	return &r.trace.Steps[len(r.trace.Steps)-1]
}

func (r *replay) record(before state, move Move) {
	r.observe(before, move)
	if move.Node.Does(ir.Waits) || move.Node.Does(ir.Arrives) || move.Node.Does(ir.Ends) {
		return
	}
	step := r.stepFor(move)
	step.Last = r.index
	eval := func(t *term.Term) term.Value { return r.eval(before, move.Thread, move.Inputs, t) }
	if child := len(before.threads); move.Node.Kind == ir.Spawn && child <= r.lastThread {
		step.Started = child
	}
	step.Remark = cmp.Or(r.remark(before, move), step.Remark)
	term.Walk(func(t *term.Term) bool { return r.noteRead(step, t, eval) }, r.taken((&ir.Node{Cond: move.Node.Cond, Assigns: move.Node.Assigns}).Terms(), eval)...)
	for _, a := range move.Node.Assigns {
		if v := r.Var(a.Var); v.Label != "" {
			for _, b := range r.changes(v, r.taken([]*term.Term{a.Value}, eval)[0], eval) {
				step.Changes = append(slices.DeleteFunc(step.Changes, named(b.Name)), b)
			}
		}
	}
}

func (r *replay) remark(before state, move Move) string {
	e := move.Node.Event
	if e == nil || e.Kind >= ir.Waits || e.Primitive == ir.Barrier {
		return ""
	}
	return r.conditions.remark(move.Thread, e.Kind, r.eval(before, move.Thread, move.Inputs, e.Subject).Bits)
}

func named(name string) func(Binding) bool { return func(b Binding) bool { return b.Name == name } }

// taken replaces each case split at the top of some terms by the case that applies.
func (r *replay) taken(terms []*term.Term, eval func(*term.Term) term.Value) []*term.Term {
	for i := range terms {
		for terms[i].Op() == term.OpIte && (!terms[i].Arg(1).IsConst() || !terms[i].Arg(2).IsConst()) {
			terms[i] = terms[i].Arg(2 - int(eval(terms[i].Arg(0)).Bits))
		}
	}
	return terms
}

func (r *replay) noteRead(step *Step, t *term.Term, eval func(*term.Term) term.Value) bool {
	variable := t
	if t.Op() == term.OpSelect {
		variable = t.Arg(0)
	}
	v := r.Var(variable)
	if v == nil || v.Label == "" || t.Sort().Array {
		return true
	}
	b := r.bind(v, v.Label, eval(t).Bits)
	if variable != t {
		b.Name = v.ElementName(eval(t.Arg(1)).Bits)
	}
	if v.Class == ir.Input {
		step.Inputs = append(step.Inputs, b)
	} else if !slices.ContainsFunc(step.Reads, named(b.Name)) && !slices.ContainsFunc(step.Changes, named(b.Name)) {
		step.Reads = append(step.Reads, b)
	}
	return true
}

func (r *replay) changes(v *ir.Var, value *term.Term, eval func(*term.Term) term.Value) []Binding {
	switch {
	case value == v.Term:
		return nil
	case !value.Sort().Array:
		return []Binding{r.bind(v, v.Label, eval(value).Bits)}
	case value.Op() == term.OpStore:
		return []Binding{r.bind(v, v.ElementName(eval(value.Arg(1)).Bits), eval(value.Arg(2)).Bits)}
	}
	var all []Binding
	array := eval(value)
	for _, i := range slices.Sorted(maps.Keys(array.Cells)) {
		all = append(all, r.bind(v, v.ElementName(i), array.Cells[i]))
	}
	return all
}

func (r *replay) bind(v *ir.Var, name string, bits uint64) Binding {
	return Binding{name, r.show(v, bits), v.Class == ir.Shared}
}

func (r *replay) show(v *ir.Var, bits uint64) string {
	if v.Term.Signed() {
		return strconv.FormatInt(term.ToSigned(bits, v.Term.Width()), 10)
	}
	if name, ok := r.NameAddress(bits); ok {
		return name
	}
	return strconv.FormatUint(bits, 10)
}
