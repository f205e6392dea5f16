package graph

import (
	"fmt"
	"strings"

	"bboom/internal/core/template"
)

// ControlFlow draws each statement and its successors, with procedures inlined.
func ControlFlow(t *template.Template) []byte {
	d, ends := newDot(t.File), false
	name := func(pc template.PC) string {
		if pc == template.End {
			ends = true
			return "end"
		}
		return fmt.Sprintf("s%d", pc)
	}
	d.add("start -> " + name(t.Entry))
	for pc, s := range t.Stmts {
		from := name(template.PC(pc))
		d.add(from, statementStyle(&s)...)
		for successor, next := range s.Next {
			if s.Kind == template.Branch {
				d.add(from+" -> "+name(next), fmt.Sprintf(`label=" %t"`, successor == 0))
			} else {
				d.add(from + " -> " + name(next))
			}
		}
		if s.Kind == template.Spawn {
			d.add(from+" -> "+name(s.Child), `label=" new thread"`, "style=dashed")
		}
	}
	if ends {
		d.add("end", startNode, "peripheries=2")
	}
	return d.finish()
}

func statementStyle(s *template.Stmt) []string {
	code := strings.Join(append(s.Labels[:len(s.Labels):len(s.Labels)], s.Text), ": ")
	if s.Kind == template.AtomicEnd && s.Text == "}" {
		code = "end of atomic"
	}
	style := []string{label(code), fmt.Sprintf(`tooltip="line %d"`, s.Pos.Line)}
	switch {
	case s.Broadcasts():
		style = append(style, broadcastNode)
	case s.Kind == template.Assert:
		style = append(style, failingNode)
	}
	return style
}
