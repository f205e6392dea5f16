package concrete

import (
	"errors"
	"fmt"
	"strings"

	"bboom/cabs/internal/program/ir"
)

// Deadlock has a wait for each thread that has not ended. They are also the last steps of its trace.
type Deadlock []Wait

// Wait is where a thread stands for good, and why.
type Wait struct {
	Thread    int
	Place     ir.Place
	Primitive ir.Primitive
	Object    string   // its name, with its indices; empty for a thread
	Holders   []Holder // of a lock, or the thread that is joined
}

// Holder is a thread that another waits for.
type Holder struct {
	Thread int
	Since  ir.Place // where it took the lock
	Ended  bool
}

func claimsDeadlock(schedule []Move) bool {
	n := len(schedule)
	return n > 0 && schedule[n-1].Node != nil && schedule[n-1].Node.Violation == ir.Deadlock
}

// confirmDeadlock is the plain definition: some thread has not ended, and every such thread waits.
func (r *replay) confirmDeadlock() (*Trace, error) {
	t := r.trace
	for id := range r.state.threads {
		if r.hasEnded(id) || r.Replicated && r.history.latest[id] == nil {
			continue
		}
		wait, err := r.waitOf(id)
		if err != nil {
			return nil, fmt.Errorf("there is no deadlock: thread %d %w", id, err)
		}
		t.Deadlock = append(t.Deadlock, wait)
	}
	if t.Deadlock == nil || r.state.owner != nobody {
		return nil, errors.New("there is no deadlock: no thread waits")
	}
	var phrases []string
	for _, w := range t.Deadlock {
		t.Steps = append(t.Steps, Step{Thread: w.Thread, Place: w.Place, Last: r.index, Remark: w.phrase(r.threadName)})
		phrases = append(phrases, r.threadName(w.Thread)+" "+w.phrase(r.threadName))
	}
	if more := len(phrases) - namedWaits; more > 1 {
		phrases = append(phrases[:namedWaits], fmt.Sprintf("%d more threads wait", more))
	}
	t.Message, t.Purpose, t.Violation = "deadlock: "+strings.Join(phrases, "; "), ir.Checks, ir.Deadlock
	return t, nil
}

// namedWaits is how many a trace's message tells of.
const namedWaits = 4

func (r *replay) hasEnded(id int) bool {
	latest := r.history.latest[id]
	return latest != nil && latest.Does(ir.Ends)
}

func (r *replay) waitOf(id int) (Wait, error) {
	n := r.history.latest[id]
	if n == nil || !n.MayWait() || r.eval(r.state, id, nil, n.Event.Blocked).Bits == 0 {
		return Wait{}, errors.New("can go on")
	}
	on, object := r.subjectOf(r.state, id, n.Event)
	wait := Wait{Thread: id, Place: n.Place, Primitive: n.Event.Primitive}
	switch {
	case n.Does(ir.Sleeps) && !r.history.mayStillSleep(on):
		return Wait{}, errors.New("has been woken")
	case wait.Primitive == ir.Thread:
		for other := range r.state.threads {
			if r.eval(r.state, other, nil, n.Event.Self).Bits == on.index {
				wait.Holders = append(wait.Holders, Holder{Thread: other})
			}
		}
		if wait.Holders == nil {
			return Wait{}, errors.New("joins a thread that does not run")
		}
		return wait, nil
	case wait.Primitive.IsLock():
		for _, h := range r.history.holders[on] {
			wait.Holders = append(wait.Holders, Holder{h.Thread, h.Since, r.hasEnded(h.Thread)})
		}
	case r.history.kept:
		return Wait{}, errors.New("may wait for a thread that does not run")
	}
	wait.Object = object.Term.Name()
	if object.Label != "" {
		wait.Object = object.ElementName(on.index)
	}
	return wait, nil
}

func (r *replay) threadName(id int) string {
	if id == 0 && !r.Replicated {
		return "main"
	}
	return fmt.Sprint("thread ", id)
}

func (w Wait) phrase(name func(thread int) string) string {
	var holders []string
	for _, h := range w.Holders {
		who := name(h.Thread)
		if h.Thread == w.Thread {
			who = "itself"
		}
		holder := fmt.Sprintf("%s since line %d", who, h.Since.Line)
		if h.Ended {
			holder += ", which has ended"
		}
		holders = append(holders, holder)
	}
	switch what := fmt.Sprintf("%s %s", w.Primitive, w.Object); {
	case w.Primitive == ir.Thread:
		return fmt.Sprintf("waits for %s to end", name(w.Holders[0].Thread))
	case w.Primitive == ir.Barrier:
		return "waits at " + what
	case !w.Primitive.IsLock():
		return "waits on " + what
	case holders == nil:
		return fmt.Sprintf("waits for %s, which is locked, though no thread holds it", what)
	default:
		return fmt.Sprintf("waits for %s, held by %s", what, strings.Join(holders, " and by "))
	}
}
