package ir

import "bboom/cabs/internal/logic/term"

// Event is what a Step means to the thread library, which a trace needs in order to explain itself.
// Its terms speak of the state before the Step, and may read variables that no other term does.
type Event struct {
	Kind EventKind
	// Subject is the address of the library's object, unless the kind says otherwise.
	Subject *term.Term
	Sync
}

// EventKind says what happens to an event's subject.
type EventKind uint8

// The kinds of events. Those from Waits on are there only if deadlocks are checked, but Arrives also if races are.
const (
	// Sleeps joins the threads that wait to be woken. It ends an atomic section, after which the thread may wake at any time.
	Sleeps EventKind = iota
	Wakes
	Signals
	Broadcasts
	FailsToSwap // the subject is the condition that the values were equal
	Waits       // the next thing that the thread does is to wait for some state of the subject
	Acquires
	Releases
	Arrives // at a barrier, whose words here have the number of threads that it is for
	Ends    // the thread is over, and the process goes on; there is no subject
)

// Sync is what an event says to the check for deadlocks. It is zero without that check.
type Sync struct {
	Primitive Primitive
	// Words are the places where the subject's state may lie.
	Words []Word
	// Blocked is the condition under which a thread that Waits cannot go on. Of Sleeps, it is False if there is a deadline.
	Blocked *term.Term
	// Of a wait for a Thread, whose id is the subject: the locals that have a thread's own id, and that of its next child.
	Self, Child *term.Term
}

// Word is a variable, or an element of one, that has the state of a subject if a condition holds.
type Word struct {
	State, When *term.Term
	Index       *term.Term // nil unless State is an array
	// Object is the subject's own variable, which need not be among a program's Vars. It is nil for a thread.
	Object *Var
}

// Candidates returns the words. If there is only one, the pointer is taken to be valid.
func (s Sync) Candidates() []Word {
	if len(s.Words) != 1 {
		return s.Words
	}
	only := s.Words[0]
	only.When = term.True
	return []Word{only}
}

// Class says whether each thread has a subject of its own there.
func (w Word) Class() Class {
	if w.Object == nil {
		return Shared
	}
	return w.Object.Class
}

// Primitive is a kind of thing that a thread can wait for.
type Primitive string

// The primitives, as a trace calls them.
const (
	Mutex     Primitive = "mutex"
	SpinLock  Primitive = "spin lock"
	RWLock    Primitive = "read-write lock"
	Once      Primitive = "once flag"
	Semaphore Primitive = "semaphore"
	Barrier   Primitive = "barrier"
	Condition Primitive = "condition variable"
	Thread    Primitive = "thread"
)

// IsLock reports whether those who wait for the primitive wait for a thread that holds it.
func (p Primitive) IsLock() bool { return p == Mutex || p == SpinLock || p == RWLock || p == Once }

// Terms returns what an event reads.
func (e *Event) Terms() (terms []*term.Term) {
	parts := []*term.Term{e.Subject, e.Blocked, e.Self, e.Child}
	for _, w := range e.Words {
		parts = append(parts, w.State, w.When, w.Index)
	}
	for _, t := range parts {
		if t != nil {
			terms = append(terms, t)
		}
	}
	return terms
}

// Does reports whether a node has an event of a kind.
func (n *Node) Does(kind EventKind) bool { return n.Event != nil && n.Event.Kind == kind }

// Bet marks a ghost Step that leads to a deadlock or to nothing, so that a random run should choose its moment.
type Bet uint8

// The bets.
const (
	NoBet   Bet = iota
	Parks       // a thread that is blocked stays so
	Queues      // a thread that falls asleep wakes only by a signal
	Lingers     // a thread that is queued never gets one
	Keeps       // the bound keeps this thread, and all later ones, from running
)

// MayWait reports whether a thread can be part of a deadlock at a node. None can unless deadlocks are checked.
func (n *Node) MayWait() bool { return n.Event != nil && n.Event.Blocked != nil }
