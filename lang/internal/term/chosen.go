package term

import "bboom/internal/core/template"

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
	return b.has(cond, activeThread) && nowhere.expr(cond).Op != template.False
}

// OfNoThread returns an expression that mentions no active thread, and otherwise nil.
func (b *Builder) OfNoThread(e *Expr) *Expr {
	if b.has(e, activeThread) {
		return nil
	}
	return e
}
