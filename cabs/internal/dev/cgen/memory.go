package cgen

import (
	"fmt"
	"strconv"
)

// Memory returns a program like those of Sequential that dwells on the heap, on bytes and on strings. It needs
// -fno-strict-aliasing. Its work is done by main, or by two threads one after the other, so that each malloc runs twice.
func Memory(seed uint64) string {
	g := &memory{writer: newWriter(seed)}
	g.line("%s", memoryHead)
	g.block("static void *work(void *unused)", func() {
		g.line("unsigned k = %d;", g.IntN(100))
		for range g.between(1, 3) {
			g.regions = append(g.regions, g.newRegion())
		}
		kinds := []func(){g.pun, g.bulk, g.words, g.resize, g.list}
		dwelt := []func(){g.plain, choose(g.writer, kinds), choose(g.writer, kinds)}
		for range g.between(3, 8) {
			g.oneOf(dwelt...)
		}
		for _, r := range g.regions {
			g.line("OBSERVE(%s);", g.element(r))
			g.line("OBSERVE(%s);", g.element(r))
			if r.heap {
				g.line("free(%s);", r.name)
			}
		}
		g.line("return 0;")
	})
	g.block("int main(void)", func() {
		const once, twice = "work(0);", "for (int i = 0; i < 2; i++) { pthread_t id; pthread_create(&id, 0, work, 0); pthread_join(id, 0); }"
		g.line("%s", g.pick(once, once, twice))
		g.line("FINISH();")
	})
	return g.text.String()
}

const memoryHead = `#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct mixed { short a; char b[2]; int c; };
union word { unsigned long long whole; unsigned char bytes[8]; struct { short low, high; int rest; }; };
struct node { int value; struct node *next; };
static void *kept[4];
static void *allocate(size_t size) { void *block = malloc(size); if (!block) abort(); return block; }
static int sign(int x) { return (x > 0) - (x < 0); }`

// A memoryLayout is a type with no padding, and the integers in it.
type memoryLayout struct {
	name    string
	size    int
	members []string
}

var (
	scalarLayouts = []memoryLayout{
		{"char", 1, []string{""}}, {"unsigned char", 1, []string{""}}, {"short", 2, []string{""}},
		{"int", 4, []string{""}}, {"unsigned", 4, []string{""}}, {"long long", 8, []string{""}},
	}
	memoryLayouts = append([]memoryLayout{
		{"struct mixed", 8, []string{".a", ".b[0]", ".b[k & 1]", ".c"}},
		{"union word", 8, []string{".whole", ".bytes[k & 7]", ".bytes[2]", ".low", ".high", ".rest"}},
	}, scalarLayouts...)
)

// A region is an array, all of whose bytes are set. Its size is a multiple of widest, to which it is aligned.
type region struct {
	name   string
	layout memoryLayout
	size   int
	heap   bool
}

const widest = 8

type memory struct {
	*writer
	regions []*region
}

func (g *memory) newRegion() *region {
	r := &region{name: "r" + strconv.Itoa(len(g.regions)), layout: choose(g.writer, memoryLayouts), size: widest * g.between(1, 4), heap: !g.oneIn(3)}
	length := r.size / r.layout.size
	switch {
	case !r.heap:
		g.line("%s_Alignas(%d) %s %s[%d] = {0};", g.pick("", "static "), widest, r.layout.name, r.name, length)
	case g.oneIn(3):
		g.line("%s *%s = calloc(%d, sizeof *%[2]s); if (!%[2]s) abort();", r.layout.name, r.name, length)
	default:
		size := g.pick(strconv.Itoa(r.size), fmt.Sprintf("%d * sizeof *%s", length, r.name), fmt.Sprintf("%d + k / 1000", r.size))
		g.line("%s *%s = %s(%s);", r.layout.name, r.name, g.pick("malloc", "allocate"), size)
		g.line("memset(%s, %d, %d);", r.name, g.IntN(256), r.size)
	}
	if r.heap && g.oneIn(2) { // so that it leaves its thread
		g.line("kept[%d] = %s;", len(g.regions), r.name)
	}
	return r
}

func (g *memory) region() *region { return choose(g.writer, g.regions) }

