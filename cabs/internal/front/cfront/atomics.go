package cfront

import (
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

var (
	fetchThenApply = text.Pattern(`^__(?:atomic_fetch|sync_fetch_and)_([a-z]+)$`)
	applyThenFetch = text.Pattern(`^__(?:atomic|sync)_([a-z]+)_(?:and_)?fetch$`)

	atomicOperators = map[string]ctree.Operator{"add": "+", "sub": "-", "and": "&", "nand": "&", "or": "|", "xor": "^"}
)

// atomicCall lowers gcc's builtins, whose arguments the parser has checked and converted.
func (l *lowerer) atomicCall(c call, name string) (value, bool) {
	if c.callee.Linked || !strings.HasPrefix(name, "__atomic_") && !strings.HasPrefix(name, "__sync_") {
		return value{}, false
	}
	l.checkOrders(c, name)
	if m := fetchThenApply().FindStringSubmatch(name); m != nil {
		return l.fetchAndApply(c, m[1], oldResult), true
	}
	if m := applyThenFetch().FindStringSubmatch(name); m != nil {
		return l.fetchAndApply(c, m[1], newResult), true
	}
	if strings.Contains(name, "compare") {
		return l.compareCall(c, name), true
	}
	return l.accessCall(c, name), true
}

func (l *lowerer) checkOrders(c call, name string) {
	const seqCst = 5
	if !strings.HasPrefix(name, "__atomic_") || strings.HasSuffix(name, "lock_free") {
		return
	}
	orders := 1
	if strings.Contains(name, "compare") {
		orders = 2
	}
	for _, order := range c.args[len(c.args)-orders:] {
		if order.bits != integer(seqCst).bits {
			l.warn("order", "a memory order weaker than seq_cst is checked as seq_cst")
		}
	}
}

func (l *lowerer) accessCall(c call, name string) value {
	pointed := func(i int) lvalue { return dereference(c.args[i]) }
	exchange := func(p lvalue, v value) (old value) {
		l.asAtomic(func() { old = l.modify(p, func(value) value { return v }, oldResult) })
		return old
	}
	load := func() (v value) {
		l.asAtomic(func() { l.atomically(func() { v = l.hold(l.load(pointed(0))) }) })
		return v
	}
	deliver := func(p lvalue, v value) { l.atomically(func() { l.store(p, l.convert(v, p.typ)) }) }
	put := func(p lvalue, v value) { l.asAtomic(func() { deliver(p, v) }) }
	switch name {
	case "__atomic_load_n":
		return load()
	case "__atomic_load":
		deliver(pointed(1), load())
	case "__atomic_store_n":
		put(pointed(0), c.args[1])
	case "__atomic_store":
		put(pointed(0), l.load(pointed(1)))
	case "__atomic_exchange_n", "__sync_lock_test_and_set":
		return exchange(pointed(0), c.args[1])
	case "__atomic_exchange":
		deliver(pointed(2), exchange(pointed(0), l.load(pointed(1))))
	case "__atomic_test_and_set":
		return fromCondition(l.truth(exchange(l.flag(c), integer(1))))
	case "__atomic_clear":
		put(l.flag(c), integer(0))
	case "__sync_lock_release":
		put(pointed(0), integer(0))
	case "__atomic_always_lock_free", "__atomic_is_lock_free":
		if size := c.args[0].bits; !size.IsConst() || size.Uint() > 8 || size.Uint()&(size.Uint()-1) != 0 {
			l.refuseAt(c.site.Pos, "%s is supported only for 1, 2, 4 and 8 bytes", name)
		}
		return integer(1)
	}
	return void // the fences
}

// flag returns the one byte that a call points to. gcc's atomic_flag is a struct.
func (l *lowerer) flag(c call) lvalue {
	p := dereference(c.args[0])
	if scalars := l.scalars(p); len(scalars) > 0 && scalars[0].shape().Size == 1 {
		return scalars[0]
	}
	p.typ = ctype.UChar
	return p
}

func (l *lowerer) fetchAndApply(c call, operation string, wanted result) (outcome value) {
	p := dereference(c.args[0])
	if p.typ.IsBool() {
		l.refuseAt(c.site.Pos, "%s is not supported for _Bool", c.name())
	}
	if p.typ.Kind == ctype.Pointer && p.typ.Is(ctype.Atomic) && p.typ.Elem.Size() != 1 {
		l.warn("bytes", "this moves an atomic pointer by bytes, as gcc does; C17 and clang count elements")
	}
	apply := func(old value) value {
		v := l.wrapping(atomicOperators[operation], l.convert(old, c.args[1].typ), c.args[1])
		if operation == "nand" {
			v = l.unary("~", v)
		}
		return v
	}
	l.asAtomic(func() { outcome = l.modify(p, apply, wanted) })
	return outcome
}

func (l *lowerer) compareCall(c call, name string) value {
	p := dereference(c.args[0])
	if strings.HasPrefix(name, "__sync_") {
		old, swapped := l.compareAndSwap(p, c.args[1], c.args[2], term.False)
		if name == "__sync_val_compare_and_swap" {
			return old
		}
		return fromCondition(swapped)
	}
	var swapped *term.Term
	l.indivisible(func() {
		expected, desired := dereference(c.args[1]), c.args[2]
		if name == "__atomic_compare_exchange" {
			desired = l.load(dereference(desired))
		}
		var old value
		old, swapped = l.compareAndSwap(p, l.load(expected), desired, l.truth(c.args[3]))
		l.ifElse(swapped, nothing, func() { l.store(expected, old) })
	})
	return fromCondition(swapped)
}

// compareAndSwap returns the old value and whether it was replaced. A weak swap may fail for no reason.
func (l *lowerer) compareAndSwap(p lvalue, expected, desired value, weak *term.Term) (old value, swapped *term.Term) {
	outcome := l.tempFor("swapped", 1, false)
	l.atomically(func() {
		l.asAtomic(func() { old = l.hold(l.load(p)) })
		equal := l.sameBytes(old, expected)
		succeeds := equal
		if weak != term.False {
			succeeds = term.And(equal, term.Implies(weak, term.Not(l.truth(l.arbitrary(ctype.Bool, "")))))
		}
		l.ifElse(succeeds, func() {
			l.asAtomic(func() { l.store(p, desired) })
			l.assign(outcome, term.Const(1, 1))
		}, func() {
			failure := l.assign(outcome, term.Const(1, 0))
			if weak != term.False {
				failure.Event = &ir.Event{Kind: ir.FailsToSwap, Subject: equal}
			}
		})
	})
	return old, term.NonZero(outcome)
}

// sameBytes compares two values of one type.
func (l *lowerer) sameBytes(a, b value) *term.Term {
	if a.typ.Kind != ctype.Struct {
		return l.truth(l.binary("==", a, b))
	}
	same, bits := term.True, 0
	for i, m := range a.members {
		same, bits = term.And(same, l.sameBytes(m, b.members[i])), bits+m.typ.Width
	}
	if int64(bits) != 8*a.typ.Size() {
		l.refuse("a compare-and-swap of a struct with padding is not supported")
	}
	return same
}
