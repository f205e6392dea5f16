package cfront

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// notePredicate adds an expression to the user's predicates, over the variables of the current frame.
func (l *lowerer) notePredicate(e cc.ExpressionNode) {
	saved, tail := l.context, l.tail
	l.pure = true
	l.cut()
	p := l.truth(l.value(e))
	l.context, l.tail = saved, tail
	if !p.IsConst() && !slices.Contains(l.predicates, p) {
		l.predicates = append(l.predicates, p)
	}
}

// A name in a predicate is x or f::x, unless it is a member.
var predicateName = regexp.MustCompile(`(\.\s*|->\s*)?\b(?:([A-Za-z_]\w*)::)?([A-Za-z_]\w*)`)

// mention is a name in a predicate that may stand for a local.
type mention struct {
	standIn    string
	candidates []*variable
}

const (
	predicateFunction = "__sapa_predicate"
	maxInstances      = 1000
)

// addPredicate adds a predicate from the command line, once for each copy of the locals that it names.
//
// cc types only whole files. So the file is parsed again with a function
// appended that holds the predicate, and a stand-in for each of those locals.
func (l *lowerer) addPredicate(source string, parse func(...cparse.Appendix) (*cparse.Unit, error)) (err error) {
	fail := func(message string) error {
		return &text.Error{File: "-p", Pos: text.Pos{Line: 1, Column: 1}, Message: message, Source: source}
	}
	if strings.ContainsAny(source, ";{}#\n\r") || strings.TrimSpace(source) == "" {
		return fail("a predicate is one C expression")
	}
	expression, mentions := l.mentionsIn(source)
	var code strings.Builder
	fmt.Fprintf(&code, "void %s(void) {", predicateFunction)
	for _, m := range mentions {
		fmt.Fprintf(&code, " %s;", declare(m.candidates[0].typ, m.standIn))
	}
	unit, err := parse(cparse.Appendix{Name: "-p", Text: code.String() + " return (void)(" + expression + "\n); }"})
	if placed, ok := errors.AsType[*text.Error](err); ok {
		return fail(strings.ReplaceAll(placed.Message, "__sapa_in_", "::"))
	}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case refusal:
			err = fail(fault.error.Message)
		default:
			panic(fault)
		}
	}()
	l.instantiate(unit, mentions)
	return nil
}

func (l *lowerer) mentionsIn(source string) (expression string, mentions []mention) {
	expression = predicateName.ReplaceAllStringFunc(source, func(match string) string {
		parts := predicateName.FindStringSubmatch(match)
		member, function, name := parts[1], parts[2], parts[3]
		if member != "" {
			return match
		}
		m := mention{standIn: strings.Replace(match, "::", "__sapa_in_", 1)}
		for _, v := range l.variables {
			if v.name == name && (function == "" || v.frame != nil && v.frame.function.Declarator.Name() == function) {
				m.candidates = append(m.candidates, v)
			}
		}
		if slices.ContainsFunc(m.candidates, func(v *variable) bool { return v.frame != nil }) &&
			!slices.ContainsFunc(mentions, func(other mention) bool { return other.standIn == m.standIn }) {
			mentions = append(mentions, m)
		}
		return m.standIn
	})
	return expression, mentions
}

// declare returns a declaration that gives a declarator a type.
func declare(t cc.Type, declarator string) string {
	switch t := t.(type) {
	case *cc.PointerType:
		return declare(t.Elem(), "(*"+declarator+")")
	case *cc.ArrayType:
		return declare(t.Elem(), fmt.Sprintf("%s[%d]", declarator, max(1, t.Len())))
	case *cc.StructType:
		members := ""
		if tag := t.Tag(); tag.SrcStr() != "" && t.LexicalScope().Parent == nil {
			return "struct " + tag.SrcStr() + " " + declarator
		}
		for _, f := range fields(t) {
			if isPointer(f.Type()) {
				members += "void *" + f.Name() + ";"
			} else {
				members += declare(f.Type(), f.Name()) + ";"
			}
		}
		return "struct {" + members + "} " + declarator
	case *cc.PredefinedType:
		return t.Kind().String() + " " + declarator
	}
	return "int " + declarator
}

func (l *lowerer) instantiate(unit *cparse.Unit, mentions []mention) {
	last := unit.TranslationUnit
	for last.TranslationUnit != nil {
		last = last.TranslationUnit
	}
	function := last.ExternalDeclaration.FunctionDefinition
	standIns := map[string]*cc.Declarator{}
	var expression cc.ExpressionNode
	cparse.Walk(function.CompoundStatement, func(n cc.Node) bool {
		switch n := n.(type) {
		case *cc.Declarator:
			standIns[n.Name()] = n
			return false
		case *cc.CastExpression:
			expression = n.CastExpression
		}
		return expression == nil
	})
	if expression == nil {
		l.refuse("a predicate is one C expression")
	}
	l.call, l.place, l.thread = &activation{frame: &frame{function: function}}, ir.Place{}, nil
	readings := readings(mentions)
	if len(readings) == 0 {
		l.refuse("these locals never exist together")
	}
	for _, reading := range readings {
		for i, v := range reading {
			l.automatic[slot{frame: l.call.frame, node: standIns[mentions[i].standIn]}] = v
		}
		l.notePredicate(expression)
	}
}

// readings returns the ways to choose a variable for each mention, such that all lie on one chain of calls.
func readings(mentions []mention) [][]*variable {
	all := [][]*variable{nil}
	for _, m := range mentions {
		var longer [][]*variable
		for _, reading := range all {
			for _, v := range m.candidates {
				apart := func(w *variable) bool { return !v.frame.within(w.frame) && !w.frame.within(v.frame) }
				if !slices.ContainsFunc(reading, apart) && len(longer) < maxInstances {
					longer = append(longer, append(slices.Clip(reading), v))
				}
			}
		}
		all = longer
	}
	return all
}

// within reports whether f is outer or is called from it. Nil is the file's scope.
func (f *frame) within(outer *frame) bool {
	for f != nil && f != outer {
		f = f.caller
	}
	return f == outer
}
