package crowd

import (
	"bboom/counter/internal/concrete"
	"bboom/internal/core/template"
)

// valuation is what a statement can read at one moment.
type valuation struct{ shared, locals, passive []template.Value }

// scene is what expressions are evaluated in.
type scene struct {
	*Space
	before, after valuation
	// counted has the threads that a count ranges over, and passivePC is where the passive one stands.
	counted   Groups
	passivePC template.PC
	// social is whether a count was evaluated.
	social bool
	// doubt is a crowd on which an answer depended, which makes that answer meaningless.
	doubt KindID
}

func (c *scene) Read(ref template.Ref) template.Value {
	from := &c.before
	if ref.Primed {
		from = &c.after
	}
	switch local := int(ref.Var) - c.Model.NumShared; {
	case local < 0:
		return from.shared[ref.Var]
	case ref.Passive:
		return from.passive[local]
	default:
		return from.locals[local]
	}
}

func (c *scene) PassiveIn(region template.Value) bool {
	return c.Model.Regions[region].Has(c.passivePC)
}

func (c *scene) CompareCount(e *template.Expr) bool {
	left, leftCrowd := c.operand(e.Args[0])
	right, rightCrowd := c.operand(e.Args[1])
	// A count over a crowd is a lower bound, which settles the comparison once it is high enough.
	if leftCrowd != noKind && (left < right || left == right && e.Op == template.Equal) {
		c.doubt = leftCrowd
	}
	if rightCrowd != noKind && right <= left {
		c.doubt = rightCrowd
	}
	if e.Op == template.Equal {
		return left == right
	}
	return left < right
}

// operand returns the least value of a number and, if it can be greater, a crowd that it counts.
func (c *scene) operand(e *template.Expr) (least int64, crowd KindID) {
	crowd = noKind
	if e.Op != template.Count {
		return concrete.Number(c, e), crowd
	}
	c.social = true
	c.meter(len(c.counted) / 8)
	passive, pc := c.before.passive, c.passivePC
	for _, g := range c.counted {
		c.before.passive, c.passivePC = c.Kinds[g.Kind].Locals, c.pointOf(g.Kind).PC
		if concrete.Truth(c, e.Args[0]).Yes {
			least += int64(g.Least)
			if g.Crowd {
				crowd = g.Kind
			}
		}
	}
	c.before.passive, c.passivePC = passive, pc
	return least, crowd
}
