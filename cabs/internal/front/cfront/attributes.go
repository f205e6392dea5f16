package cfront

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// attributeName is that of a setter, split around its _set.
type attributeName struct{ object, field string }

// attribute is a field of an object of attributes, which takes the numbers from 0 to highest.
// One that changes no behaviour is stored only if the program reads it back.
type attribute struct {
	highest int64
	// unmodelled names what the highest value asks for, if that is refused.
	unmodelled string
}

var (
	detachState = attributeName{"pthread_attr", "detachstate"}
	policy      = attributeName{"pthread_attr", "schedpolicy"}
	priority    = attributeName{"pthread_attr", "schedparam"}
	scope       = attributeName{"pthread_attr", "scope"}
	stackSize   = attributeName{"pthread_attr", "stacksize"}
	guardSize   = attributeName{"pthread_attr", "guardsize"}
	mutexType   = attributeName{"pthread_mutexattr", "type"}
)

var attributes = map[attributeName]attribute{
	detachState: {highest: 1}, policy: {highest: 2}, priority: {highest: 99}, scope: {}, stackSize: {}, guardSize: {},
	{"pthread_attr", "inheritsched"}: {highest: 1},

	mutexType:                         {highest: adaptiveMutex},
	{"pthread_mutexattr", "pshared"}:  {highest: 1},
	{"pthread_mutexattr", "protocol"}: {highest: 2, unmodelled: "a mutex with a priority ceiling"},
	{"pthread_mutexattr", "robust"}:   {highest: 1, unmodelled: "a robust mutex"},

	{"pthread_condattr", "pshared"}:    {highest: 1},
	{"pthread_condattr", "clock"}:      {highest: 1},
	{"pthread_rwlockattr", "pshared"}:  {highest: 1},
	{"pthread_rwlockattr", "kind_np"}:  {highest: 2, unmodelled: "a read-write lock that prefers writers"},
	{"pthread_barrierattr", "pshared"}: {highest: 1},
}

const (
	leastStack = 16384
	pageSize   = 4096
)

func (a attributeName) isSize() bool { return a == stackSize || a == guardSize }

// within returns where an attribute is kept. Those that change behaviour are in the object's own cell.
func (a attributeName) within(object lvalue) latch {
	if a == detachState || a == mutexType {
		return latch{object: object}
	}
	return latch{object, aspect{name: a.field}}
}

func (l *lowerer) attributeCall(c call, name string) (value, bool) {
	kind, verb, _ := strings.Cut(name, "attr_")
	kind += "attr"
	if _, known := attributes[attributeName{kind, "pshared"}]; !known && kind != "pthread_attr" {
		return value{}, false
	}
	a := attributeName{kind, verb[min(len(verb), len("get")):]}
	_, known := attributes[a]
	switch {
	case verb == "init":
		l.initAttributes(kind, l.lockOf(c, 0))
	case verb == "destroy":
	case known && strings.HasPrefix(verb, "set"):
		return l.setAttribute(c, a), true
	case known && strings.HasPrefix(verb, "get"):
		l.inspect(a)
		v := value{typ: ctype.Int, bits: l.get(a.within(l.lockOf(c, 0)))}
		if a.isSize() {
			v = l.convert(value{typ: ctype.UInt, bits: v.bits}, l.unit.SizeT)
		}
		l.store(l.pointee(c, 1, v.typ), v)
	default:
		return value{}, false
	}
	return integer(0), true
}

func (l *lowerer) inspect(a attributeName) {
	if !slices.Contains(l.inspected, a) {
		l.inspected, l.stale = append(l.inspected, a), true
	}
}

func (l *lowerer) initAttributes(kind string, object lvalue) {
	if kind == detachState.object && l.tracksDetached() {
		l.inspect(detachState)
	}
	for _, a := range l.inspected {
		if a.object != kind {
			continue
		}
		initial := lockState(0)
		switch a {
		case guardSize:
			initial = lockState(pageSize)
		case stackSize: // it depends on the process's limits
			initial = l.arbitrary(ctype.UInt, "").bits
			l.assume(term.Ule(lockState(leastStack), initial))
		}
		l.set(a.within(object), initial)
	}
}

