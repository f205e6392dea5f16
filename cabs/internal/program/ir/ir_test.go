package ir_test

import (
	"testing"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

var (
	s, l   = term.Var("s", term.Bits(32), true), term.Var("l", term.Bits(32), true)
	unused = term.Var("unused", term.Bits(32), true)
	in     = term.Var("in", term.Bits(32), true)
	zero   = term.Const(32, 0)
)

// sample sets l, and starts a thread that copies it to s.
func sample() *ir.Program {
	end := &ir.Node{Kind: ir.End}
	check := &ir.Node{Kind: ir.Assert, Cond: term.NonZero(s), Next: []*ir.Node{end}}
	child := &ir.Node{Cond: term.True, Assigns: []ir.Assign{{Var: s, Value: l}, {Var: unused, Value: term.Neg(unused)}}, Next: []*ir.Node{end}}
	spawn := &ir.Node{Kind: ir.Spawn, Child: child, Next: []*ir.Node{check}}
	p := &ir.Program{Entry: &ir.Node{Cond: term.True, Assigns: []ir.Assign{{Var: l, Value: in}}, Next: []*ir.Node{spawn}},
		Objects: []ir.Object{{Name: "a", Address: 1000, Size: 8}}}
	p.Index([]*ir.Var{{Term: s, Init: zero}, {Term: l, Class: ir.Local, Init: zero}, {Term: unused, Init: zero},
		{Term: in, Class: ir.Input}, {Term: s.Renamed("absent"), Init: zero}})
	return p
}

func TestListing(t *testing.T) {
	const want = `shared s = 0
local l = 0
shared unused = 0
0: l = in  // line 0
1: spawn 4  // line 0
2: assert s != 0  // line 0
3: end  // line 0
4: s = l, unused = -unused -> 3  // line 0
`
	p := sample()
	if got := p.String(); got != want {
		t.Errorf("got\n%s", got)
	}
	if inputs := p.Inputs(p.Entry); len(inputs) != 1 || inputs[0] != in {
		t.Errorf("the inputs are %v", inputs)
	}
}

func TestAddressesHaveNames(t *testing.T) {
	for address, want := range map[uint64]string{999: "999", 1000: "&a", 1008: "((char *)&a + 8)", 1009: "1009"} {
		if got := sample().Format(term.Const(64, address)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLivenessCrossesSpawns(t *testing.T) {
	p := sample()
	live := p.Liveness()
	if live.Before(p.Entry, l) || !live.After(p.Entry, l) || live.Before(p.Nodes[2], l) {
		t.Error("l is live from its assignment to the child's read, and nowhere else")
	}
	if len(live.Assigns(p.Nodes[4])) != 1 || len(p.Liveness(unused).Assigns(p.Nodes[4])) != 2 {
		t.Error("a variable that feeds only itself is dead unless it is kept")
	}
}
