// Package graph draws a program's control flow, or the counter states of a small instance, in Graphviz DOT.
package graph

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/text"
)

// The styles match the trace page: magenta for broadcasts, red for failures, amber for waiting.
const (
	broadcastNode = `fillcolor="#f8dcfb", color="#a21caf", penwidth=2, peripheries=2`
	broadcastEdge = `color="#a21caf", fontcolor="#a21caf", penwidth=2, arrowhead=normalnormal`
	failingNode   = `fillcolor="#fde3e3", color="#c81e1e", penwidth=2`
	waitingNode   = `fillcolor="#fef3c7", color="#b45309"`
	deadlockNode  = waitingNode + `, penwidth=3`
	eitherNode    = `shape=diamond, style=filled, fillcolor="#ffffff", margin=0`
	processBox    = `style=rounded, color="#b8c0cc"`
	startNode     = `shape=circle, width=0.15, label="", fillcolor="#1c2430"`
)

type dot struct{ bytes.Buffer }

func newDot(caption ...string) *dot {
	d := &dot{}
	fmt.Fprintf(d, "digraph {\n  graph [fontname=Helvetica, fontsize=11, labelloc=t, labeljust=l, ranksep=0.3, %s];\n", label(caption...))
	d.WriteString(`  node [shape=box, style="rounded,filled", fillcolor="#f3f5f8", color="#66707f", fontname=Courier, fontsize=11, height=0.3];` + "\n")
	d.WriteString(`  edge [color="#66707f", fontname=Helvetica, fontsize=10, arrowsize=0.7];` + "\n")
	return d
}

// add writes a node, or an edge such as "a -> b".
func (d *dot) add(item string, attributes ...string) {
	if len(attributes) > 0 {
		item += " [" + strings.Join(attributes, ", ") + "]"
	}
	fmt.Fprintf(d, "  %s;\n", item)
}

func (d *dot) finish() []byte { return append(d.Bytes(), "}\n"...) }

// distinct drops the lines that repeat an earlier one.
func distinct(lines []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(lines, func(line string) bool {
		repeats := seen[line]
		seen[line] = true
		return repeats
	})
}

// Graphviz reads backslash escapes and HTML entities even in a quoted string.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// label gives the attribute for left-aligned lines, wrapped at spaces and commas, and cut short if very long.
func label(lines ...string) string {
	const width, mostRows = 70, 6
	var out strings.Builder
	for _, line := range lines {
		rest := []rune(text.Printable(line))
		for row := 1; len(rest) > width; row++ {
			cut := width
			for cut > width/2 && rest[cut-1] != ' ' && rest[cut-1] != ',' {
				cut--
			}
			out.WriteString(escaper.Replace(string(rest[:cut])) + `\l    `)
			rest = rest[cut:]
			if row == mostRows {
				rest = []rune("...")
			}
		}
		out.WriteString(escaper.Replace(string(rest)) + `\l`)
	}
	return `label="` + out.String() + `"`
}
