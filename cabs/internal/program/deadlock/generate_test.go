package deadlock_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A script is a program in a tiny language, which is both printed as C and interpreted (oracle_test.go).
type script struct {
	routines [][]instruction // main is the first
	starts   []int           // the routine of each thread besides main
	units    [2]int          // of the semaphores
	parties  int
}

type operation int

const (
	lock operation = iota
	tryLock
	unlock
	readLock
	writeLock
	unlockRW
	down
	up
	wait
	timedWait
	signal
	broadcast
	meet
	join
	start
	raise
	lower
	ifRaised
	ifAny
	ifFirst
	again
	jump
	exit
	leave
)

// Mutexes 0 to 2 are an array, 3 and 4 are variables, and 5 is recursive. The rest depend on the thread's number.
const (
	recursive = 5 + iota
	own
	neighbour
	ownVariable
)

type instruction struct {
	operation
	object, mutex int
	target        int // where a test goes if it holds, or a tryLock if it fails
}

type generator struct {
	*rand.Rand
	script
	code    []instruction
	palette []func(depth int)
	mutexes []int
	looping bool
}

func generate(seed uint64) script {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 14))}
	g.units, g.mutexes = [2]int{g.IntN(3), 1}, [][]int{{3, 4}, {0, 1, own, neighbour}, {3, 4, ownVariable}, {3, recursive}, {own, neighbour}}[g.IntN(5)]
	threads, routines := 1+g.IntN(3), 1+g.IntN(2)
	g.parties = max(1, threads+[]int{0, 0, 0, 1, -1}[g.IntN(5)])
	for range threads {
		g.starts = append(g.starts, 1+g.IntN(routines))
	}
	all := []func(int){g.critical, g.critical, g.attempt, g.shared, g.counted, g.monitor, g.monitor, g.monitor, g.barrier, g.control, g.control, g.joining, g.stray}
	for range 1 + g.IntN(3) {
		g.palette = append(g.palette, all[g.IntN(len(all))])
	}
	g.main(threads)
	for range routines {
		g.block(2)
		g.block(1)
		g.finish()
	}
	return g.script
}

func (g *generator) finish() { g.routines, g.code = append(g.routines, g.code), nil }

func (g *generator) add(op operation, object int) int {
	g.code = append(g.code, instruction{operation: op, object: object})
	return len(g.code) - 1
}

func (g *generator) land(from int) { g.code[from].target = len(g.code) }

func (g *generator) mutex() int { return g.mutexes[g.IntN(len(g.mutexes))] }

func (g *generator) main(threads int) {
	held := -1
	if g.IntN(8) == 0 {
		held = g.mutex()
		g.add(lock, held)
	}
	for t := range threads {
		g.add(start, t)
	}
	if g.IntN(3) == 0 {
		g.block(1)
	}
	if held >= 0 && g.IntN(3) > 0 {
		g.add(unlock, held)
	}
	for _, t := range g.Perm(threads)[:max(0, threads-g.IntN(2)*g.IntN(3))] {
		g.add(join, t+1)
	}
	if g.IntN(2) == 0 {
		g.add(leave, 0)
	}
	g.add(exit, 0)
	g.finish()
}

func (g *generator) block(depth int) {
	if depth > 0 && g.IntN(6) > 0 {
		g.palette[g.IntN(len(g.palette))](depth - 1)
	}
}

func (g *generator) critical(depth int) {
	m := g.mutex()
	g.add(lock, m)
	if inner := g.mutex(); g.IntN(2) == 0 && (inner != m || m == recursive) {
		g.add(lock, inner)
		if g.IntN(2) == 0 {
			m, inner = inner, m
		}
		g.add(unlock, inner)
	}
	g.block(depth * g.IntN(2))
	g.add(unlock, m)
}

func (g *generator) attempt(depth int) {
	m := g.mutex()
	busy := g.add(tryLock, m)
	g.block(depth)
	if g.IntN(10) > 0 {
		g.add(unlock, m)
	}
	g.land(busy)
}

func (g *generator) shared(depth int) {
	k := g.IntN(2)
	g.add([]operation{readLock, writeLock}[g.IntN(2)], k)
	g.block(depth)
	g.add(unlockRW, k)
}

func (g *generator) counted(depth int) {
	s := g.IntN(2)
	if g.IntN(5) > 0 {
		g.add(down, s)
	}
	g.block(depth)
	if g.IntN(5) > 0 {
		g.add(up, s)
	}
}

