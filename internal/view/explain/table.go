package explain

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/view/story"
)

const (
	// mostColumns is the most threads that get a column each.
	mostColumns = 4
	// The statements take up to room characters, and listRoom where they share a column. Even the last column gets leastRoom.
	room, listRoom, leastRoom = 72, 60, 34
	// lineWidth is where an effect moves to a line of its own.
	lineWidth = 120
	gap       = "  "
)

// layout says where a thread's statements stand, between the line number and the changes.
type layout struct {
	// headings and starts have a column for each thread, or one for all.
	headings []string
	starts   []int
	// edge is where statements wrap, and width is how far they do reach.
	edge, width int
	// tight is whether some statement runs on into other columns.
	tight bool
	// placed remembers the lines of each statement, since a long run has the same ones again and again.
	placed map[entry][]string
}

// entry is a statement in a column.
type entry struct {
	column int
	text   string
}

func (l *layout) entry(r row) entry { return entry{l.column(r.thread), r.Text} }

func (l *layout) column(thread machine.ThreadID) int { return min(int(thread), len(l.starts)-1) }

// columns makes each as wide as its statements if all fit. Otherwise they are narrower, and a statement runs on
// into the columns to its right, which are empty in its row.
func columns(rows []row, names []string) *layout {
	l, widths := &layout{headings: names}, make([]int, len(names))
	entries := distinct(rows, func(r row) entry { return entry{int(r.thread), r.Text} })
	for _, e := range entries {
		widths[e.column] = max(widths[e.column], length(e.text))
	}
	for widest := room; widest >= 0; widest-- {
		l.starts = []int{0}
		for i, name := range names[:len(names)-1] {
			l.starts = append(l.starts, l.starts[i]+max(min(widths[i], widest), length(name))+len(gap))
		}
		l.edge = max(room, l.starts[len(names)-1]+min(widths[len(names)-1], leastRoom))
		if l.edge == room {
			break
		}
	}
	l.tight = slices.ContainsFunc(entries, func(e entry) bool {
		return e.column < len(names)-1 && l.starts[e.column]+length(e.text) >= l.starts[e.column+1]
	})
	return l
}

func distinct(rows []row, entryOf func(row) entry) []entry {
	seen := map[entry]bool{}
	for _, r := range rows {
		seen[entryOf(r)] = true
	}
	return slices.Collect(maps.Keys(seen))
}

// wrap breaks a statement at spaces into the lines of its column, and cuts it short after three.
func (l *layout) wrap(e entry) (lines []string) {
	const mostLines = 3
	width, rest := l.edge-l.starts[e.column], []rune(e.text)
	for len(rest) > width && len(lines) < mostLines-1 {
		cut := width
		for cut > width/2 && rest[cut] != ' ' {
			cut--
		}
		lines, rest = append(lines, string(rest[:cut])), []rune(gap+gap+strings.TrimSpace(string(rest[cut:])))
	}
	return append(lines, story.Cut(string(rest), width))
}

// place sets a text in its column. A dot marks each other column, but only to its left if texts run on.
func (l *layout) place(column int, s string) string {
	cells := slices.Repeat([]rune{' '}, l.width+len(gap))
	for other, start := range l.starts {
		if other < column || !l.tight {
			cells[start] = '.'
		}
	}
	copy(cells[l.starts[column]:], []rune(s+gap))
	return string(cells[:l.width])
}

// heading names the columns, and lays out the statements.
func (l *layout) heading(rows []row) (heading string) {
	for i, start := range l.starts {
		heading = fmt.Sprintf("%-*s%s", start, heading, l.headings[i])
	}
	l.width = length(heading)
	l.placed = map[entry][]string{}
	for _, e := range distinct(rows, l.entry) {
		l.placed[e] = l.wrap(e)
		for _, piece := range l.placed[e] {
			l.width = max(l.width, l.starts[e.column]+length(piece))
		}
	}
	for e, pieces := range l.placed {
		for i, piece := range pieces {
			pieces[i] = l.place(e.column, piece)
		}
	}
	return fmt.Sprintf("%-*s", l.width, heading)
}

// margin is the widths of what stands left of the statements. A thread needs no name there if its column is its own.
type margin struct{ number, thread, line int }

func (m margin) format(number, thread, line string) string {
	padding := func(width int, s string) string { return strings.Repeat(" ", max(width-length(s), 0)) }
	if m.thread == 0 {
		return padding(m.number, number) + number + gap + padding(m.line, line) + line + gap
	}
	return padding(m.number, number) + number + gap + thread + padding(m.thread, thread) + gap + padding(m.line, line) + line + gap
}

// table prints the rows of a trace whose threads have these names.
func (p printer) table(rows []row, names []string) {
	l, m := &layout{headings: []string{"statement"}, starts: []int{0}, edge: listRoom}, margin{len("step"), len("thread"), len("line")}
	for _, r := range rows {
		m = margin{max(m.number, len(r.number)), max(m.thread, length(names[r.thread])), max(m.line, len(strconv.Itoa(r.Line)))}
	}
	if len(names) <= mostColumns {
		l = columns(rows, names)
		if !l.tight {
			m.thread = 0
		}
	}
	heading := m.format("step", "thread", "line") + l.heading(rows) + gap + "changes"
	blank := m.format("", "", "")
	p.line(cli.Faint, heading)
	var lines []string
	for _, r := range rows {
		if r.remark != "" {
			rule := "---- " + r.remark + " ----"
			p.line(cli.Caution, rule+strings.Repeat("-", max(length(heading)-length(rule), 0)))
			continue
		}
		lines = lines[:0]
		left := m.format(r.number, names[r.thread], strconv.Itoa(r.Line))
		if r.number == "" {
			left = m.format("", "", strconv.Itoa(r.Line))
		}
		for _, piece := range l.placed[l.entry(r)] {
			lines, left = append(lines, left+piece), blank
		}
		if effect := p.palette.Paint(r.style, r.effect); length(lines[0])+len(gap)+length(r.effect) <= lineWidth {
			lines[0] += gap + effect
		} else {
			lines = append(lines, strings.Repeat(" ", max(lineWidth-length(r.effect), len(left)))+effect)
		}
		for _, line := range lines {
			_, _ = p.WriteString(strings.TrimRight(line, " "))
			_ = p.WriteByte('\n')
		}
	}
}

func length(s string) int { return utf8.RuneCountInString(s) }