func (l *lowerer) setAttribute(c call, a attributeName) value {
	v, invalid := l.newAttribute(c, a)
	if what := attributes[a].unmodelled; what != "" {
		l.guard(term.Ne(v.bits, lockState(attributes[a].highest)), what+" is not supported")
	}
	switch {
	case a == detachState && v.bits != lockState(0):
		l.uses(&l.detaches)
	case a == mutexType && v.bits != lockState(normalMutex):
		l.inspect(a)
		v = mutexKind(v.bits)
	}
	if slices.Contains(l.inspected, a) {
		l.ifElse(invalid, nothing, func() {
			if at := a.within(l.lockOf(c, 0)); at.aspect.name == "" {
				l.store(at.object, v)
			} else {
				l.set(at, v.bits)
			}
		})
	}
	code := choose(invalid, errInvalid, 0)
	if a == scope { // Linux has no scope of the process
		code.bits = term.Ite(term.Eq(v.bits, lockState(1)), integer(errNotSupported).bits, code.bits)
	}
	return code
}

// newAttribute returns the value that a setter is given, and the condition that glibc rejects it.
func (l *lowerer) newAttribute(c call, a attributeName) (v value, invalid *term.Term) {
	switch {
	case a.isSize():
		size := l.argumentAs(c, 1, l.unit.SizeT)
		v = value{typ: ctype.Int, bits: term.Resize(size.bits, opaqueWidth, false)}
		if slices.Contains(l.inspected, a) {
			l.guard(term.Eq(term.Resize(v.bits, size.bits.Width(), false), size.bits), "a size of 4 GiB or more is not supported here")
		}
		return v, term.And(term.Truth(a == stackSize), term.Ult(size.bits, constant(size.typ, leastStack).bits))
	case a == priority: // only the real-time policies have any, and they start at 1
		l.inspect(policy)
		v = l.hold(l.load(l.pointee(c, 1, ctype.Int)))
		realTime := term.NonZero(l.get(policy.within(l.lockOf(c, 0))))
		invalid = term.Or(term.And(realTime, term.Not(l.truth(v))), term.And(term.Not(realTime), l.truth(v)))
	default:
		v, invalid = l.argumentAs(c, 1, ctype.Int), term.False
	}
	return v, term.Or(invalid, term.Ult(lockState(attributes[a].highest), v.bits))
}

// schedulingCall models what only narrows the schedules, or matters to cancellation, which is refused.
func (l *lowerer) schedulingCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_setschedparam", "pthread_setschedprio", "pthread_setaffinity_np", "pthread_attr_setaffinity_np", "pthread_setname_np":
		code := l.arbitrary(ctype.Int, name+"()") // the system decides
		l.assume(term.Sle(integer(0).bits, code.bits))
		return code, true
	case "pthread_setconcurrency":
		return choose(term.Slt(l.argumentAs(c, 0, ctype.Int).bits, integer(0).bits), errInvalid, 0), true
	case "pthread_setcancelstate", "pthread_setcanceltype":
		setting := l.hidden("$"+name, alias.ThreadLocal, term.Bits(intWidth)).Var.Term
		wanted := l.hold(l.argumentAs(c, 0, ctype.Int)).bits
		return l.failWith(errInvalid, term.Ult(lockState(1), wanted), func() value {
			if asked := l.truth(l.argument(c, 1)); asked != term.False {
				l.ifElse(asked, func() { l.store(l.pointee(c, 1, ctype.Int), value{typ: ctype.Int, bits: setting}) }, nothing)
			}
			l.assign(setting, wanted)
			return integer(0)
		}), true
	case "pthread_testcancel", "thrd_sleep":
		return integer(0), true
	}
	return value{}, false
}
