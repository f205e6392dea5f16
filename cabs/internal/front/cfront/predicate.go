package cfront

import (
	"errors"
	"slices"
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// notePredicate adds an expression to the user's predicates, over the variables of the current frame.
func (l *lowerer) notePredicate(e *ctree.Expr) {
	saved, tail := l.context, l.tail
	l.pure, l.thread = true, nil
	l.cut()
	p := l.truth(l.value(e))
	l.context, l.tail = saved, tail
	if !p.IsConst() && !slices.Contains(l.predicates, p) {
		l.predicates = append(l.predicates, p)
	}
}

// A name in a predicate is x, f::x or file::x, unless it is a member.
var predicateName = text.Pattern(`(\.\s*|->\s*)?\b(?:([A-Za-z_]\w*)::)?([A-Za-z_]\w*)`)

// mention is a name in a predicate that may stand for a local.
type mention struct {
	standIn    string
	candidates []*variable
}

const maxInstances = 1000

// addPredicate adds a predicate from the command line, once for each copy of the locals that it names.
func (l *lowerer) addPredicate(source string) (err error) {
	fail := func(message string) error {
		return &text.Error{File: "-p", Pos: text.Pos{Line: 1, Column: 1}, Message: strings.ReplaceAll(message, qualifier, "::"), Source: source}
	}
	if strings.ContainsAny(source, ";{}#\n\r") || strings.TrimSpace(source) == "" {
		return fail("a predicate is one C expression")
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
	expression, mentions := l.mentionsIn(source)
	readings := readings(mentions)
	if len(readings) == 0 {
		return fail("these locals never exist together")
	}
	l.call, l.place = &activation{frame: &frame{function: l.entryFunction()}}, ir.Place{}
	for _, reading := range readings {
		names := l.qualifiedStatics()
		for i, v := range reading {
			standIn := &ctree.Symbol{Name: v.name, Type: v.typ}
			names[mentions[i].standIn], l.named[slot{frame: l.call.frame, symbol: standIn}] = standIn, v
		}
		e, err := l.unit.Expression("-p", expression, names)
		if placed, failed := errors.AsType[*text.Error](err); failed {
			return fail(placed.Message)
		}
		l.notePredicate(e)
	}
	return nil
}

// qualifier stands for :: in a name that the parser reads.
const qualifier = "__sapa_in_"

// qualifiedStatics returns the variables whose names say which file they are of, as the parser reads these.
func (l *lowerer) qualifiedStatics() map[string]*ctree.Symbol {
	statics := map[string]*ctree.Symbol{}
	for name, s := range l.unit.Linked {
		if strings.Contains(name, "::") {
			statics[strings.Replace(name, "::", qualifier, 1)] = s
		}
	}
	return statics
}

func (l *lowerer) mentionsIn(source string) (expression string, mentions []mention) {
	expression = predicateName().ReplaceAllStringFunc(source, func(match string) string {
		parts := predicateName().FindStringSubmatch(match)
		member, function, name := parts[1], parts[2], parts[3]
		if member != "" {
			return match
		}
		m := mention{standIn: strings.Replace(match, "::", qualifier, 1)}
		for _, v := range l.variables {
			if v.name == name && (function == "" || v.frame != nil && v.frame.function.Name == function) {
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
