package abstract

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// Program is a Boolean broadcast program, with the way back to its graph.
type Program struct {
	Text       string
	Statements map[*flow.Edge]Statement
	Predicates []*predicate.Predicate

	edges map[int]*flow.Edge // by line
}

// Statement is the abstraction of an edge.
type Statement struct {
	Line int
	Code string
}

// commentColumn is where comments start, after statements that leave room.
const commentColumn = 28

type listing struct {
	strings.Builder
	lines int
}

func (l *listing) add(code, comment string) {
	if comment != "" {
		code = fmt.Sprintf("%-*s // %s", commentColumn-1, code, oneLine(comment))
	}
	l.WriteString(code + "\n")
	l.lines++
}

// oneLine keeps the user's text inside its comment.
func oneLine(comment string) string {
	return text.Printable(strings.Join(strings.Fields(comment), " "))
}

func (w *writer) listing() *Program {
	program := &Program{Statements: map[*flow.Edge]Statement{}, Predicates: w.table.Tracked, edges: map[int]*flow.Edge{}}
	var out listing
	out.add("// "+oneLine("The predicate abstraction of "+filepath.Base(w.graph.Source.Entry.Place.File)+"."), "")
	if w.Mixing != Broadcast {
		out.add("// UNSOUND: no thread is told when another changes one of its mixed predicates.", "")
	}
	w.declare(&out, "shared", true)
	w.declare(&out, "local", false)
	out.add("", "")
	width := len(strconv.Itoa(len(w.statements)))
	for i, s := range w.statements {
		code := s.code
		for j, target := range s.targets {
			if j > 0 {
				code += ","
			}
			code += " " + strconv.Itoa(target.index+1)
		}
		out.add(fmt.Sprintf("%*d: %s;", width, i+1, code), source(s.place))
		if s.edge != nil {
			program.edges[out.lines], program.Statements[s.edge] = s.edge, Statement{out.lines, code}
		}
	}
	program.Text = out.String()
	return program
}

func source(place ir.Place) string {
	if place.Line == 0 {
		return ""
	}
	return fmt.Sprintf("line %d: %s", place.Line, place.Text())
}

func (w *writer) declare(out *listing, keyword string, shared bool) {
	declare := func(name, value, comment string) {
		out.add(fmt.Sprintf("%-6s %s = %s;", keyword, name, value), comment)
		keyword = ""
	}
	for _, p := range w.table.Tracked {
		if w.isShared(p) != shared {
			continue
		}
		initial := "*"
		if value, fixed := p.Initially(); fixed {
			initial = map[bool]string{false: "0", true: "1"}[value]
		}
		declare(Name(p), initial, fmt.Sprintf("%s (%s)", w.graph.Source.Format(p.Term), p.Class))
	}
	w.declareSolitude(declare, shared)
	if w.usesPassed && !shared {
		declare(passedVariable, "0", "the last guard held")
	}
}
