package term

import (
	"slices"

	"bboom/internal/core/template"
)

// trait is a set of things that occur in an expression.
type trait uint8

const (
	choice trait = 1 << iota
	counting
	passiveThread // outside a Count
	activeThread
	sharedVariable
	primedVariable
)

func (b *Builder) traitsOf(e *Expr) (traits trait) {
	switch e.Op {
	case template.Read, template.At:
		return b.leafTraits(e)
	case template.True, template.False, template.Number:
		return 0
	case template.Star:
		return choice
	}
	traits, known := b.traits[e]
	if known {
		return traits
	}
	for _, arg := range e.Args {
		traits |= b.traitsOf(arg)
	}
	switch e.Op {
	case template.Choose:
		traits |= choice
	case template.Count:
		traits = traits&^passiveThread | counting
	}
	b.traits[e] = traits
	return traits
}

func (b *Builder) leafTraits(leaf *Expr) (traits trait) {
	switch {
	case leaf.Ref.Passive:
		traits = passiveThread
	case leaf.Op == template.At || !b.template.IsShared(leaf.Ref.Var):
		traits = activeThread
	default:
		traits = sharedVariable
	}
	if leaf.Ref.Primed {
		traits |= primedVariable
	}
	return traits
}

func (b *Builder) has(e *Expr, wanted trait) bool { return e != nil && b.traitsOf(e)&wanted != 0 }

// ways says, without choosing, when a Boolean can be true and when it can be false.
type ways struct{ holds, fails *Expr }

// may says when a Boolean can have a value.
func (b *Builder) may(e *Expr, value bool) *Expr {
	if value {
		return b.waysOf(e).holds
	}
	return b.waysOf(e).fails
}

func (b *Builder) waysOf(e *Expr) ways {
	if !b.has(e, choice) {
		return ways{e, b.Not(e)}
	}
	w, known := b.ways[e]
	if known {
		return w
	}
	holds, fails := make([]*Expr, len(e.Args)), make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		w = b.waysOf(arg)
		holds[i], fails[i] = w.holds, w.fails
	}
	switch e.Op {
	case template.Star:
		w = ways{True, True}
	case template.Not:
		w = ways{fails[0], holds[0]}
	case template.And:
		w = ways{b.And(holds...), b.Or(fails...)}
	case template.Or:
		w = ways{b.Or(holds...), b.And(fails...)}
	case template.Xor:
		w = b.parityWays(e.Args, holds, fails)
	case template.Ite:
		w = ways{b.Or(b.And(holds[0], holds[1]), b.And(fails[0], holds[2])), b.Or(b.And(holds[0], fails[1]), b.And(fails[0], fails[2]))}
	case template.Choose:
		w = ways{b.Or(holds[0], fails[1]), fails[0]}
	}
	b.ways[e] = w
	return w
}

// parityWays: if one operand can be either, so can the whole. Otherwise each is true just when it can be.
func (b *Builder) parityWays(args, holds, fails []*Expr) ways {
	var open []*Expr
	for i, arg := range args {
		if b.has(arg, choice) {
			open = append(open, b.And(holds[i], fails[i]))
		}
	}
	either, parity := b.Or(open...), b.Xor(holds...)
	return ways{b.Or(either, parity), b.Or(either, b.Not(parity))}
}

// Size counts the nodes of an expression as a tree, but stops soon after the limit. A nil expression has none.
func Size(e *Expr, limit int) int {
	if e == nil {
		return 0
	}
	size := 1
	for _, arg := range e.Args {
		if size > limit {
			break
		}
		size += Size(arg, limit-size)
	}
	return size
}

// Counts reports whether a number depends on a Count.
func (b *Builder) Counts(o Outcome) bool {
	return slices.ContainsFunc(o.cases(), func(c Case) bool { return b.has(c.When, counting) || b.has(c.Value, counting) })
}
