package index

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/core/names"
)

// comments pairs declarations with the comment at the end of their line, or else with those just above it.
type comments struct {
	// beside has those that follow a token on their line, and alone the others by their last line.
	beside map[int]string
	alone  map[int]*commentRun
	// firsts has the first symbol of each line, and lines the line of each symbol that takes a comment.
	firsts map[int]*names.Symbol
	lines  map[*names.Symbol]int
}

// commentRun is comments on neighbouring lines.
type commentRun struct{ texts []string }

func newComments() comments {
	return comments{beside: map[int]string{}, alone: map[int]*commentRun{}, firsts: map[int]*names.Symbol{}, lines: map[*names.Symbol]int{}}
}

// noteComment is told the line of the last token.
func (c *comments) noteComment(comment lexer.Token, tokenLine int) {
	line := comment.Pos.Line
	if line == tokenLine {
		c.beside[line] = comment.Value
		return
	}
	run := c.alone[line-1]
	if run == nil || tokenLine == line-1 {
		run = &commentRun{}
	}
	run.texts = append(run.texts, comment.Value)
	delete(c.alone, line-1)
	c.alone[line+strings.Count(comment.Value, "\n")] = run
}

// noteLine leaves the comment of a line to its first symbol, and to those of the same kind.
func (c *comments) noteLine(s *names.Symbol, line int) {
	if c.firsts[line] == nil {
		c.firsts[line] = s
	}
	if c.firsts[line].Kind == s.Kind {
		c.lines[s] = line
	}
}

func (c *comments) attachComments() {
	for s, line := range c.lines {
		if s == c.firsts[line] {
			s.Comment = c.commentOn(line)
		}
	}
	for s, line := range c.lines {
		s.Comment = c.firsts[line].Comment
	}
}

func (c *comments) commentOn(line int) string {
	if comment, found := c.beside[line]; found {
		return unmarked(comment)
	}
	var texts []string
	if run := c.alone[line-1]; run != nil {
		for _, comment := range run.texts {
			texts = append(texts, unmarked(comment))
		}
	}
	return strings.TrimSpace(strings.Join(texts, "\n"))
}

// unmarked drops the marks of a comment, with the stars that line up a block.
func unmarked(comment string) string {
	if strings.HasPrefix(comment, "//") {
		return strings.TrimSpace(strings.TrimLeft(comment, "/"))
	}
	lines := strings.Split(strings.Trim(strings.TrimSuffix(comment[2:], "*/"), "*"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line)+" ", "* "))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
