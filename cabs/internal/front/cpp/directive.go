package cpp

import (
	"strconv"
	"strings"
)

// condition is an #if whose #endif is still to come.
type condition struct {
	pos            Pos
	taken, hasElse bool
}

// fileToken returns the next token of the files, and obeys the directives before it.
func (p *Preprocessor) fileToken() Token {
	for {
		s := p.source()
		t := s.next()
		switch {
		case t.startsLine && t.Is("#"):
			p.directive(s.restOfLine())
		case t.Kind == End && len(s.conditions) > 0:
			s.conditions[len(s.conditions)-1].pos.Fail("this #if has no #endif")
		case t.Kind == End && len(p.sources) > 1:
			p.sources = p.sources[:len(p.sources)-1]
		default:
			return t
		}
	}
}

func (p *Preprocessor) directive(line []Token) {
	if len(line) == 0 {
		return
	}
	switch name, operands := line[0], line[1:]; name.Text {
	case "define":
		p.define(name.Pos, operands)
	case "undef":
		delete(p.macros, macroName(name.Pos, operands).Text)
	case "include", "include_next":
		p.include(name, operands)
	case "if", "ifdef", "ifndef":
		s := p.source()
		s.conditions = append(s.conditions, condition{pos: name.Pos})
		p.branch(line)
	case "elif", "elifdef", "elifndef", "else", "endif":
		p.branch(line)
	case "line":
		p.renumber(name.Pos, p.expandAll(name.Pos, operands))
	case "error":
		name.Pos.Fail("#error %s", spell(operands, false))
	case "pragma":
		p.pragma(name.Pos, operands)
	case "warning", "ident", "sccs":
	default:
		if name.Kind != Number {
			name.Pos.Fail("the directive #%s is not supported", name.Text)
		}
		p.renumber(name.Pos, line)
	}
}

// branch goes from one line of a conditional to the next group that is compiled.
func (p *Preprocessor) branch(line []Token) {
	s := p.source()
	for ; line != nil; line = s.skipGroup() {
		name := line[0]
		if len(s.conditions) == 0 {
			name.Pos.Fail("#%s has no #if", name.Text)
		}
		c := &s.conditions[len(s.conditions)-1]
		if name.Is("endif") {
			s.conditions = s.conditions[:len(s.conditions)-1]
			return
		}
		if c.hasElse {
			name.Pos.Fail("#%s comes after #else", name.Text)
		}
		c.hasElse = name.Is("else")
		if !c.taken && (c.hasElse || p.holds(name, line[1:])) {
			c.taken = true
			return
		}
	}
}

func (p *Preprocessor) holds(directive Token, operands []Token) bool {
	if strings.HasSuffix(directive.Text, "def") {
		return (p.lookUp(macroName(directive.Pos, operands)) != nil) != strings.HasSuffix(directive.Text, "ndef")
	}
	p.inCondition = true
	operands = p.expandAll(directive.Pos, operands)
	p.inCondition = false
	return evaluate(directive.Pos, operands)
}

// skipGroup returns the directive that ends a group, or nil at the end of the file.
func (s *source) skipGroup() []Token {
	depth := 0
	for t := s.next(); t.Kind != End; t = s.next() {
		if !t.startsLine || !t.Is("#") {
			continue
		}
		line := s.restOfLine()
		if len(line) == 0 {
			continue
		}
		switch line[0].Text {
		case "if", "ifdef", "ifndef":
			depth++
		case "elif", "elifdef", "elifndef", "else":
			if depth == 0 {
				return line
			}
		case "endif":
			if depth == 0 {
				return line
			}
			depth--
		}
	}
	return nil
}

func (p *Preprocessor) renumber(at Pos, operands []Token) {
	if len(operands) == 0 {
		at.Fail("#line needs a number")
	}
	line, err := strconv.Atoi(operands[0].Text)
	if err != nil {
		at.Fail("#line needs a number, not %v", operands[0])
	}
	s := p.source()
	s.lineShift = line - s.pos().Line() - 1
	if len(operands) > 1 && operands[1].Kind == String {
		s.presumedName = unquote(operands[1])
	}
}

func unquote(t Token) string {
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(t.Text[len(t.Encoding())+1 : len(t.Text)-1])
}
