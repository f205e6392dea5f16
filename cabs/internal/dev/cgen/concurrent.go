package cgen

import (
	"fmt"
	"strconv"
)

// Concurrent returns a program with threads and assertions. Its values are
// small and its inputs Boolean, so a few threads can be explored exhaustively.
func Concurrent(seed uint64) string {
	g := concurrent{writer: newWriter(seed)}
	g.line("#include <assert.h>\n#include <pthread.h>\n#include <stdatomic.h>")
	g.line("_Bool __VERIFIER_nondet_bool(void);")
	g.line("int s = %d, t, cells[2];\natomic_int a;\n_Thread_local int own = 1;", g.IntN(2))
	g.line("pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;\npthread_rwlock_t rw;\natomic_int inside;\npthread_t threads[2];")
	g.line("int next(int v) { return (v + 1) %% 3; }")
	g.line("int swap(int *p, int v) { int old = *p; *p = v; return old; }")
	workers := []string{"first", "second"}[:1+g.IntN(2)]
	// Few variables make the threads meet.
	g.shared = []string{"s", "s", g.pick("t", "a", "*p", "cells[l & 1]"), g.pick("s", "t", "cells[0]")}
	for _, name := range workers {
		g.block("void *"+name+"(void *arg)", func() {
			g.line("int l = %s, k = 0, *p = %s;", g.pick("0", "1", "(long)arg", "s"), g.pick("&s", "&k", "l ? &t : &k", "&cells[1]"))
			g.statements(1+g.IntN(3), 2)
			g.assertion()
			g.statements(g.IntN(2), 1)
			g.line("return (void *)(long)l;")
		})
	}
	g.block("int main(void)", func() { g.main(workers) })
	return g.text.String()
}

type concurrent struct {
	*writer
	shared []string
	locked bool
}

func (g *concurrent) main(workers []string) {
	g.line("int l = 0, k = 0, *p = &t;")
	g.statements(g.IntN(2), 0)
	create := func(slot, arg string) {
		g.line("pthread_create(&threads[%s], 0, %s, (void *)(long)%s);", slot, g.pick(workers...), arg)
	}
	g.oneOf(func() {
		g.block("for (;;)", func() { create("0", g.pick("0", "__VERIFIER_nondet_bool()")) })
	}, func() {
		g.block("for (int i = 0; i < 2; i++)", func() { create("i", "i") })
		if !g.oneIn(4) {
			g.line("for (int i = 0; i < 2; i++) pthread_join(threads[i], 0);")
		}
	}, func() {
		create("0", "1")
		g.statements(g.IntN(2), 1)
		create("1", "l")
		g.line("void *result;\n    pthread_join(threads[%d], &result);\n    l = (long)result;", g.IntN(2))
	}, func() {
		g.block(g.pick("for (;;)", "if (1)")+" __CPROVER_ASYNC_1:", func() {
			g.statements(1+g.IntN(2), 1)
			g.assertion()
		})
		g.line("%s(0);", g.pick(workers...))
	})
	if !g.oneIn(3) {
		g.assertion()
	}
}

func (g *concurrent) variable() string {
	return g.pick(g.pick(g.shared...), g.pick(g.shared...), g.pick("l", "l", "k", "own"))
}

func (g *concurrent) value() string {
	return g.pick(g.variable(), g.variable(), strconv.Itoa(g.IntN(3)), "("+g.variable()+" + 1) % 3",
		g.pick("next("+g.variable()+")", "__VERIFIER_nondet_bool()", "!"+g.variable(), "("+g.variable()+" ^ "+g.variable()+")"))
}

func (g *concurrent) comparison() string {
	return fmt.Sprintf("%s %s %s", g.variable(), g.pick("==", "!=", "!=", "<=", ">="), g.pick(g.variable(), strconv.Itoa(g.IntN(3))))
}

func (g *concurrent) assertion() {
	condition := g.comparison()
	if !g.oneIn(3) {
		condition += " || " + g.comparison()
	}
	g.line("assert(%s);", condition)
}

func (g *concurrent) statements(count, depth int) {
	for range count {
		if depth > 0 && g.oneIn(3) {
			g.compound(depth)
		} else {
			g.simple()
		}
	}
}

func (g *concurrent) simple() {
	assign := func() { g.line("%s = %s;", g.variable(), g.value()) }
	g.oneOf(assign, assign, assign, assign, func() { g.line("l = %s;", g.pick(g.shared...)) }, func() {
		g.line("%s;", g.pick("l = swap(p, 2)", "k = __sync_val_compare_and_swap(&s, l, next(l))", "l = atomic_exchange(&a, k)",
			"atomic_compare_exchange_weak(&a, &l, 2)", "a ^= 1", "l = __sync_fetch_and_or(&t, 1)", "s = t, t = l", "k = swap(&s, 1) == s"))
	}, func() {
		g.line(g.pick("__VERIFIER_assume(%s);", "while (%s);", "if (%s) pthread_exit(0);", "if (%s) abort();", "assert(%s);"), g.comparison())
	})
}

func (g *concurrent) compound(depth int) {
	body := func() {
		g.statements(1+g.IntN(2), depth-1)
		if g.oneIn(4) {
			g.assertion()
		}
	}
	g.oneOf(func() { g.block("if ("+g.comparison()+")", body) }, func() {
		g.block(g.pick("while (__VERIFIER_nondet_bool())", "for (int i = 0; i < 2; i++)", "while ("+g.comparison()+")"), body)
	}, func() {
		g.line("__VERIFIER_atomic_begin();")
		body()
		g.line("__VERIFIER_atomic_end();")
	}, func() {
		g.line("pthread_rwlock_%s(&rw);", g.pick("rdlock", "wrlock"))
		body()
		g.line("pthread_rwlock_unlock(&rw);")
	}, func() {
		g.line("inside++;")
		body()
		g.line("assert(inside %s);\n    inside--;", g.pick("< 3", "== 1", "< 2 || "+g.comparison()))
	}, func() {
		if g.locked {
			body()
			return
		}
		g.block(g.pick("pthread_mutex_lock(&m);", "if (!pthread_mutex_trylock(&m))"), func() {
			g.locked = true
			body()
			g.locked = false
			g.line("pthread_mutex_unlock(&m);")
		})
	})
}