func (g *generator) monitor(int) {
	c := g.IntN(2) * g.IntN(2)
	g.add(lock, 3)
	if g.IntN(2) == 0 {
		test := g.add(ifRaised, c)
		g.code[g.add([]operation{wait, wait, wait, timedWait}[g.IntN(4)], c)].mutex = 3
		if g.IntN(2) == 0 {
			g.code[g.add(jump, 0)].target = test
		}
		g.land(test)
		if g.IntN(4) == 0 {
			g.add(lower, c)
		}
		if g.IntN(2) == 0 {
			g.add(signal, c)
		}
		g.add(unlock, 3)
		return
	}
	g.add(raise, c)
	last := []instruction{{operation: []operation{signal, signal, broadcast}[g.IntN(3)], object: c}, {operation: unlock, object: 3}}
	i := g.IntN(2)
	g.code = append(g.code, last[i], last[1-i])
}

func (g *generator) barrier(depth int) {
	g.add(meet, 0)
	g.block(depth)
}

func (g *generator) control(depth int) {
	if head := len(g.code); g.IntN(3) == 0 && !g.looping {
		g.looping = true
		g.block(depth + 1)
		g.code[g.add(again, 0)].target, g.looping = head, false
		return
	}
	skip := g.add([]operation{ifAny, ifFirst, ifRaised}[g.IntN(3)], 0)
	g.block(depth)
	if len(g.routines) > 0 && g.IntN(6) == 0 {
		g.add(leave, 0)
	}
	g.land(skip)
}

// joining is of main, or of a thread that has been started by then.
func (g *generator) joining(depth int) {
	if len(g.routines) > 0 {
		g.add(join, -g.IntN(2))
	}
	g.block(depth)
}

func (g *generator) stray(int) {
	op := []operation{exit, unlock, unlock, lock, unlockRW}[g.IntN(5)]
	if op == unlockRW {
		g.add(op, 0)
	} else {
		g.add(op, g.mutex())
	}
}

const declarations = `#define _GNU_SOURCE
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
pthread_mutex_t m[3], a, b, r = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
pthread_rwlock_t rw[2];
pthread_cond_t c[2];
pthread_barrier_t barrier;
sem_t s0, s1;
pthread_t id[4];
int flag0, flag1;
const struct timespec soon;
`

func (s script) String() string {
	var b strings.Builder
	b.WriteString(declarations)
	for r := len(s.routines) - 1; r >= 0; r-- {
		if r > 0 {
			fmt.Fprintf(&b, "void *f%d(void *arg) { int me = (long)arg, round = 0;\n", r)
		} else {
			fmt.Fprintf(&b, "int main(void) { int me = 0, round = 0; id[0] = pthread_self();\nsem_init(&s0, 0, %d); sem_init(&s1, 0, %d); pthread_barrier_init(&barrier, 0, %d);\n",
				s.units[0], s.units[1], s.parties)
		}
		for i, in := range s.routines[r] {
			fmt.Fprintf(&b, "L%d: %s;\n", i, s.statement(in))
		}
		fmt.Fprintf(&b, "L%d: return 0; }\n", len(s.routines[r]))
	}
	return b.String()
}

func (s script) statement(in instruction) string {
	mutexes := []string{"&m[0]", "&m[1]", "&m[2]", "&a", "&b", "&r", "&m[me % 3]", "&m[(me + 1) % 3]", "me % 2 ? &b : &a"}
	switch in.operation {
	case start:
		return fmt.Sprintf("pthread_create(&id[%d], 0, f%d, (void *)%[1]d)", in.object+1, s.starts[in.object])
	case join:
		if in.object < 0 {
			return "pthread_join(id[me - 1], 0)"
		}
		return fmt.Sprintf("pthread_join(id[%d], 0)", in.object)
	}
	return strings.NewReplacer("$mutex", mutexes[in.object], "$held", mutexes[in.mutex], "$n", fmt.Sprint(in.object), "$go", fmt.Sprint("goto L", in.target)).Replace(map[operation]string{
		lock: "pthread_mutex_lock($mutex)", tryLock: "if (pthread_mutex_trylock($mutex)) $go", unlock: "pthread_mutex_unlock($mutex)",
		readLock: "pthread_rwlock_rdlock(&rw[$n])", writeLock: "pthread_rwlock_wrlock(&rw[$n])", unlockRW: "pthread_rwlock_unlock(&rw[$n])",
		down: "sem_wait(&s$n)", up: "sem_post(&s$n)", meet: "pthread_barrier_wait(&barrier)",
		wait: "pthread_cond_wait(&c[$n], $held)", timedWait: "pthread_cond_timedwait(&c[$n], $held, &soon)",
		signal: "pthread_cond_signal(&c[$n])", broadcast: "pthread_cond_broadcast(&c[$n])",
		raise: "flag$n = 1", lower: "flag$n = 0", ifRaised: "if (flag$n) $go", ifAny: "if (__VERIFIER_nondet_bool()) $go", ifFirst: "if (me == 1) $go",
		again: "if (round++ < 1) $go", jump: "$go", exit: "exit(0)", leave: "pthread_exit(0)",
	}[in.operation])
}
