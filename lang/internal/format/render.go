package format

import (
	"strings"
	"unicode/utf8"

	"bboom/lang/internal/syntax"
)

const (
	indentWidth = 4
	// The caps keep the output linear in the input.
	deepestIndent   = 24
	widestGutter    = 16
	furthestComment = 100
)

// row is a line as text: labels in the gutter, then code from a column, then a comment.
type row struct {
	labels, code, comment string
	column                int
	blankAbove            bool
	// onlyComments marks a row whose code is comments, and oldIndent is where they stood.
	onlyComments bool
	oldIndent    string
}

func render(lines []line, file *syntax.File) string {
	dialect := file.Dialect
	rows := make([]row, len(lines))
	for start := 0; start < len(lines); {
		end := start + 1
		for end < len(lines) && (dialect == syntax.Broadcast || lines[start].depth > 0 && lines[end].depth > 0) {
			end++
		}
		layOutBody(rows[start:end], lines[start:end], file)
		start = end
	}
	for i := range rows {
		rows[i].code = rows[i].text()
	}
	alignComments(rows)
	var out strings.Builder
	for _, r := range rows {
		if r.blankAbove {
			out.WriteByte('\n')
		}
		out.WriteString(r.code)
		out.WriteByte('\n')
	}
	return out.String()
}

// layOutBody fills in the rows of a procedure's body, or of a whole broadcast program, which share a gutter for labels.
func layOutBody(rows []row, lines []line, file *syntax.File) {
	dialect, gutter := file.Dialect, 0
	for i, l := range lines {
		rows[i] = rowOf(l, dialect)
		// In an extended file, as in a textbook, the indentation of a block is its gutter.
		widens := rows[i].labels != "" && rows[i].code != "" && (!file.Extended || l.depth == 0 && !l.declares)
		if width := utf8.RuneCountInString(rows[i].labels) + 1; widens && width <= widestGutter {
			gutter = max(gutter, width)
		}
	}
	margin := gutter
	if dialect == syntax.CProver { // the body's own indentation is part of the gutter
		margin = max(gutter-indentWidth, 0)
	}
	declarations := 0
	for i, l := range lines {
		if l.section != "" && l.depth == 0 {
			declarations = i + 1
		}
	}
	for i, l := range lines {
		rows[i].column = min(l.depth, deepestIndent) * indentWidth
		if i >= declarations && !l.declares {
			rows[i].column += margin
		}
	}
	indentDeclarations(rows, lines)
	for i := len(rows) - 2; i >= 0; i-- { // a comment starts where the line that it describes does
		if next := &rows[i+1]; rows[i].onlyComments && lines[i].depth == lines[i+1].depth && (!next.blankAbove || i < declarations) {
			rows[i].column = next.column
			if next.labels != "" {
				rows[i].column = 0
			}
		}
	}
	for i := 0; i < len(rows) && rows[i].onlyComments && dialect == syntax.Broadcast; i++ {
		rows[i].column = 0
	}
}

// indentDeclarations lines up the names of a section under its first.
func indentDeclarations(rows []row, lines []line) {
	column := 0
	for i, l := range lines {
		switch {
		case l.startsSection:
			column = len(l.section) + 1
			if rows[i].labels != "" {
				rows[i].column = min(utf8.RuneCountInString(rows[i].labels)+1, widestGutter)
			}
			column += rows[i].column
		case l.section != "":
			rows[i].column = column
		}
	}
}

func rowOf(l line, dialect syntax.Dialect) row {
	r := row{blankAbove: l.blankAbove, onlyComments: true}
	items := l.items
	for i := range items {
		r.onlyComments = r.onlyComments && items[i].isComment()
	}
	if r.onlyComments {
		r.oldIndent = items[0].gap[strings.LastIndexByte(items[0].gap, '\n')+1:]
	} else if last := len(items) - 1; items[last].isComment() {
		r.comment, items = join(items[last:], dialect), items[:last]
	}
	labels := 0
	for labels < len(items) && (items[labels].role == syntax.LabelName || items[labels].role == syntax.LabelColon) {
		labels++
	}
	r.labels, r.code = join(items[:labels], dialect), join(items[labels:], dialect)
	return r
}

// text returns the row without its trailing comment.
func (r *row) text() string {
	indent := strings.Repeat(" ", r.column)
	switch {
	case r.onlyComments:
		return indent + reindent(r.code, r.oldIndent, indent)
	case r.labels == "":
		return indent + r.code
	case r.code == "":
		return r.labels
	}
	return r.labels + strings.Repeat(" ", max(r.column-utf8.RuneCountInString(r.labels), 1)) + r.code
}

// reindent moves the later lines of a block comment with its first, if none starts to the left of it.
func reindent(comment, from, to string) string {
	lines := strings.Split(comment, "\n")
	for i, line := range lines[1:] {
		rest, indented := strings.CutPrefix(line, from)
		switch {
		case line == "":
		case indented:
			lines[i+1] = to + rest
		default:
			return comment
		}
	}
	return strings.Join(lines, "\n")
}

// alignComments appends the trailing comments, in one column for each run of rows that have them.
func alignComments(rows []row) {
	width := func(r row) int {
		if count := utf8.RuneCountInString(r.code); count <= furthestComment && !strings.Contains(r.code, "\n") {
			return count
		}
		return 0
	}
	for start := 0; start < len(rows); {
		column, end := 0, start
		for ; end < len(rows) && rows[end].comment != "" && (end == start || !rows[end].blankAbove); end++ {
			column = max(column, width(rows[end]))
		}
		for i := start; i < end; i++ {
			padding := 1
			if own := width(rows[i]); own > 0 {
				padding += column - own
			}
			rows[i].code += strings.Repeat(" ", padding) + rows[i].comment
		}
		start = max(end, start+1)
	}
}
