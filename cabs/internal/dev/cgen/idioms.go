package cgen

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"text/template"

	"github.com/rogpeppe/go-internal/txtar"
)

// An idiom is a way in which threads commonly work together, written to be free of failures. Its file is a template
// that gives a txtar archive of C, a statement on each line, with any of these parts:
//
//	globals, work             declarations, and the body of the threads' function, which may use arg and set result
//	before, between, after    in main: before the threads start, once all have, and once all are joined
//	each, started, joined     in main, for thread i: before it starts, which may set arg; just after; and with its result
//
// n is the number of threads, at most MOST. LOCK and UNLOCK work on m and other.
//
//go:embed idioms
var idioms embed.FS

// Idiomatic returns a program that follows an idiom, with some kind of lock and some way to start and join threads.
// Most have a mutation or two. The first line names the idiom. The macro MOST may be defined as 6 or more.
func Idiomatic(seed uint64) string {
	return fromIdiom(seed, func(w *writer, lines []string) []string {
		for range choose(w, []int{0, 1, 1, 1, 1, 1, 2}) {
			lines = w.mutate(lines)
		}
		return lines
	})
}

// Unjoined is Idiomatic with one mutation, which is rare there and which proofs about joins must see: main leaves out a join.
func Unjoined(seed uint64) string { return fromIdiom(seed, (*writer).missJoin) }

func fromIdiom(seed uint64, change func(w *writer, lines []string) []string) string {
	g := idiomatic{writer: newWriter(seed)}
	paths, _ := fs.Glob(idioms, "idioms/*") // the pattern is well formed
	chosen := paths[seed%uint64(len(paths))]
	g.expand(chosen)
	lock := choose(g.writer, locks)
	head := fmt.Sprintf(idiomaticHead, strings.TrimSuffix(path.Base(chosen), ".tmpl"))
	if g.mentions(`LOCK\(`, "work", "between") {
		head += fmt.Sprintf("%s m, other;\n#define LOCK(m) %s\n#define UNLOCK(m) %s\n", lock.typ, lock.take, lock.release)
		g.parts["before"] = lock.setUp + "\n" + g.parts["before"]
	}
	g.program()
	var lines []string
	for line := range strings.Lines(g.text.String()) {
		if line := strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return head + indented(change(g.writer, lines))
}

const idiomaticHead = `// %s
#define _GNU_SOURCE
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#ifndef MOST
#define MOST 100
#endif
int __VERIFIER_nondet_int(void);
_Bool __VERIFIER_nondet_bool(void);
void __VERIFIER_assume(int), __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void);
`

type lockKind struct{ typ, setUp, take, release string }

var (
	mutex = lockKind{"pthread_mutex_t", "", "pthread_mutex_lock(&m)", "pthread_mutex_unlock(&m)"}
	locks = []lockKind{
		mutex, mutex, mutex, mutex,
		{mutex.typ, "m = other = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;", mutex.take, mutex.release},
		{mutex.typ, "pthread_mutexattr_t kind;\npthread_mutexattr_init(&kind), pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_ERRORCHECK), " +
			"pthread_mutex_init(&m, &kind);", mutex.take, mutex.release},
		{mutex.typ, "", "while (pthread_mutex_trylock(&m))", mutex.release},
		{"pthread_spinlock_t", "pthread_spin_init(&m, 0), pthread_spin_init(&other, 0);", "pthread_spin_lock(&m)", "pthread_spin_unlock(&m)"},
		{"pthread_rwlock_t", "", "pthread_rwlock_wrlock(&m)", "pthread_rwlock_unlock(&m)"},
		{"sem_t", "sem_init(&m, 0, 1);\nsem_init(&other, 0, 1);", "sem_wait(&m)", "sem_post(&m)"},
		{"atomic_int", "", "while (atomic_exchange(&m, 1))", "m = 0"},
		{"int", "", "__VERIFIER_atomic_begin(), __VERIFIER_assume(!m), m = 1, __VERIFIER_atomic_end()",
			"__VERIFIER_atomic_begin(), m = 0, __VERIFIER_atomic_end()"},
	}
)

type idiomatic struct {
	*writer
	parts map[string]string
}

func (g *idiomatic) expand(file string) {
	choices := template.FuncMap{"pick": g.pick, "oneIn": g.oneIn}
	var archive strings.Builder
	if err := template.Must(template.New(path.Base(file)).Funcs(choices).ParseFS(idioms, file)).Execute(&archive, nil); err != nil {
		panic(err)
	}
	g.parts = map[string]string{}
	for _, part := range txtar.Parse([]byte(archive.String())).Files {
		g.parts[part.Name] = string(part.Data)
	}
}

func (g *idiomatic) mentions(pattern string, parts ...string) bool {
	for _, part := range parts {
		if regexp.MustCompile(pattern).MatchString(g.parts[part]) {
			return true
		}
	}
	return false
}

func (g *idiomatic) part(name string) { g.line("%s", g.parts[name]) }

func (g *idiomatic) program() {
	fixed := g.oneIn(4)
	if fixed {
		g.line("enum { n = %d };", g.between(2, 3))
	} else {
		g.line("int n;")
	}
	g.part("globals")
	g.block("void *work(void *arg)", func() {
		g.line("void *result = 0;")
		g.part("work")
		g.line("%s", g.pick("return result;", "return result;", "pthread_exit(result);"))
	})
	g.block("int main(void)", func() {
		g.line("void *arg = 0;")
		if !fixed && !g.mentions(`\b[ni]\b`, "work", "before", "each", "between") && g.oneIn(3) {
			g.endless()
			return
		}
		if !fixed {
			g.line("n = __VERIFIER_nondet_int();\nif (n < 1 || n >= MOST) return 0;")
		}
		g.counted()
	})
}

func (g *idiomatic) create(id string) {
	g.part("each")
	g.line("pthread_create(&%s, 0, work, arg);", id)
	g.part("started")
}

// endless starts any number of threads, and joins none.
func (g *idiomatic) endless() {
	g.line("pthread_t id;")
	g.part("before")
	g.block("while (__VERIFIER_nondet_bool())", func() { g.create("id") })
	g.part("between")
	g.line("%s", g.pick("pthread_exit(0);", "pthread_exit(0);", "return 0;"))
}

func (g *idiomatic) counted() {
	g.line("%s", g.pick("pthread_t ids[MOST];", "static pthread_t ids[MOST];", "pthread_t ids[n];", "pthread_t *ids = malloc(n * sizeof *ids);"))
	g.part("before")
	const upwards, downwards = "for (int i = 0; i < n; i++)", "for (int i = n - 1; i >= 0; i--)"
	g.block(g.pick(upwards, upwards, upwards, downwards), func() { g.create("ids[i]") })
	g.part("between")
	g.block(g.pick(upwards, upwards, downwards), func() {
		if strings.TrimSpace(g.parts["joined"]) == "" {
			g.line("pthread_join(ids[i], 0);")
			return
		}
		g.line("void *result = 0;\npthread_join(ids[i], &result);")
		g.part("joined")
	})
	g.part("after")
}

func indented(lines []string) string {
	var text strings.Builder
	depth := 0
	for _, line := range lines {
		if strings.HasPrefix(line, "}") {
			depth--
		}
		text.WriteString(strings.Repeat("    ", depth) + line + "\n")
		if strings.HasSuffix(line, "{") {
			depth++
		}
	}
	return text.String()
}
