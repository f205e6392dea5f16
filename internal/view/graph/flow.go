package graph

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// ControlFlow draws each statement and its successors, with procedures and macros inlined. Each process has a box.
func ControlFlow(t *template.Template) []byte {
	if t.Net != nil {
		return netFlow(t)
	}
	caption := []string{t.File}
	for _, invariant := range t.Invariants {
		caption = append(caption, invariant.Text)
	}
	for _, progress := range t.Progress {
		caption = append(caption, progress.Text)
	}
	d := newDot(distinct(caption)...)
	if t.Roles == nil {
		all := make([]template.PC, len(t.Stmts))
		for pc := range all {
			all[pc] = template.PC(pc)
		}
		d.body(t, "", t.Entry, all)
	}
	for roles := t.Roles; len(roles) > 0; {
		first, copies := roles[0], 1
		for copies < len(roles) && roles[copies].Process == first.Process {
			copies++
		}
		fmt.Fprintf(d, "  subgraph cluster_%d {\n", first.Process)
		d.add("graph", label(heading(first, copies)...), processBox)
		d.body(t, fmt.Sprint(first.Process), first.Entry, reachable(t, first.Entry))
		d.WriteString("  }\n")
		roles = roles[copies:]
	}
	return d.finish()
}

// heading names a process, given the first of its roles and their number.
func heading(first template.Role, roles int) []string {
	switch {
	case roles > 1:
		return []string{fmt.Sprintf("process %s[%d]", first.Name, roles), fmt.Sprintf("only %s[0] is drawn; the others have another self", first.Name)}
	case first.Indexed || first.Copies == report.Any:
		return []string{fmt.Sprintf("process %s[%s]", first.Name, first.Copies)}
	}
	return []string{"process " + first.Name}
}

func reachable(t *template.Template, entry template.PC) (stmts []template.PC) {
	seen := map[template.PC]bool{template.End: true}
	for open := []template.PC{entry}; len(open) > 0; open = open[1:] {
		if pc := open[0]; !seen[pc] {
			seen[pc], stmts, open = true, append(stmts, pc), append(open, t.Stmts[pc].Next...)
		}
	}
	slices.Sort(stmts)
	return stmts
}

// body draws some statements between a start and an end of their own, whose names have the suffix.
func (d *dot) body(t *template.Template, suffix string, entry template.PC, stmts []template.PC) {
	start, end, ends := "start"+suffix, "end"+suffix, false
	name := func(pc template.PC) string {
		if pc == template.End {
			ends = true
			return end
		}
		return fmt.Sprintf("s%d", pc)
	}
	d.add(start, startNode)
	d.add(start + " -> " + name(entry))
	for _, pc := range stmts {
		s, from := &t.Stmts[pc], name(pc)
		d.add(from, statementStyle(s)...)
		for successor, next := range s.Next {
			switch arrow := from + " -> " + name(next); s.Kind {
			case template.Branch:
				d.add(arrow, fmt.Sprintf(`label=" %t"`, successor == 0))
			case template.Either:
				d.add(arrow, "style=dotted")
			default:
				d.add(arrow)
			}
		}
		if s.Kind == template.Spawn {
			d.add(from+" -> "+name(s.Child), `label=" new thread"`, "style=dashed")
		}
	}
	if ends {
		d.add(end, startNode, "peripheries=2")
	}
}

func statementStyle(s *template.Stmt) []string {
	code := s.Text
	if s.Kind == template.AtomicEnd && s.Text == "}" {
		code = "end of atomic"
	}
	lines := []string{strings.Join(append(slices.Clone(s.Labels), code), ": ")}
	if s.Call != nil {
		lines = append(lines, "  in "+s.Call.Text)
	}
	style := []string{label(lines...), fmt.Sprintf(`tooltip="line %d"`, s.Pos.Line)}
	switch {
	case s.Broadcasts():
		style = append(style, broadcastNode)
	case s.Kind == template.Assert:
		style = append(style, failingNode)
	case s.Kind == template.Await:
		style = append(style, waitingNode)
	case s.Kind == template.Either:
		style[0] = strings.ReplaceAll(style[0], `\l`, `\n`) // a diamond has room only in its middle
		style = append(style, eitherNode)
	}
	return style
}
