package cabs

import (
	"testing"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

func TestAStringIsReadOnlyForTheChecksThatCare(t *testing.T) {
	const source = "#include <stdio.h>\nchar text[9]; int main() { text[0] = getchar(); puts(text); return 1 / getchar(); }"
	program, err := load("t.c", []byte(source), Options{Checks: []string{"all"}})
	if err != nil {
		t.Fatal(err)
	}
	for kind, want := range map[ir.Violation]bool{ir.Bounds: true, ir.Division: false} {
		p := concerns{kind}.of(program)
		if loops := len(p.Where(func(n *ir.Node) bool { return p.Ahead(n)[n.ID] })) > 0; loops != want {
			t.Errorf("for %s there is a loop: %v", kind, loops)
		}
	}
}

func TestWhatLeavesAMarkIsNoDetour(t *testing.T) {
	zero := term.Const(8, 0)
	var vars []*ir.Var
	declare := func(name string, class ir.Class) *term.Term {
		vars = append(vars, &ir.Var{Term: term.Var(name, term.Bits(8), false), Class: class, Init: zero})
		return vars[len(vars)-1].Term
	}
	idle, tested, shared, told := declare("idle", ir.Local), declare("tested", ir.Local), declare("shared", ir.Shared), declare("told", ir.Local)
	sets := func(v *term.Term) ir.Node { return ir.Node{Assigns: []ir.Assign{{Var: v, Value: term.Const(8, 1)}}} }
	for i, way := range []ir.Node{
		sets(idle), sets(tested), sets(shared), sets(told),
		{Kind: ir.Assert}, {Event: &ir.Event{}}, {Limit: &ir.Limit{}}, {Accesses: []ir.Access{{When: term.True}}},
	} {
		last := &ir.Node{Cond: term.Eq(tested, shared), Event: &ir.Event{Subject: told}, Next: []*ir.Node{{Kind: ir.End}}}
		way.Cond, way.Next = term.True, []*ir.Node{last}
		p := &ir.Program{Entry: &ir.Node{Kind: ir.Branch, Next: []*ir.Node{last, &way}}}
		p.Index(vars)
		dropDetours(p)
		if dropped := len(p.Entry.Next) == 1; dropped != (i == 0) {
			t.Errorf("way %d is dropped: %v", i, dropped)
		}
	}
}
