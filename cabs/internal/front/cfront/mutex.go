package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The cell of a plain mutex is its lock. If the analysis of pointers finds that a kind may be stored in a cell, the cell
// holds only that, and the lock lies beside it. So copies keep their kind, and every lock is a variable that is 0 when free.

// The kinds of mutex, as glibc numbers them. An adaptive one behaves as a normal one.
const (
	normalMutex = iota
	recursiveMutex
	errorCheckingMutex
	adaptiveMutex
)

var (
	asHeld = aspect{name: "held"}
	// asDepth counts how often the thread has locked a mutex that knows its owner.
	asDepth = aspect{name: "depth", own: true}
)

type mutex struct {
	lock
	kind *term.Term // nil for a plain one
}

func (m mutex) depth() latch             { return latch{m.object, asDepth} }
func (m mutex) is(kind int64) *term.Term { return term.Eq(m.kind, lockState(kind)) }
func (m mutex) knowsOwner() *term.Term {
	return term.Or(m.is(recursiveMutex), m.is(errorCheckingMutex))
}

// mutexKind is a value to store in a mutex or in its attributes.
func mutexKind(bits *term.Term) value {
	if bits == lockState(normalMutex) {
		return integer(normalMutex)
	}
	return value{typ: ctype.Int, bits: bits, targets: alias.From(alias.MutexKind)}
}

// mayHaveKind makes all the cells that a place may be agree on the answer.
func (l *lowerer) mayHaveKind(p lvalue) bool {
	may := slices.ContainsFunc(l.cases(p).Cases, func(c alias.Case) bool { return c.Cell.Holds().Has(alias.MutexKind) })
	if may {
		l.allowKind(p)
	}
	return may
}

func (l *lowerer) allowKind(p lvalue) {
	for _, c := range l.cases(p).Cases {
		l.memory.Record(c.Cell, alias.From(alias.MutexKind))
	}
}

func (l *lowerer) mutexAt(c call, argument int) mutex {
	m := mutex{lock: l.lockAt(c, argument, ir.Mutex)}
	if l.mayHaveKind(m.object) {
		m.kind, m.aspect = l.get(m.latch), asHeld
	}
	return m
}

func (l *lowerer) mutexCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_mutex_lock", "pthread_mutex_trylock", "pthread_mutex_timedlock":
		return l.lockMutex(c, l.mutexAt(c, 0), patienceOf(name)), true
	case "pthread_mutex_unlock":
		m := l.mutexAt(c, 0)
		return l.asOwner(m, func() value { l.unlockMutex(m); return integer(0) }), true
	case "pthread_mutex_init":
		l.initMutex(l.lockOf(c, 0), l.kindFrom(c))
	case "pthread_mutex_destroy":
		if c.used {
			return choose(term.NonZero(l.get(l.mutexAt(c, 0).latch)), errBusy, 0), true
		}
		l.touch(l.lockOf(c, 0))
	case "pthread_spin_lock", "pthread_spin_trylock":
		return l.acquire(c, l.lockAt(c, 0, ir.SpinLock), exclusive(locked), patienceOf(name)), true
	case "pthread_spin_unlock":
		l.release(l.lockAt(c, 0, ir.SpinLock))
	case "pthread_spin_init":
		l.store(l.lockOf(c, 0), integer(0))
	case "pthread_spin_destroy":
		l.touch(l.lockOf(c, 0))
	default:
		return value{}, false
	}
	return integer(0), true
}

// kindFrom reads the attributes that pthread_mutex_init is given.
func (l *lowerer) kindFrom(c call) value {
	if len(c.args) < 2 || l.truth(c.args[1]) == term.False || !l.mayHaveKind(l.lockOf(c, 1)) {
		return integer(normalMutex)
	}
	kind := l.blank(ctype.Int)
	l.ifElse(l.truth(c.args[1]), func() { l.fill(&kind, l.load(l.lockOf(c, 1))) }, func() { l.fill(&kind, integer(normalMutex)) })
	return kind
}

