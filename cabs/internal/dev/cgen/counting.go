package cgen

import "fmt"

// Counting returns a program whose threads count, draw tickets and fill cells of their own, and that main starts
// and joins in loops. Many are one slip away from safe. Some counters are about to wrap, and the inputs are Boolean.
func Counting(seed uint64) string {
	g := counting{newWriter(seed)}
	g.line("#include <assert.h>\n#include <pthread.h>\n#include <semaphore.h>\n_Bool __VERIFIER_nondet_bool(void);")
	g.line("typedef %s number;", g.pick("int", "int", "unsigned", "long", "unsigned char", "signed char"))
	g.line("number x = %s, y, next, turn;", g.pick("0", "0", "0", "1", "126", "-2"))
	g.line("int n, flag, cells[4], parts[12];\npthread_t threads[4];\nsem_t s;\npthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;")
	g.block("void *work(void *arg)", func() {
		g.line("int me = %s;\n    number mine = 0;", g.pick("(long)arg", "(long)arg", "(long)arg / 2", "cells[(long)arg]"))
		for range 1 + g.IntN(2) {
			g.work()
		}
		g.line("return 0;")
	})
	g.block("int main(void)", g.main)
	return g.text.String()
}

type counting struct{ *writer }

func (g counting) change() string {
	return g.pick("x++;", "x++;", "x++; y++;", "y += 2;", "x--;", "if (x > 0) x--;", "mine = x++;", "x += me;", "flag = 1;", "x = 0;", "x--; y++;", "mine++; y++;")
}

func (g counting) guarded(code string) {
	g.line(g.pick("pthread_mutex_lock(&m); %s pthread_mutex_unlock(&m);", "__VERIFIER_atomic_begin(); %s __VERIFIER_atomic_end();", "%s"), code)
}

func (g counting) claim() string {
	return fmt.Sprintf("assert(%s %s %s);", g.pick("x", "x", "y", "x + y", "flag", "cells[1]"), g.pick("<=", "<=", ">=", "==", "!="),
		g.pick("n", "n", "2 * n", "0", "1", "3", "y"))
}

func (g counting) work() {
	g.oneOf(func() {
		g.guarded(g.change())
	}, func() {
		g.guarded(g.change() + " " + g.claim())
	}, func() {
		g.block(g.pick("for (int k = 0; k < 2; k++)", "if (__VERIFIER_nondet_bool())", "if (me)"), func() { g.guarded(g.change()) })
	}, func() {
		g.line("for (int k = 0; k < 2; k++) { %s }", g.pick("sem_wait(&s);", "sem_wait(&s); x++; sem_post(&s);", "if (me) sem_wait(&s); else sem_post(&s);"))
	}, func() {
		g.guarded("y++;")
		g.line("assert(%s);", g.pick("!flag", "y > 0", "y == 1", "me < n"))
		g.guarded("y--;")
	}, func() {
		g.guarded(g.pick("if (next == 9) for (;;); mine = next++;", "mine = next++;", "mine = me;"))
		g.line("while (turn %s mine) {}\n    assert(!flag); flag = 1; flag = 0;\n    turn%s;", g.pick("!=", "!=", "<"), g.pick("++", " = mine + 1", " += 2"))
	}, func() {
		g.line("%s", g.pick("cells[me]++;", "cells[me & 3] = x;", "assert(cells[me] <= 1); cells[me] = 1;", "x = me; assert(x != me + 1);"))
	}, func() {
		g.line("for (%s) parts[k] = me;%s", g.pick("int k = 3 * me; k < 3 * me + 3; k++", "int k = 3 * me; k <= 3 * me + 3; k++",
			"int k = me; k < 12; k += 3", "int k = me; k < 12; k += 2"), g.pick("", " assert(parts[me] == me);"))
	}, func() {
		g.guarded(g.pick("mine = next; next += 2;", "mine = next; next += 3;"))
		g.line("for (int k = mine; k < mine + 3 && k < 12; k++) { parts[k] = me; assert(parts[k] == me); }")
	})
}

func (g counting) main() {
	g.line("n = %s;", g.pick("3", "1 + __VERIFIER_nondet_bool() + __VERIFIER_nondet_bool()", "2 * __VERIFIER_nondet_bool()"))
	g.line("sem_init(&s, 0, %d);", g.between(1, 6))
	loop := func() string {
		const usual = "for (int i = 0; i < n; i++)"
		return g.pick(usual, usual, usual, usual, "for (int i = 1; i < n; i++)", "for (int i = 0; i <= n; i++)", "for (int i = n - 1; i >= 0; i--)")
	}
	if g.oneIn(5) {
		g.byName()
		return
	}
	g.block(loop(), func() {
		g.line("%s", g.pick("", "", "", "cells[i] = i;", "cells[i] = i; cells[0] = i;", "y++;"))
		g.line("pthread_create(&threads[%s], 0, work, (void *)(long)%s);", g.pick("i", "i", "i", "i", "i / 2"), g.pick("i", "i", "i", "0"))
	})
	if g.oneIn(5) {
		g.line("work((void *)(long)n);")
	}
	if !g.oneIn(5) {
		g.line("%s pthread_join(threads[i], 0);", loop())
	}
	g.line("%s\n    %s", g.pick("", "flag = 1;"), g.claim())
}

// byName starts and joins the threads without a loop.
func (g counting) byName() {
	for i := range 3 {
		g.line("pthread_t t%d; pthread_create(&t%[1]d, 0, work, (void *)%[1]d);", i)
	}
	for i := range 3 {
		g.line("pthread_join(t%d, 0);", choose(g.writer, []int{i, i, i, 2 - i}))
	}
	g.line("%s", g.claim())
}
