package ir

import (
	"fmt"
	"strings"

	"bboom/cabs/internal/logic/term"
)

// Format prints a term in C's syntax, with addresses by name.
func (p *Program) Format(t *term.Term) string {
	return term.Printer{Name: func(t *term.Term) (string, bool) {
		if !t.IsConst() {
			return "", false
		}
		return p.NameAddress(t.Uint())
	}}.Print(t)
}

// Describe prints what a node does, on one line.
func (p *Program) Describe(n *Node) string {
	switch n.Kind {
	case Branch:
		return "branch"
	case Assert:
		return "assert " + p.Format(n.Cond)
	case Spawn:
		return fmt.Sprintf("spawn %d", n.Child.ID)
	case End:
		return "end"
	case AtomicBegin:
		return "atomic_begin"
	case AtomicEnd:
		return "atomic_end"
	}
	var parts []string
	if n.Cond != term.True {
		parts = append(parts, "assume "+p.Format(n.Cond))
	}
	for _, a := range n.Assigns {
		parts = append(parts, a.Var.Name()+" = "+p.Format(a.Value))
	}
	if parts == nil {
		return "skip"
	}
	return strings.Join(parts, ", ")
}

// String lists the variables and nodes.
func (p *Program) String() string {
	var b strings.Builder
	for _, v := range p.Vars {
		switch v.Class {
		case Shared:
			fmt.Fprintf(&b, "shared %s = %s\n", v.Term, p.Format(v.Init))
		case Local:
			fmt.Fprintf(&b, "local %s = %s\n", v.Term, p.Format(v.Init))
		}
	}
	for _, n := range p.Nodes {
		fmt.Fprintf(&b, "%d: %s", n.ID, p.Describe(n))
		if len(n.Next) != 1 || n.Next[0].ID != n.ID+1 {
			for _, next := range n.Next {
				fmt.Fprintf(&b, " -> %d", next.ID)
			}
		}
		fmt.Fprintf(&b, "  // line %d\n", n.Place.Line)
	}
	return b.String()
}
