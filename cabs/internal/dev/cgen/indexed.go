package cgen

import (
	"fmt"
	"strconv"
)

// Indexed returns a program whose threads work on a few short arrays, by index and through pointers,
// with counters that may wrap. Its inputs are Boolean, so a few threads can be explored exhaustively.
func Indexed(seed uint64) string {
	g := indexed{newWriter(seed)}
	g.line("#include <assert.h>\n#include <pthread.h>\n_Bool __VERIFIER_nondet_bool(void);\n#define BIT __VERIFIER_nondet_bool()")
	g.line("int a[4], b[4] = {%s}, n = %d, drawn;\nsigned char c = %s;", g.pick("0", "1, 2, 3", "1, 1, 1, 1"), g.between(2, 4), g.pick("0", "125", "-2"))
	g.line("struct { int x, y; } pairs[4];\npthread_mutex_t locks[4];")
	g.block("void *work(void *arg)", func() {
		g.line("int i = %s, j = 0, v = 0, *p = %s;", g.pick("(long)arg", "BIT + 2 * BIT", "__sync_fetch_and_add(&drawn, 1)"),
			g.pick("&a[i & 3]", "b + BIT", "&pairs[i & 3].y"))
		g.statements(g.between(1, 4), 2)
		g.assertion()
		g.line("return 0;")
	})
	g.block("int main(void)", func() {
		g.line("int i = 0, j = 0, v = 1, *p = b;\n    pthread_t t[2];")
		g.statements(g.IntN(3), 1)
		g.line("for (long k = 0; %s; k++) pthread_create(&t[k & 1], 0, work, (void *)k);", g.pick("k < 2", "k < n - 1", "k < 2 && BIT"))
		if g.oneIn(2) {
			g.line("for (int k = 0; k < %s; k++) pthread_join(t[k], 0);", g.pick("1", "2"))
			g.statements(g.IntN(2), 1)
			g.assertion()
		}
	})
	return g.text.String()
}

type indexed struct{ *writer }

func (g indexed) index() string {
	return g.pick("i & 3", "i & 3", "i & 3", "j & 3", "(i + 1) & 3", "(unsigned)v % 4", "a[i & 3] & 3", "1")
}

func (g indexed) place() string {
	return g.pick("a["+g.index()+"]", "a["+g.index()+"]", "b["+g.index()+"]", "pairs["+g.index()+"].y", "*p", "v", g.pick("c", "j"))
}

func (g indexed) value() string {
	return g.pick(g.place(), g.place(), "i", "j", strconv.Itoa(g.IntN(3)), g.place()+g.pick(" + 1", " - 1", " * 2", " / 2", " % 3", " >> 1"))
}

func (g indexed) comparison() string {
	return fmt.Sprintf("%s %s %s", g.place(), g.pick("==", "!=", "<", "<=", ">="), g.pick("i", "n", g.place(), strconv.Itoa(g.between(-1, 4))))
}

func (g indexed) assertion() {
	g.line("assert(%s);", g.pick(g.comparison(), g.comparison()+" || "+g.comparison(), g.place()+g.pick(" >= 0", " < 4", " < 5")))
}

func (g indexed) statements(count, depth int) {
	body := func() { g.statements(g.between(1, 2), depth-1) }
	for range count {
		if depth == 0 || g.oneIn(2) {
			g.line("%s = %s;", g.place(), g.value())
			continue
		}
		g.oneOf(func() { g.block("if ("+g.comparison()+")", body) }, func() {
			g.block(g.pick("for (int j = 0; j < n; j++)", "for (int i = n - 1; i >= 0; i--)", "for (int *p = a; p < a + n; p++)"), body)
		}, func() {
			g.line("if (%s) c++;", g.pick("c < 3", "c != 127", "BIT"))
		}, func() {
			lock := g.pick("i & 3", "i & 1")
			g.line("pthread_mutex_lock(&locks[%s]);", lock)
			g.line("v = a[i & 3] = %s;", g.value())
			g.line("assert(a[i & 3] == v);\n    pthread_mutex_unlock(&locks[%s]);", lock)
		})
	}
}
