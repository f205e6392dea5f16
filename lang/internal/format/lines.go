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
	// declares marks the lines of the broadcast dialect that are not part of the file's own statements.
	declares bool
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
	// declaring is whether the last token is not part of the file's own statements.
	declaring bool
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
		case b.needsOwnLine(it):
			breaks = max(breaks, 1)
		}
		closes := closesBlock(it, dialect)
		if closes {
			b.open = b.open[:len(b.open)-1]
		}
		if breaks > 0 {
			afterOpening := i > 0 && opensBlock(&items[i-1], dialect)
			b.start, b.lines = i, append(b.lines, line{
				depth: b.depthOf(it), blankAbove: breaks > 1 && !closes && !afterOpening, declares: b.declaring && len(b.open) > 0,
			})
		}
		b.lines[len(b.lines)-1].items = items[b.start : i+1]
		if opensBlock(it, dialect) {
			b.open = append(b.open, inline[i])
		}
		if !it.isComment() {
			b.follow(it)
		}
	}
	return b.lines
}

// follow records a token.
func (b *breaker) follow(it *item) {
	current := &b.lines[len(b.lines)-1]
	if len(b.open) == 0 && it.role != syntax.Inner && !it.is("}", ";") || it.plainBlock && len(b.open) == 1 {
		b.declaring = it.section != "" || it.is("const", "enum", "macro", "process", "invariant", "progress")
	}
	// A declaration in a block that stays on one line does not make that a line of declarations.
	if it.section != "" && len(b.open) <= current.depth {
		current.section, current.startsSection = it.section, current.startsSection || it.is("shared", "local")
	}
	b.previous, current.declares = *it, b.declaring
}

// joins reports whether a token moves up to the line of the one before.
func (b *breaker) joins(it *item) bool {
	if b.dialect == syntax.Broadcast && (it.is("else", "or") || it.is("if") && b.previous.is("else")) {
		return true
	}
	return it.role == syntax.LabelColon || it.is(";", "{", "then", "do", "begin") && !it.plainBlock
}

// needsOwnLine reports whether a line starts with a token, wherever the user put it.
func (b *breaker) needsOwnLine(it *item) bool {
	switch {
	case len(b.open) > 0 && b.open[len(b.open)-1]:
		return false
	case closesBlock(it, b.dialect):
		return true
	case it.role == syntax.Inner || b.joins(it):
		return false
	}
	return b.previous.role != syntax.LabelColon && !b.previous.is("start_thread") && it.kind != syntax.RunOn
}

func (b *breaker) depthOf(it *item) int {
	between := b.previous.written == "" || b.previous.role == syntax.LabelColon ||
		b.previous.is(";", "}", "fi", "od", "end") || opensBlock(&b.previous, b.dialect)
	if between || closesBlock(it, b.dialect) || it.is(")", "]", "}") {
		return len(b.open)
	}
	return len(b.open) + 1
}

func opensBlock(it *item, dialect syntax.Dialect) bool {
	return it.isBrace("{") || dialect == syntax.CProver && it.is("begin", "then", "do", "else")
}

func closesBlock(it *item, dialect syntax.Dialect) bool {
	return it.isBrace("}") || dialect == syntax.CProver && it.is("end", "fi", "od", "else", "elsif")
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
		case it.isBrace("{") || dialect == syntax.CProver && it.is("if", "while", "begin"):
			open = append(open, chain{})
			top = &open[len(open)-1]
		case it.isBrace("}") || it.is("fi", "od", "end"):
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
