package abstract

import (
	"slices"

	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// A step that is ir.Node.Alone tests a count of threads, which predicates cannot follow. The Boolean program can
// simply wait until there is no passive thread. It must also know that the bound has kept none from starting:
// each new thread says that it is there, as it can do at once.
const (
	aliveVariable    = "alive"
	startingVariable = "starting"
	missingVariable  = "missing"
)

// solitude is what the writer needs for such steps.
type solitude struct {
	alone     bool
	greetings []greeting
}

// greeting is the first statement of a new thread.
type greeting struct {
	at    *label
	child *flow.Location
}

func isAlone(e *flow.Edge) bool {
	return e.Origin.Runs(func(n *ir.Node) bool { return n.Alone })
}

func (w *writer) findSolitude() {
	edges := w.graph.Edges()
	w.alone = !w.Textbook && w.Mixing == Broadcast && w.graph.Spawns() && slices.ContainsFunc(edges, isAlone) &&
		!slices.ContainsFunc(edges, func(e *flow.Edge) bool { return e.Child != nil && e.From.Atomic })
}

func (w *writer) waitsForAll(e *flow.Edge) bool { return w.alone && isAlone(e) && !e.From.Atomic }

// awaitSolitude may be a statement of its own, since no thread is left to run between it and the next.
func (w *writer) awaitSolitude(e *flow.Edge) {
	code := aliveVariable + " = 1 constrain !" + missingVariable + " & ![" + aliveVariable + "]"
	w.emit(statement{code: code, place: e.Place})
}

func (w *writer) start(e *flow.Edge) {
	first := &w.labels[e.Child.ID]
	if w.alone {
		first = new(label)
		w.greetings = append(w.greetings, greeting{first, e.Child})
		w.emit(statement{code: startingVariable + " = 1"})
	}
	w.emit(statement{code: "start_thread goto", targets: []*label{first}, edge: e, place: e.Place})
	if w.alone {
		w.emit(statement{code: missingVariable + ", " + startingVariable + " = " + missingVariable + " | " + startingVariable + ", 0"})
	}
}

func (w *writer) writeGreetings() {
	for _, g := range w.greetings {
		g.at.index = len(w.statements)
		w.emit(statement{code: startingVariable + " = 0"})
		w.jump(g.child)
	}
}

func (w *writer) declareSolitude(declare func(name, value, comment string), shared bool) {
	switch {
	case !w.alone:
	case shared:
		declare(startingVariable, "0", "a new thread has not run yet")
		declare(missingVariable, "0", "the bound may have kept a thread from starting")
	default:
		declare(aliveVariable, "1", "the thread has not ended")
	}
}
