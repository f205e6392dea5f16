package format

import (
	"strings"

	"bboom/lang/internal/syntax"
)

// line is one line of the output. Only a block comment can make it span several.
type line struct {
	items []item
	// depth counts the enclosing blocks, and one more for the continuation of a statement.
	depth      int
	blankAbove bool
	// section is "shared" or "local" for a line of declarations in the broadcast dialect.
	section       string
	startsSection bool
}

// breaker keeps the user's line breaks, and adds one before each statement.
// A statement whose blocks were written on one line stays so, and so do declarations that shared one.
type breaker struct {
	dialect syntax.Dialect
	lines   []line
	// start is where the current line starts.
	start int
	// open has, for each enclosing block, whether it stays on one line.
	open []bool
	// previous is the last token.
	previous item
	// section is the keyword that covers the last token, or "".
	section string
}

func breakLines(items []item, dialect syntax.Dialect) []line {
	b := breaker{dialect: dialect}
	inline := inlineBlocks(items, dialect)
	for i := range items {
		it := &items[i]
		breaks := it.lineBreaks()
		switch {
		case i == 0:
			breaks = 1
		case it.isComment():
		case b.joins(it) && !items[i-1].isComment():
			breaks = 0
		case b.needsOwnLine(items[i:]):
			breaks = max(breaks, 1)
		}
		closes := closesBlock(it, dialect)
		if closes {
			b.open = b.open[:len(b.open)-1]
		}
		if breaks > 0 {
			afterOpening := i > 0 && opensBlock(&items[i-1], dialect)
			b.start, b.lines = i, append(b.lines, line{depth: b.depthOf(it), blankAbove: breaks > 1 && !closes && !afterOpening})
		}
		b.lines[len(b.lines)-1].items = items[b.start : i+1]
		if opensBlock(it, dialect) {
			b.open = append(b.open, inline[i])
		}
		if !it.isComment() {
			b.follow(items[i:])
		}
	}
	return b.lines
}

// follow records the token that starts rest.
func (b *breaker) follow(rest []item) {
	it, current := &rest[0], &b.lines[len(b.lines)-1]
	switch {
	case it.is("shared", "local"):
		b.section, current.startsSection = it.value, true
	case it.role != syntax.Inner && !b.continuesSection(rest):
		b.section = ""
	}
	b.previous, current.section = *it, b.section
}

// continuesSection reports whether rest starts with one more declaration under the last "shared" or "local".
func (b *breaker) continuesSection(rest []item) bool {
	if b.section == "" || rest[0].is("bool") {
		return b.section != ""
	}
	var ahead []*item
	for i := 0; i < len(rest) && len(ahead) < 4; i++ {
		if !rest[i].isComment() {
			ahead = append(ahead, &rest[i])
		}
	}
	return len(ahead) == 4 && ahead[0].kind == syntax.Ident && ahead[1].is("=") &&
		(ahead[2].kind == syntax.Number || ahead[2].is("*", "true", "false")) && ahead[3].is(";", ",")
}

// joins reports whether a token moves up to the line of the one before.
func (b *breaker) joins(it *item) bool {
	if b.dialect == syntax.Broadcast && (it.is("else") || it.is("if") && b.previous.is("else")) {
		return true
	}
	return it.role == syntax.LabelColon || it.is(";", "{", "then", "do", "begin")
}

// needsOwnLine reports whether a line starts with the token that starts rest, wherever the user put it.
func (b *breaker) needsOwnLine(rest []item) bool {
	it := &rest[0]
	switch {
	case len(b.open) > 0 && b.open[len(b.open)-1]:
		return false
	case closesBlock(it, b.dialect):
		return true
	case it.role == syntax.Inner || b.joins(it):
		return false
	}
	return b.previous.role != syntax.LabelColon && !b.previous.is("start_thread") && !b.continuesSection(rest)
}

func (b *breaker) depthOf(it *item) int {
	between := b.previous.written == "" || b.previous.role == syntax.LabelColon ||
		b.previous.is(";", "}", "fi", "od", "end") || opensBlock(&b.previous, b.dialect)
	if between || closesBlock(it, b.dialect) || it.is(")", "]") {
		return len(b.open)
	}
	return len(b.open) + 1
}

func opensBlock(it *item, dialect syntax.Dialect) bool {
	return it.is("{") || dialect == syntax.CProver && it.is("begin", "then", "do", "else")
}

func closesBlock(it *item, dialect syntax.Dialect) bool {
	return it.is("}") || dialect == syntax.CProver && it.is("end", "fi", "od", "else", "elsif")
}

// inlineBlocks marks the openers of the blocks that are written on one line.
// The arms of one if count together, so that all of them are spread out or none.
func inlineBlocks(items []item, dialect syntax.Dialect) map[int]bool {
	type chain struct {
		openers []int
		broken  bool
	}
	inline := map[int]bool{}
	open := []chain{{}}
	for i := range items {
		it, top := &items[i], &open[len(open)-1]
		if it.lineBreaks() > 0 || it.isComment() && strings.Contains(it.written, "\n") {
			top.broken = true
		}
		switch {
		case it.is("{") || dialect == syntax.CProver && it.is("if", "while", "begin"):
			open = append(open, chain{})
			top = &open[len(open)-1]
		case it.is("}", "fi", "od", "end"):
			for _, opener := range top.openers {
				inline[opener] = !top.broken
			}
			open = open[:len(open)-1]
			open[len(open)-1].broken = open[len(open)-1].broken || top.broken
		}
		if opensBlock(it, dialect) {
			top.openers = append(top.openers, i)
		}
	}
	return inline
}
