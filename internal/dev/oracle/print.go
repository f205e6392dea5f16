package oracle

import (
	"fmt"
	"strings"
)

// String returns the source.
func (p *Program) String() string {
	var out printer
	for _, c := range p.constants {
		out.line("const %s = %s;", c.name, c.value)
	}
	for _, enum := range p.enums {
		out.line("enum %s { %s }", enum.name, strings.Join(enum.members, ", "))
	}
	out.declare("shared", p.shared)
	out.declare("local", p.locals)
	for _, m := range p.macros {
		out.line("macro %s(%s) {", m.name, strings.Join(m.parameters, ", "))
		out.indented(m.body)
		out.line("}")
	}
	if p.propertiesFirst {
		out.properties(p.properties)
	}
	for _, process := range p.processes {
		out.process(process)
	}
	if !p.propertiesFirst {
		out.properties(p.properties)
	}
	return out.String()
}

type printer struct {
	strings.Builder
	depth int
}

func (out *printer) line(format string, arguments ...any) {
	fmt.Fprintf(out, strings.Repeat("    ", out.depth)+format+"\n", arguments...)
}

// declare puts neighbours of one type in one declaration.
func (out *printer) declare(keyword string, variables []*variable) {
	for len(variables) > 0 {
		t := variables[0].dataType
		var alike []string
		for ; len(variables) > 0 && variables[0].dataType == t; variables = variables[1:] {
			alike = append(alike, variables[0].declarator())
		}
		head := keyword
		switch {
		case t.kind == integerKind:
			head += " int(" + span(t.from, t.to) + ")"
		case t.kind == enumKind:
			head += " " + t.name
		case keyword == "shared": // so both ways to declare a Boolean occur
			head += " bool"
		}
		out.line("%s %s;", head, strings.Join(alike, ", "))
	}
}

func (v *variable) declarator() string {
	switch {
	case len(v.initial) > 1:
		return fmt.Sprintf("%s[%d] = {%s}", v.name, v.length, list(v.initial))
	case v.length > 0:
		return fmt.Sprintf("%s[%d] = %s", v.name, v.length, v.initial[0])
	}
	return fmt.Sprintf("%s = %s", v.name, v.initial[0])
}

func (out *printer) properties(properties []*property) {
	for _, p := range properties {
		if p.goal == nil {
			out.line("invariant %s;", p.condition)
		} else {
			out.line("progress %s leadsto %s;", p.condition, p.goal)
		}
	}
}

func (out *printer) process(p *process) {
	switch {
	case p.name == "":
		if len(p.body.stmts) > 0 && p.body.stmts[0].kind == assignStmt {
			out.line("first:") // or the declarations would run on
		}
		out.block(p.body)
		return
	case p.multiplicity == single:
		out.line("process %s {", p.name)
	case p.multiplicity == numbered:
		out.line("process %s[%s] {", p.name, p.copies)
	default:
		out.line("process %s[any] {", p.name)
	}
	out.depth++
	out.declare("local", p.locals)
	out.block(p.body)
	out.depth--
	out.line("}")
}

func (out *printer) block(b *block) {
	for _, s := range b.stmts {
		out.stmt(s)
	}
}

func (out *printer) indented(b *block) {
	out.depth++
	out.block(b)
	out.depth--
}

func (out *printer) stmt(s *stmt) {
	labels := ""
	for _, label := range s.labels {
		labels += label + ": "
	}
	if len(s.blocks) == 0 {
		out.line("%s%s;", labels, s.head())
		return
	}
	out.line("%s%s{", labels, s.head())
	out.branches(s)
	out.line("}")
}

// branches writes all that lies between the first and the last brace of a statement.
func (out *printer) branches(s *stmt) {
	out.indented(s.blocks[0])
	for _, b := range s.blocks[1:] {
		switch {
		case s.kind == eitherStmt:
			out.line("} or {")
			out.indented(b)
		case len(b.stmts) == 1 && b.stmts[0].kind == ifStmt && len(b.stmts[0].labels) == 0:
			out.line("} else %s{", b.stmts[0].head())
			out.branches(b.stmts[0])
		default:
			out.line("} else {")
			out.indented(b)
		}
	}
}

// head writes a statement up to its semicolon or its first brace.
func (s *stmt) head() string {
	switch s.kind {
	case assignStmt, addStmt, subtractStmt:
		text := fmt.Sprintf("%s %s %s", list(s.targets), s.kind, list(s.values))
		if s.condition != nil {
			text += " constrain " + s.condition.String()
		}
		return text
	case incStmt, decStmt:
		return list(s.targets) + string(s.kind)
	case gotoStmt, spawnStmt:
		return fmt.Sprintf("%s %s", s.kind, strings.Join(s.destinations, ", "))
	case awaitStmt, assumeStmt, assertStmt:
		return fmt.Sprintf("%s %s", s.kind, s.condition)
	case callStmt:
		return fmt.Sprintf("%s(%s)", s.callee.name, list(s.values))
	case ifStmt, whileStmt:
		return fmt.Sprintf("%s (%s) ", s.kind, s.condition)
	case forStmt:
		return fmt.Sprintf("for %s in %s ", s.counter, span(s.values[0], s.values[1]))
	case eitherStmt, atomicStmt:
		return string(s.kind) + " "
	case blockStmt:
		return ""
	}
	return string(s.kind)
}
