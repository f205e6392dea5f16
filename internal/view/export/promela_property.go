package export

import (
	"fmt"
	"strings"
)

func (p *promela) monitor() {
	s, outside := p.speller(viewpoint{inProperty: true}), ""
	if p.hasOwner {
		outside = "owner == 0 && "
	}
	p.line("end: if")
	for _, i := range p.invariants {
		p.line("/* %s */", origin(i.pos, i.written))
		p.line(":: atomic { %s%s -> assert(%s) }%s", outside, s.conjunct(not(i.holds)), s.spell(i.holds), i.comment())
	}
	p.line("fi")
}

// comment names the rule of an assertion, if it has one.
func (a assertion) comment() string {
	if a.rule == "" {
		return ""
	}
	return " /* " + remark(a.rule) + " */"
}

// claims writes one for each goal and each thread that it may differ for, and returns their names.
// The copies of a role are symmetric, so one stands for all, unless they start one after another.
func (p *promela) claims() (names []string) {
	for i, g := range p.goals {
		p.line("\n/* %s */", origin(g.Pos, g.Text))
		written := map[[2]string]bool{}
		for seat, roles := range p.seats {
			if !g.Process.Includes(p.ProcessOf(roles[0])) || p.given(g.from, false, roles) == never || seat != p.firstSeat(roles[0]) && !p.OneStarts {
				continue
			}
			s := p.speller(viewpoint{active: fmt.Sprint(seat), inProperty: true})
			from, to := s.conjunct(g.from), s.spell(g.to)
			if p.needsInit {
				from = fmt.Sprintf("started > %d && %s", seat, from)
			}
			if !written[[2]string{from, to}] {
				written[[2]string{from, to}], names = true, append(names, fmt.Sprintf("progress%d_thread%d", i+1, seat))
				p.claim(names[len(names)-1], from, to)
			}
		}
	}
	return names
}

// claim spells out the automaton if Spin's reader of formulas would choke: it knows less than all expressions, and has fixed buffers.
func (p *promela) claim(name, from, to string) {
	const longest = 300
	if both := from + to; len(both) <= longest && !strings.ContainsAny(both, "-*/%<") && !strings.Contains(both, "floor_") {
		p.line("ltl %s { [] ((%s) -> <> (%s)) }", name, from, to)
		return
	}
	p.block("never "+name+" { /* some p is never followed by q */", "}", func() {
		p.line("do :: true :: (%s) && !(%s) -> break od;", from, to)
		p.line("accept: do :: !(%s) od", to)
	})
}
