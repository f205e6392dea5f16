// Package spec reads counter systems, as mist does. docs/foreign.md has the format.
package spec

import (
	"fmt"
	"strconv"

	"bboom/internal/base/text"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

// Limits, each far above real use.
const (
	// MaxConstant also bounds the tokens at the start, since each token is a thread.
	MaxConstant = nets.Count(template.MaxThreads)
	// MaxItems bounds the counters, the rules and the lines of the target.
	MaxItems = 1_000_000
)

type parser struct {
	scanner
	system   *nets.System
	places   map[string]nets.Place
	warnings []*text.Error
}

// Recognise reports whether a text starts with the section of counters.
func Recognise(source string) bool {
	s := newScanner(source)
	return s.accept("vars") && s.kind == name
}

// Parse reads decoded text. The warnings and the fault do not yet name their file.
func Parse(source string) (system *nets.System, warnings []*text.Error, fault *text.Error) {
	p := &parser{scanner: newScanner(source), system: &nets.System{Kind: nets.Counters}, places: map[string]nets.Place{}}
	if p.kind == endOfFile {
		p.failAt(text.Pos{Line: 1, Column: 1}, "the file is empty, or has only comments")
	}
	p.readCounters()
	p.readRules()
	p.readStart()
	p.readTargets()
	if p.accept("invariants") { // hints, which are not to be trusted
		for p.inSection() {
			p.advance()
		}
	}
	if p.kind != endOfFile {
		p.failAt(p.pos, "%q is out of place: the sections are vars, rules, init, target and invariants, in that order", p.text)
	}
	return p.system, p.warnings, p.fault
}

func (p *parser) inSection() bool {
	switch p.text {
	case "", "vars", "rules", "init", "target", "invariants":
		return false
	}
	return true
}

func (p *parser) checkRoom(items int, what string) {
	if items == MaxItems {
		p.failAt(p.pos, "the file has more %s than the limit of %d", what, MaxItems)
	}
}

func (p *parser) readCounters() {
	for p.expect("vars"); p.inSection(); p.accept(",") {
		p.checkRoom(len(p.places), "counters")
		if _, repeated := p.places[p.text]; repeated {
			p.failAt(p.pos, "counter %q is already declared", p.text)
		}
		if p.kind != name || p.text == "true" {
			p.expected(`a counter's name or "rules"`)
		}
		p.places[p.text], p.system.Names = nets.Place(len(p.system.Names)), append(p.system.Names, p.text)
		p.advance()
	}
}

// counter returns nets.Nowhere after a fault.
func (p *parser) counter() nets.Place {
	place, known := p.places[p.text]
	switch {
	case p.kind != name || !p.inSection():
		p.expected("a counter")
	case !known:
		p.failAt(p.pos, "there is no counter %q%s", p.text, text.Suggest(p.text, p.system.Names))
	default:
		p.advance()
		return place
	}
	return nets.Nowhere
}

func (p *parser) constant() nets.Count {
	if p.kind != number {
		p.expected("a number")
	}
	n, err := strconv.Atoi(p.text)
	if err != nil || nets.Count(n) > MaxConstant {
		p.failAt(p.pos, "this number is larger than the limit of %d", MaxConstant)
		return 0
	}
	p.advance()
	return nets.Count(n)
}

// readBounds reads a guard or a line of the target, and returns the least value of each counter that it bounds.
func (p *parser) readBounds(where string, least nets.Marking) {
	for more := true; more; more = p.accept(",") {
		if p.accept("true") {
			continue
		}
		place, bound := p.counter(), nets.Count(0)
		switch test := p.token; {
		case p.accept(">="):
			bound = p.constant()
		case p.accept(">"):
			bound = p.constant() + 1
		case test.text == "=" || test.text == "==":
			p.advance()
			kind := "a test for equality"
			if p.text == "0" {
				kind += " (a zero test)"
			}
			p.failAt(test.pos, "%s in %s is not supported, because more tokens could make it false; only >= is", kind, where)
		case test.text == "in" || test.text == "<" || test.text == "<=" || test.text == "!=":
			p.failAt(test.pos, "a test with %q in %s is not supported, because more tokens could make it false; only >= is", test.text, where)
		default:
			p.expected(`">="`)
		}
		if bound > least[place] {
			least[place] = bound
		}
	}
}

func (p *parser) readStart() {
	section, total := p.pos, nets.Count(0)
	p.expect("init")
	given := make([]bool, len(p.system.Names))
	for more := p.inSection(); more; more = p.accept(",") && p.inSection() {
		first := p.token
		origin := p.readOrigin()
		total += origin.Count
		switch {
		case p.fault != nil:
			return
		case given[origin.Place]:
			p.failAt(first.pos, "counter %q already has its first value", first.text)
		case total > MaxConstant:
			p.failAt(first.pos, "there are more tokens at the start than the limit of %d", MaxConstant)
		case origin.Open || origin.Count > 0:
			p.system.Origins = append(p.system.Origins, origin)
		}
		given[origin.Place] = true
	}
	if p.inSection() {
		p.expected(`"," or "target"`)
	}
	p.openMissing(given, section)
}

// openMissing lets the counters that init leaves out start with any value, as mist does.
func (p *parser) openMissing(given []bool, section text.Pos) {
	listed := len(p.system.Origins)
	for place, has := range given {
		if !has {
			p.system.Origins = append(p.system.Origins, nets.Origin{Tokens: nets.Tokens{Place: nets.Place(place)}, Open: true})
		}
	}
	if missing := p.system.Origins[listed:]; len(missing) > 0 {
		subject := fmt.Sprintf("%q, so it", p.system.Name(missing[0].Place))
		if len(missing) > 1 {
			subject = fmt.Sprintf("%q and %s, so each", p.system.Name(missing[0].Place), text.Count(len(missing)-1, "more counter"))
		}
		p.warnings = append(p.warnings, &text.Error{Pos: section, Message: "init leaves out " + subject + " may start with any value"})
	}
	if len(p.system.Origins) > int(MaxConstant) {
		p.failAt(section, "more counters may have tokens at the start than the limit of %d", MaxConstant)
	}
}

func (p *parser) readOrigin() (origin nets.Origin) {
	origin.Place = p.counter()
	switch {
	case p.accept("="):
		origin.Count = p.constant()
	case p.accept(">="):
		origin.Count, origin.Open = p.constant(), true
	case p.accept(">"):
		origin.Count, origin.Open = p.constant()+1, true
	case p.accept("in"): // more tokens only add failures, so the largest value stands for all
		p.expect("[")
		first := p.pos
		least := p.constant()
		p.expect(",")
		origin.Count = p.constant()
		p.expect("]")
		if least > origin.Count {
			p.failAt(first, "this interval is empty")
		}
	default:
		p.expected(`"=", ">=" or "in"`)
	}
	return origin
}

func (p *parser) readTargets() {
	p.expect("target")
	for more := true; more; more = p.inSection() {
		p.checkRoom(len(p.system.Targets), "targets")
		first, least := p.token, nets.Marking{}
		p.readBounds("a target", least)
		if p.inSection() && p.pos.Line == p.previous.pos.Line {
			p.expected(`"," or a new line`)
		}
		p.system.Targets = append(p.system.Targets, nets.Target{Pos: first.pos, Text: p.since(first), Tokens: least.List()})
	}
}
