package cfront

import (
	"regexp"
	"strings"

	"bboom/cabs/internal/logic/term"
)

const seqCst = 5

var (
	fetchThenApply = regexp.MustCompile(`^__(?:atomic_fetch|sync_fetch_and)_([a-z]+)$`)
	applyThenFetch = regexp.MustCompile(`^__(?:atomic|sync)_([a-z]+)_(?:and_)?fetch$`)
	// gcc also has each builtin for one size, as in __atomic_fetch_add_4.
	sizeSuffix = regexp.MustCompile(`_(1|2|4|8)$`)

	atomicOperators = map[string]operator{"add": "+", "sub": "-", "and": "&", "nand": "&", "or": "|", "xor": "^"}
)

func (l *lowerer) atomicCall(c call, name string) (value, bool) {
	if !strings.HasPrefix(name, "__atomic_") && !strings.HasPrefix(name, "__sync_") {
		return value{}, false
	}
	if sized := sizeSuffix.ReplaceAllString(name, ""); sized != name {
		name = sized
		if !strings.Contains(name, "fetch") && strings.HasPrefix(name, "__atomic_") {
			name += "_n"
		}
	}
	l.checkOrders(c, name)
	if m := fetchThenApply.FindStringSubmatch(name); m != nil && atomicOperators[m[1]] != "" {
		return l.fetchAndApply(c, m[1], oldResult), true
	}
	if m := applyThenFetch.FindStringSubmatch(name); m != nil && atomicOperators[m[1]] != "" {
		return l.fetchAndApply(c, m[1], newResult), true
	}
	if strings.Contains(name, "compare") {
		return l.compareCall(c, name)
	}
	return l.accessCall(c, name)
}

func (l *lowerer) checkOrders(c call, name string) {
	if !strings.HasPrefix(name, "__atomic_") || strings.HasSuffix(name, "lock_free") {
		return
	}
	orders := 1
	if strings.Contains(name, "compare") {
		orders = 2
	}
	for _, order := range c.args[max(0, len(c.args)-orders):] {
		if order.bits == nil || !order.bits.IsConst() || order.bits.Uint() != seqCst {
			l.warn("order", "a memory order weaker than seq_cst is checked as seq_cst")
		}
	}
}

func (l *lowerer) pointed(c call, argument int) lvalue { return l.dereference(l.argument(c, argument)) }

func (l *lowerer) accessCall(c call, name string) (value, bool) {
	exchange := func(v value, wanted result) value {
		return l.modify(l.pointed(c, 0), func(value) value { return v }, wanted)
	}
	load := func() (v value) {
		l.atomically(func() { v = l.hold(l.load(l.pointed(c, 0))) })
		return v
	}
	put := func(p lvalue, v value) { l.atomically(func() { l.store(p, l.narrow(v, p)) }) }
	switch name {
	case "__atomic_load_n":
		return load(), true
	case "__atomic_load":
		put(l.pointed(c, 1), load())
	case "__atomic_store_n":
		put(l.pointed(c, 0), l.argument(c, 1))
	case "__atomic_store":
		put(l.pointed(c, 0), l.load(l.pointed(c, 1)))
	case "__atomic_exchange_n", "__sync_lock_test_and_set":
		return exchange(l.argument(c, 1), oldResult), true
	case "__atomic_exchange":
		put(l.pointed(c, 2), exchange(l.load(l.pointed(c, 1)), oldResult))
	case "__atomic_test_and_set":
		return l.fromCondition(l.truth(l.modify(l.flag(c), func(value) value { return l.integer(1) }, oldResult))), true
	case "__atomic_clear", "__sync_lock_release":
		put(l.flag(c), l.integer(0))
	case "__atomic_always_lock_free", "__atomic_is_lock_free":
		return l.integer(1), true
	case "__atomic_thread_fence", "__atomic_signal_fence", "__sync_synchronize":
	default:
		return value{}, false
	}
	return l.void(), true
}

// flag returns the first scalar of what a call points to: gcc's atomic_flag is a struct.
func (l *lowerer) flag(c call) lvalue {
	scalars := l.scalars(l.pointed(c, 0))
	if len(scalars) != 1 {
		l.refuseAt(c.site, "%s needs a pointer to a flag", c.name())
	}
	return scalars[0]
}

func (l *lowerer) fetchAndApply(c call, operation string, wanted result) value {
	return l.modify(l.pointed(c, 0), func(old value) value {
		if isPointer(old.typ) {
			// gcc's builtins count bytes, not elements.
			old = l.convert(old, l.unit.ULong)
		}
		v := l.wrapping(atomicOperators[operation], old, l.convert(l.argument(c, 1), old.typ))
		if operation == "nand" {
			v.bits = term.BitNot(v.bits)
		}
		return v
	}, wanted)
}

func (l *lowerer) compareCall(c call, name string) (value, bool) {
	switch name {
	case "__sync_bool_compare_and_swap", "__sync_val_compare_and_swap":
		old, swapped := l.compareAndSwap(l.pointed(c, 0), l.argument(c, 1), l.argument(c, 2), term.False)
		if name == "__sync_val_compare_and_swap" {
			return old, true
		}
		return l.fromCondition(swapped), true
	case "__atomic_compare_exchange_n", "__atomic_compare_exchange":
		var swapped *term.Term
		l.indivisible(func() {
			expected, desired := l.pointed(c, 1), l.argument(c, 2)
			if name == "__atomic_compare_exchange" {
				desired = l.load(l.dereference(desired))
			}
			var old value
			old, swapped = l.compareAndSwap(l.pointed(c, 0), l.load(expected), desired, l.truth(l.argument(c, 3)))
			l.ifElse(swapped, nothing, func() { l.store(expected, l.narrow(old, expected)) })
		})
		return l.fromCondition(swapped), true
	}
	return value{}, false
}

// compareAndSwap returns the old value and whether it was replaced. A weak swap may fail for no reason.
func (l *lowerer) compareAndSwap(p lvalue, expected, desired value, weak *term.Term) (old value, swapped *term.Term) {
	l.needScalar(p.typ)
	outcome := l.tempFor("swapped", 1, false)
	l.atomically(func() {
		old = l.hold(l.load(p))
		succeeds := term.Eq(old.bits, l.narrow(expected, p).bits)
		if weak != term.False {
			succeeds = term.And(succeeds, term.Implies(weak, term.Not(l.truth(l.arbitrary(l.boolType(), "spurious failure")))))
		}
		l.ifElse(succeeds, func() {
			l.store(p, l.narrow(desired, p))
			l.assign(outcome, term.Const(1, 1))
		}, func() { l.assign(outcome, term.Const(1, 0)) })
	})
	return old, term.NonZero(outcome)
}
