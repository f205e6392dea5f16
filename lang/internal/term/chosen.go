package term

import (
	"slices"

	"bboom/internal/core/template"
)

// ForSomeThread turns a condition on the active thread into one with no active thread: that it holds with
// some live thread, of which among holds, in that role. A condition that mentions no active thread stays as it is.
func (b *Builder) ForSomeThread(among, cond *Expr) (*Expr, error) {
	switch {
	case !b.has(cond, activeThread):
		return cond, nil
	case !b.has(cond, counting):
		return b.Some(b.And(among, b.rewriter(activeThread, b.ofPassive).expr(cond))), nil
	}
	// Counts do not nest, so the thread's part is spelt out value by value.
	cases := []Case{{When: among, Value: cond}}
	for _, leaf := range b.leaves(activeThread, cond) {
		values := b.everyValue(leaf)
		if values == nil || len(cases)*len(values) > MaxCases {
			return nil, ErrTooManyCases
		}
		var finer []Case
		for _, c := range cases {
			for _, value := range values {
				if b.Work <= MaxWork {
					finer = append(finer, Case{b.And(c.When, b.canBe(b.ofPassive(leaf), value)), b.replacing(leaf, value).expr(c.Value)})
				}
			}
		}
		cases = finer
	}
	ways := make([]*Expr, len(cases))
	for i, c := range cases {
		ways[i] = b.And(b.Some(c.When), c.Value)
	}
	return b.Or(ways...), nil
}

func (b *Builder) ofPassive(leaf *Expr) *Expr {
	b.Work++
	passive := *leaf
	passive.Ref.Passive = true
	return &passive
}

// NeedsEnded reports whether a condition on the active thread might hold just for one that has ended, and stands nowhere.
func (b *Builder) NeedsEnded(cond *Expr) bool {
	nowhere := b.rewriter(activeThread, func(leaf *Expr) *Expr {
		if leaf.Op == template.At {
			return False
		}
		return leaf
	})
	return b.has(cond, activeThread) && b.mayHold(nowhere.expr(cond), b.Work+refutationWork)
}

// refutationWork bounds the search for values with which a condition holds.
const refutationWork = 200_000

// mayHold tries the values of a condition's variables, and says yes if its work reaches a limit first.
func (b *Builder) mayHold(cond *Expr, limit int) bool {
	if cond.Op == template.False {
		return false
	}
	leaves := b.leaves(activeThread|sharedVariable, cond)
	if len(leaves) == 0 {
		return true
	}
	values := b.everyValue(leaves[0])
	return values == nil || slices.ContainsFunc(values, func(value *Expr) bool {
		b.Work += len(leaves)
		return b.Work > limit || b.mayHold(b.replacing(leaves[0], value).expr(cond), limit)
	})
}

// OfNoThread returns an expression that mentions no active thread, and otherwise nil.
func (b *Builder) OfNoThread(e *Expr) *Expr {
	if b.has(e, activeThread) {
		return nil
	}
	return e
}
