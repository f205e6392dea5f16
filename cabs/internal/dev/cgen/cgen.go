// Package cgen generates small C programs from seeds, for tests that compare two ways of running them.
package cgen

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// writer holds the text so far and the source of choices.
type writer struct {
	*rand.Rand
	text   strings.Builder
	indent int
	lines  int
}

func newWriter(seed uint64) *writer { return &writer{Rand: rand.New(rand.NewPCG(seed, 0))} }

func (w *writer) line(format string, args ...any) {
	fmt.Fprintf(&w.text, strings.Repeat("    ", w.indent)+format+"\n", args...)
	w.lines++
}

// block writes a head and a body in braces.
func (w *writer) block(head string, body func()) {
	w.line("%s", strings.TrimSpace(head+" {"))
	w.indent++
	body()
	w.indent--
	w.line("}")
}

func (w *writer) pick(options ...string) string { return choose(w, options) }

func choose[T any](w *writer, options []T) T { return options[w.IntN(len(options))] }

// between returns a number from low to high, both included.
func (w *writer) between(low, high int) int { return low + w.IntN(high-low+1) }

func (w *writer) oneIn(n int) bool { return w.IntN(n) == 0 }

// oneOf runs one of some actions.
func (w *writer) oneOf(actions ...func()) { actions[w.IntN(len(actions))]() }
