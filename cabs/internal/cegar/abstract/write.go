package abstract

import (
	"slices"
	"strings"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// statement is one line of the Boolean program.
type statement struct {
	code    string
	targets []*label   // of a goto or a start_thread
	edge    *flow.Edge // if running the statement is taking this edge
	place   ir.Place
}

// label is the index of a statement.
type label struct{ index int }

// passedVariable holds the value of a guard in the encoding of testThenAssume.
const passedVariable = "passed"

// writer lays the graph out as statements.
type writer struct {
	*Abstractor
	statements []statement
	labels     []label // by location
	placed     []bool  // by location
	pending    []*flow.Location
	usesPassed bool
	solitude
}

// Abstract returns the Boolean program for the predicates and lemmas so far.
// It returns nil if the solver stops meanwhile.
func (a *Abstractor) Abstract() *Program {
	locations := len(a.graph.Locations)
	w := writer{Abstractor: a, labels: make([]label, locations), placed: make([]bool, locations)}
	w.findSolitude()
	for w.pending = append(w.pending, a.graph.Entry); len(w.pending) > 0; {
		next := w.pending[0]
		w.pending = w.pending[1:]
		for next != nil && !w.placed[next.ID] {
			next = w.location(next)
		}
	}
	if a.solver.Err() != nil {
		return nil
	}
	w.writeGreetings()
	return w.listing()
}

func (w *writer) emit(s statement) { w.statements = append(w.statements, s) }

func (w *writer) jump(to *flow.Location) {
	w.emit(statement{code: "goto", targets: []*label{&w.labels[to.ID]}})
	w.pending = append(w.pending, to)
}

// location writes l and its edges, and returns the location that must follow, if any.
func (w *writer) location(l *flow.Location) *flow.Location {
	w.placed[l.ID], w.labels[l.ID].index = true, len(w.statements)
	out := l.Out
	if w.Textbook { // an assertion reads better in line than as one side of a goto
		out = slices.DeleteFunc(slices.Clone(out), func(e *flow.Edge) bool {
			if e.Fails() {
				w.assertion(e)
			}
			return e.Fails()
		})
	}
	if len(out) == 0 {
		w.stop(l)
	}
	targets := make([]*label, len(out))
	for i := range targets {
		targets[i] = new(label)
	}
	if len(out) > 1 {
		w.emit(statement{code: "goto", targets: targets, place: out[0].Place})
	}
	for i, e := range out {
		targets[i].index = len(w.statements)
		w.edge(e)
		switch {
		case e.Fails():
			w.emit(statement{code: "assume 0"})
		case i == len(out)-1 && !w.placed[e.To.ID]:
			return e.To
		case len(w.statements) == targets[i].index && len(out) > 1:
			targets[i] = &w.labels[e.To.ID]
			w.pending = append(w.pending, e.To)
		default:
			w.jump(e.To)
		}
	}
	return nil
}

func (w *writer) stop(l *flow.Location) {
	if l.Atomic || !w.graph.Spawns() {
		w.emit(statement{code: "assume 0"})
	} else {
		w.emit(statement{code: "end_thread"})
	}
}

func (w *writer) assertion(e *flow.Edge) {
	w.emit(statement{code: "assert " + anyOf(w.abstractEdge(e).blocked), edge: e, place: e.Place})
}

func (w *writer) edge(e *flow.Edge) {
	if w.waitsForAll(e) {
		w.awaitSolitude(e)
	}
	if e.Fails() {
		w.assertion(e)
		return
	}
	if e.To.Atomic && !e.From.Atomic {
		w.emit(statement{code: "atomic_begin", place: e.Place})
	}
	if e.Child != nil {
		w.start(e)
		w.pending = append(w.pending, e.Child)
	} else {
		w.command(e, w.abstractEdge(e))
	}
	if e.From.Atomic && !e.To.Atomic {
		w.emit(statement{code: "atomic_end", place: e.Place})
	}
}

func (w *writer) command(e *flow.Edge, s step) {
	var targets, values []string
	for _, u := range s.updates {
		if target, value := variable(u.target), u.value(); value != target {
			targets, values = append(targets, target), append(values, value)
		}
	}
	if i := slices.IndexFunc(s.forbidden, predicate.Cube.Passive); i >= 0 && len(targets) == 0 {
		// Only an assignment can have a condition on passive threads.
		name := Name(s.forbidden[i][0].Predicate)
		targets, values = []string{name}, []string{name}
	}
	assignment := strings.Join(targets, ", ") + " = " + strings.Join(values, ", ")
	condition := noneOf(slices.Concat(s.blocked, s.forbidden))
	var code string
	switch {
	case w.Textbook && len(e.Guard) == 0 && len(e.Assigns) == 0:
		return
	case len(targets) == 0 && condition == "1" && !w.withinFigure1():
		code = "skip"
	case len(targets) == 0:
		code = "assume " + strings.ReplaceAll(condition, "'", "") // nothing changes, so new values are old ones
	case condition == "1":
		code = assignment
	case w.withinFigure1():
		w.testThenAssume(e, condition, targets, values)
		return
	default:
		code = assignment + " constrain " + condition
	}
	w.emit(statement{code: code, edge: e, place: e.Place})
}

// withinFigure1 reports whether to keep to the paper's own syntax, which has neither skip nor constrain.
func (w *writer) withinFigure1() bool { return w.Textbook && w.graph.Replicated }

// testThenAssume writes a guarded assignment without constrain:
// if the guard fails, the step changes nothing and the thread stops.
func (w *writer) testThenAssume(e *flow.Edge, guard string, targets, values []string) {
	w.usesPassed = true
	for i := range values {
		values[i] = guard + " ? " + values[i] + " : " + targets[i]
	}
	code := passedVariable + ", " + strings.Join(targets, ", ") + " = " + guard + ", " + strings.Join(values, ", ")
	w.emit(statement{code: code, edge: e, place: e.Place})
	w.emit(statement{code: "assume " + passedVariable, place: e.Place})
}
