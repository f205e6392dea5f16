// Package tts reads thread transition systems, as bfc does. docs/foreign.md has the format.
package tts

import (
	"cmp"
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/nets"
)

// MaxEdges bounds memory.
const MaxEdges = 1_000_000

// File is a system that has yet to be given its start and its target.
type File struct {
	nets.System
	header        text.Pos
	shared, local states
	// tokens is cut up among the edges.
	tokens []nets.Tokens
}

// Recognise reports whether a text starts with a header.
func Recognise(source string) bool {
	var f File
	found := false
	_ = eachLine(source, func(s *scanner) {
		f.readHeader(s)
		found = s.fault == nil
		s.failAt(s.pos(), "no more is needed")
	})
	return found
}

// Parse reads decoded text. The fault does not yet name its file.
func Parse(source string) (*File, *text.Error) {
	f := &File{}
	edges := min(strings.Count(source, "\n"), strings.Count(source, ">"), MaxEdges)
	f.Rules, f.tokens = make([]nets.Rule, 0, edges), make([]nets.Tokens, 0, 2*edges)
	fault := eachLine(source, func(s *scanner) {
		switch {
		case f.header == text.Pos{}:
			f.readHeader(s)
		case len(f.Rules) == MaxEdges:
			s.failAt(s.pos(), "the file has more edges than the limit of %d", MaxEdges)
		default:
			f.readEdge(s)
		}
	})
	if fault == nil && f.header == (text.Pos{}) {
		fault = &text.Error{Pos: text.Pos{Line: 1, Column: 1}, Message: "the file is empty, or has only comments"}
	}
	return f, fault
}

func (f *File) readHeader(s *scanner) {
	f.header, f.shared.one, f.local.one = s.pos(), "a shared state", "a local state"
	f.shared.count, _ = s.natural("the number of shared states")
	f.local.count, _ = s.natural("the number of local states")
	switch {
	case !s.atEnd():
		s.failAt(s.pos(), "the first line must hold just the numbers of shared and of local states")
	case f.shared.count == 0 || f.local.count == 0:
		s.failAt(f.header, "there must be at least one shared and one local state")
	}
}

func (f *File) readEdge(s *scanner) {
	edge := nets.Rule{Pos: s.pos(), Text: strings.TrimRight(s.line[s.offset:], " \t")}
	edge.From = nets.Shared(s.state(f.shared))
	source, arrow := nets.Place(s.state(f.local)), ""
	for _, known := range [...]string{"->", "+>", "~>"} {
		if arrow == "" && s.accept(known) {
			arrow = known
		}
	}
	if arrow == "" {
		s.expected("->, +> or ~>")
	}
	edge.To = nets.Shared(s.state(f.shared))
	switch goal := nets.Place(s.state(f.local)); arrow {
	case "->":
		edge.Takes, edge.Adds, edge.Transfers = f.oneEach(source), f.oneEach(goal), f.readPairs(s)
	case "+>":
		edge.Takes, edge.Adds = f.oneEach(source), f.oneEach(source, goal)
	default:
		edge.Transfers = []nets.Transfer{{From: source, To: goal}}
	}
	if s.atDigit() {
		s.failAt(s.pos(), "only an edge with -> can go on with pairs such as 1 ~> 2")
	} else if !s.atEnd() {
		s.expected("the end of the edge")
	}
	f.Rules = append(f.Rules, edge)
}

func (f *File) oneEach(places ...nets.Place) []nets.Tokens {
	first := len(f.tokens)
	for _, place := range places {
		f.tokens = append(f.tokens, nets.Tokens{Place: place, Count: 1})
	}
	return slices.Clip(f.tokens[first:])
}

func (f *File) readPairs(s *scanner) (pairs []nets.Transfer) {
	for s.atDigit() {
		from := nets.Place(s.state(f.local))
		if !s.accept("~>") {
			s.expected("~>")
		}
		pairs = append(pairs, nets.Transfer{From: from, To: nets.Place(s.state(f.local))})
	}
	slices.SortFunc(pairs, func(a, b nets.Transfer) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(pairs)
}
