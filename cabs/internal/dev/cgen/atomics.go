package cgen

import "fmt"

const seqCst = "__ATOMIC_SEQ_CST"

// prepareAtomics declares cells of their own for the builtins, as a member of a struct may be too loosely aligned.
func (g *sequential) prepareAtomics() {
	types := filter(g.integers, func(t integer) bool { return t != boolType && !isEnum(t) })
	for range 3 {
		g.atomicCells = append(g.atomicCells, g.define("", g.perhapsArray(choose(g.writer, types)), static))
	}
	g.line("_Atomic %s = %s;", choose(g.writer, types).declare("atomic"), g.constant())
	g.line("%s flag;", g.pick("_Bool", "unsigned char"))
}

func (g *sequential) atomicOperation() {
	// A constant subscript, so that the cell that is observed is the one that changed.
	p := g.descend(choose(g.writer, g.atomicCells), search{goal: is[integer], constant: true})
	cell, value := "&"+p.text, g.expression(g.IntN(2))
	operator := g.pick("add", "sub", "and", "or", "xor", "nand")
	arithmetic := func() {
		g.observe(g.pick(
			fmt.Sprintf("__atomic_%s(%s, %s, %s)", g.pick("fetch_"+operator, operator+"_fetch"), cell, value, seqCst),
			fmt.Sprintf("__sync_%s(%s, %s)", g.pick("fetch_and_"+operator, operator+"_and_fetch"), cell, value)))
	}
	g.oneOf(arithmetic, arithmetic, arithmetic, func() {
		g.observe(g.pick(
			fmt.Sprintf("__atomic_exchange_n(%s, %s, %s)", cell, value, seqCst),
			fmt.Sprintf("__sync_lock_test_and_set(%s, %s)", cell, value),
			fmt.Sprintf("__atomic_load_n(%s, %s)", cell, seqCst)))
	}, func() {
		g.line("%s;", g.pick(fmt.Sprintf("__atomic_store_n(%s, %s, %s)", cell, value, seqCst), "__sync_lock_release("+cell+")"))
	}, func() {
		// The second old value matches only once it is converted to a narrow cell's type.
		old := g.pick(p.text, p.text+" + 65536", g.constant())
		g.observe(fmt.Sprintf("__sync_%s_compare_and_swap(%s, %s, %s)", g.pick("val", "bool"), cell, old, value))
	}, func() {
		g.atomicThroughPointers(p, value)
	}, func() {
		g.observe(g.effect(place{text: "atomic"}))
	}, func() {
		g.line("if (%s) __atomic_clear(&flag, %s);", g.condition(), seqCst)
		g.observe("__atomic_test_and_set(&flag, " + seqCst + ")")
	})
	g.observe(p.text)
}

// atomicThroughPointers uses the builtins that take or give values through pointers. A weak exchange could fail at will.
func (g *sequential) atomicThroughPointers(p place, value string) {
	g.block("", func() {
		g.line("%s = %s, desired = %s;", p.typ.declare("old"), g.pick(p.text, g.constant()), value)
		g.oneOf(func() {
			g.observe(fmt.Sprintf("__atomic_compare_exchange%s, 0, %s, %[2]s)",
				fmt.Sprintf(g.pick("_n(&%s, &old, desired", "(&%s, &old, &desired"), p.text), seqCst))
		}, func() {
			g.line("__atomic_"+g.pick("load(&%s, &old", "store(&%s, &desired", "exchange(&%s, &desired, &old")+", %s);", p.text, seqCst)
		})
		g.observe("old")
	})
}