// below returns a constant or a variable number.
func (g *memory) below(limit int) string {
	return g.pick(strconv.Itoa(g.IntN(limit)), fmt.Sprintf("(k + %d) %% %d", g.IntN(limit), limit))
}

func (g *memory) elementAs(array string, size int, l memoryLayout) string {
	return fmt.Sprintf("%s[%s]%s", array, g.below(size/l.size), g.pick(l.members...))
}

func (g *memory) element(r *region) string { return g.elementAs(r.name, r.size, r.layout) }

// use changes an integer, and looks at it or at another of its region.
func (g *memory) use(r *region, place string) {
	g.line("%s %s %#x;", place, g.pick("=", "=", "^="), g.Uint64())
	g.line("OBSERVE(%s);", g.pick(place, g.element(r)))
	if g.oneIn(3) {
		g.line("k = %s & 63;", place)
	}
}

func (g *memory) plain() {
	r := g.region()
	g.use(r, g.element(r))
}

func (g *memory) pun() {
	r, l := g.region(), choose(g.writer, memoryLayouts)
	g.use(r, g.elementAs(fmt.Sprintf("((%s *)%s)", l.name, r.name), r.size, l))
}

// span returns an address in a region that has room for some bytes after it.
func (g *memory) span(r *region, size int) string {
	return g.pick(r.name, fmt.Sprintf("(char *)%s + %s", r.name, g.below(r.size-size+1)))
}

func (g *memory) bulk() {
	to, from := g.region(), g.region()
	most := g.between(1, min(to.size, from.size))
	a, b, size := g.span(to, most), g.span(from, most), g.pick(strconv.Itoa(most), g.below(most+1))
	copying := "memmove"
	if to != from {
		copying = g.pick("memmove", "memcpy")
	}
	g.oneOf(
		func() { g.line("memset(%s, %d, %s);", a, g.IntN(300), size) },
		func() { g.line("%s(%s, %s, %s);", copying, a, b, size) },
		func() { g.line("%s(%s, %s, %s);", copying, a, b, size) },
		func() { g.line("OBSERVE(sign(memcmp(%s, %s, %s)));", a, b, size) },
		func() { g.line("OBSERVE(!memchr(%s, 0, %s));", a, size) },
	)
	g.line("OBSERVE(((unsigned char *)%s)[%s]);", to.name, g.below(to.size))
}

// resize moves a block, and sets the bytes that it gains.
func (g *memory) resize() {
	r, size := g.region(), widest*g.between(1, 5)
	if !r.heap {
		return
	}
	g.oneOf(func() {
		g.line("%s = realloc(%[1]s, %d);", r.name, size)
	}, func() {
		g.line("{ void *old = %s; %[1]s = malloc(%d); memcpy(%[1]s, old, %[3]d); free(old); }", r.name, size, min(size, r.size))
	})
	if size > r.size {
		g.line("memset((char *)%s + %d, 7, %d);", r.name, r.size, size-r.size)
	}
	r.size = size
	g.line("OBSERVE(%s);", g.element(r))
}

// list builds one, perhaps turns it round, and takes it apart.
func (g *memory) list() {
	g.block("", func() {
		g.line("struct node *head = 0, *node; unsigned sum = 0;")
		g.block(fmt.Sprintf("for (int i = 0; i < %s; i++)", g.below(5)), func() {
			g.line("node = %s; node->value = i + 1;", g.pick("malloc(sizeof *node)", "allocate(sizeof *node)", "calloc(1, sizeof *node)"))
			g.line("%s", g.pick("node->next = head; head = node;", "*node = (struct node){i + 2, head}; head = node;",
				"struct node **end = &head; while (*end) end = &(*end)->next; node->next = 0; *end = node;",
				"memcpy(&node->next, &head, sizeof head); head = node;"))
		})
		if g.oneIn(2) {
			g.line("node = head; head = 0; while (node) { struct node *next = node->next; node->next = head; head = node; node = next; }")
		}
		g.line("while ((node = head)) { sum = 7 * sum + node->value; head = node->next; free(node); }")
		g.line("OBSERVE(sum);")
	})
}
