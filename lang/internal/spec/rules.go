package spec

import (
	"cmp"
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/nets"
)

// effect is a rule as written. Since no counter is copied, each one's tokens have one destination.
type effect struct {
	least nets.Marking
	// constants has, for each counter that is assigned, what is added to the counters on its right side.
	constants nets.Marking
	flows     map[nets.Place]flow
}

// flow says on whose right side a counter stands.
type flow struct {
	to  nets.Place
	pos text.Pos
}

func (p *parser) readRules() {
	e := &effect{nets.Marking{}, nets.Marking{}, map[nets.Place]flow{}}
	for p.expect("rules"); p.inSection(); e = e.emptied() {
		p.checkRoom(len(p.system.Rules), "rules")
		first := p.token
		if p.text != "->" {
			p.readBounds("a rule", e.least)
		}
		if !p.accept("->") {
			p.expected(`"," or "->"`)
		}
		for more := p.text != ";"; more; more = p.accept(",") {
			p.readAssignment(e)
		}
		p.refuseCopies(e)
		rule := e.rule()
		rule.Pos, rule.Text = first.pos, p.since(first)
		p.system.Rules = append(p.system.Rules, rule)
		if !p.accept(";") && p.text != "init" {
			p.expected(`"," or ";"`)
		}
	}
}

// emptied reuses the maps, unless they have grown so large that clearing them for each rule would be slow.
func (e *effect) emptied() *effect {
	const small = 64
	if len(e.least)+len(e.constants)+len(e.flows) > small {
		return &effect{nets.Marking{}, nets.Marking{}, map[nets.Place]flow{}}
	}
	clear(e.least)
	clear(e.constants)
	clear(e.flows)
	return e
}

func (p *parser) readAssignment(e *effect) {
	first := p.token
	target := p.counter()
	if _, repeated := e.constants[target]; repeated {
		p.failAt(first.pos, "this rule already assigns %q", first.text)
	}
	p.expect("'")
	p.expect("=")
	sum := nets.Count(0)
	for negative, more := p.accept("-"), true; more; more = negative || p.accept("+") {
		switch term := p.token; {
		case term.kind == number && negative:
			sum -= p.constant()
		case term.kind == number:
			sum += p.constant()
		default:
			source := p.counter()
			if _, repeated := e.flows[source]; negative {
				p.failAt(term.pos, "subtracting a counter is not supported; only a number can be subtracted")
			} else if repeated {
				p.failAt(term.pos, "copying a counter is not supported: %q already stands on a right side of this rule", term.text)
			}
			e.flows[source] = flow{target, term.pos}
		}
		if p.text == "*" {
			p.failAt(p.pos, "multiplication is not supported, because it copies a counter")
		}
		negative = p.accept("-")
	}
	e.constants[target] = sum
}

// refuseCopies finds the first counter that is added to another and also keeps its value.
func (p *parser) refuseCopies(e *effect) {
	copied := nets.Nowhere
	for source, f := range e.flows {
		if _, assigned := e.constants[source]; !assigned && (copied == nets.Nowhere || f.pos.Compare(e.flows[copied].pos) < 0) {
			copied = source
		}
	}
	if copied != nets.Nowhere && p.fault == nil {
		name := p.system.Name(copied)
		p.failAt(e.flows[copied].pos, "copying a counter is not supported: %q also keeps its value; to move it, add %s' = 0", name, name)
	}
}

func (e *effect) destination(source nets.Place) nets.Place {
	if f, flows := e.flows[source]; flows {
		return f.to
	}
	if _, assigned := e.constants[source]; assigned {
		return nets.Nowhere
	}
	return source
}

// rule takes the tokens that the guard asks for, and adds them again where they would have gone. It changes the effect.
func (e *effect) rule() (rule nets.Rule) {
	for source := range e.constants {
		if to := e.destination(source); to != source {
			rule.Transfers = append(rule.Transfers, nets.Transfer{From: source, To: to})
		}
	}
	slices.SortFunc(rule.Transfers, func(a, b nets.Transfer) int { return cmp.Compare(a.From, b.From) })
	// Two loops, because destination reads constants.
	var returned []nets.Tokens
	for source, count := range e.least {
		returned = append(returned, nets.Tokens{Place: e.destination(source), Count: count})
	}
	for _, tokens := range returned {
		e.constants[tokens.Place] += tokens.Count
	}
	for _, tokens := range e.constants.List() {
		switch {
		case tokens.Place == nets.Nowhere || tokens.Count == 0:
		case tokens.Count < 0 && rule.Transfers == nil:
			e.least[tokens.Place] -= tokens.Count
		default:
			rule.Adds = append(rule.Adds, tokens)
		}
	}
	rule.Takes = e.least.List()
	return rule
}