func (l *lowerer) initMutex(object lvalue, kind value) {
	l.store(object, kind)
	if l.mayHaveKind(object) {
		l.freeBeside(object)
	}
}

func (l *lowerer) freeBeside(object lvalue) {
	l.set(latch{object, asHeld}, lockState(0))
	l.set(latch{object, asDepth}, lockState(0))
}

func (l *lowerer) lockMutex(c call, m mutex, p patience) value {
	if m.kind == nil {
		return l.acquire(c, m.lock, exclusive(locked), p)
	}
	code, depth := l.blank(ctype.Int), l.peek(m.depth())
	again := int64(errDeadlock)
	if p == notAtAll {
		again = errBusy
	}
	l.ifElse(term.NonZero(depth), func() {
		l.fill(&code, choose(m.is(recursiveMutex), 0, again))
		l.set(m.depth(), term.Ite(m.is(recursiveMutex), term.Add(depth, lockState(1)), depth))
	}, func() {
		l.fill(&code, l.acquire(c, m.lock, exclusive(locked), p))
		l.set(m.depth(), term.FromBool(term.And(m.knowsOwner(), term.Not(l.truth(code))), opaqueWidth))
	})
	return code
}

// asOwner lowers a call that fails if the mutex knows that the thread does not hold it.
func (l *lowerer) asOwner(m mutex, lower func() value) value {
	if m.kind == nil {
		return lower()
	}
	return l.failWith(errNotOwner, term.And(m.knowsOwner(), term.Not(term.NonZero(l.peek(m.depth())))), lower)
}

func (l *lowerer) unlockMutex(m mutex) {
	if m.kind == nil {
		l.release(m.lock)
		return
	}
	depth := l.peek(m.depth())
	l.ifElse(term.Ult(lockState(1), depth), func() { l.set(m.depth(), term.Sub(depth, lockState(1))) }, func() {
		l.set(m.depth(), lockState(0))
		l.release(m.lock)
	})
}

// kindEntry stands for one of glibc's initialisers that give a mutex its kind.
func (l *lowerer) kindEntry(p lvalue, init *ctree.Initialiser) entry {
	kind := l.initialKind(p, init)
	if kind == nil {
		l.refuse("a lock with an initialiser of this kind is not supported")
	}
	p.typ, p.lock = ctype.Int, true
	l.allowKind(p)
	if !l.pure {
		l.freeBeside(p)
	}
	return entry{p, kind}
}

func (l *lowerer) initialKind(p lvalue, init *ctree.Initialiser) *ctree.Expr {
	size, kindOffset := int64(40), int64(16)
	if l.unit.Long.Width == intWidth {
		size, kindOffset = 24, 12
	}
	if p.typ.Size() != size {
		return nil
	}
	e, offset := onlyNonZero(p.typ, init)
	if e == nil || offset != kindOffset || e.Type.Width != opaqueWidth {
		return nil
	}
	if kind, known := e.Evaluate(); !known || kind > adaptiveMutex {
		return nil
	}
	return e
}

// onlyNonZero returns the one value of an initialiser that is not zero, and its offset, or else nil.
func onlyNonZero(t *ctype.Type, init *ctree.Initialiser) (only *ctree.Expr, offset int64) {
	for init.Value == nil {
		var found *ctree.Initialiser
		var index int64
		for i, part := range init.InOrder() {
			if part.IsZero() {
				continue
			}
			if found != nil {
				return nil, 0
			}
			found, index = part, i
		}
		switch {
		case found == nil:
			return nil, 0
		case t.Kind == ctype.Array:
			t, offset = t.Elem, offset+index*t.Elem.Size()
		default:
			t, offset = t.Record.Fields[index].Type, offset+t.Record.Fields[index].Offset
		}
		init = found
	}
	return init.Value, offset
}
