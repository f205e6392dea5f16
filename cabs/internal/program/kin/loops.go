package kin

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// loop is the nodes from which a thread can come back to a head, through which it came in.
type loop struct {
	body  []*ir.Node
	outer *loop // the next one around it, or nil
	// mark stands among the facts for the claims, which are known only once the whole thread has been executed.
	mark *term.Term
	// carried has the variables and ghosts that the loop may change.
	carried []carried
	entry   *state
	backs   []*state
	// claims has those about each witness, and under nil those that need none.
	claims map[*birth][]*claim
}

// carried is a variable with its symbol at the head of a loop.
type carried struct{ variable, symbol *term.Term }

// shape is the order in which the code of a thread is executed, and its loops.
type shape struct {
	order  []*ir.Node // each before its successors, except for heads
	heads  map[*ir.Node]*loop
	around map[*ir.Node][]*loop // the outermost first
}

// shapeOf returns false if a goto enters a loop from the side.
func shapeOf(entry *ir.Node) (shape, bool) {
	found := cast.FindLoops(entry, func(n *ir.Node) []*ir.Node { return n.Next })
	if found == nil {
		return shape{}, false
	}
	s := shape{order: found.Order, heads: map[*ir.Node]*loop{}, around: map[*ir.Node][]*loop{}}
	for _, head := range s.order {
		if body := found.Bodies[head]; body != nil {
			s.heads[head] = &loop{body: body, claims: map[*birth][]*claim{}}
			if around := s.around[head]; len(around) > 0 {
				s.heads[head].outer = around[len(around)-1]
			}
			for _, n := range body {
				s.around[n] = append(s.around[n], s.heads[head])
			}
		}
	}
	return s, true
}

func (s shape) nestOf(n *ir.Node) *loop {
	if len(s.around[n]) == 0 {
		return nil
	}
	return s.around[n][0]
}

// symbolOf returns nil for a variable that the loop does not change.
func (l *loop) symbolOf(variable *term.Term) *term.Term {
	if i := slices.IndexFunc(l.carried, func(c carried) bool { return c.variable == variable }); i >= 0 {
		return l.carried[i].symbol
	}
	return nil
}

// at returns the substitution of the loop's symbols by their values in a state that comes to its head.
func (l *loop) at(s *state) func(*term.Term) *term.Term {
	values := map[*term.Term]*term.Term{}
	for _, c := range l.carried {
		values[c.symbol] = s.values[c.variable]
	}
	return term.Rewriter(func(t *term.Term) *term.Term { return values[t] })
}

// stride returns what every round adds to a number, or nil if rounds differ in that.
func (l *loop) stride(c carried) (stride *term.Term) {
	for _, back := range l.backs {
		added := term.Sub(back.values[c.variable], c.symbol)
		if stride != nil && added != stride {
			return nil
		}
		stride = added
	}
	return stride
}

// step is stride, if that is a constant.
func (l *loop) step(c carried) *term.Term {
	if stride := l.stride(c); stride != nil && stride.IsConst() {
		return stride
	}
	return nil
}
