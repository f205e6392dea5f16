package crowd

import (
	"bboom/internal/core/template"
)

// outcomes says which values a Boolean can have.
type outcomes struct{ no, yes bool }

func surely(value bool) outcomes { return outcomes{!value, value} }

func (o outcomes) allow(value bool) bool { return value && o.yes || !value && o.no }

func (o outcomes) either(other outcomes) outcomes {
	return outcomes{o.no || other.no, o.yes || other.yes}
}

// valuation is what a statement can read at one moment.
type valuation struct{ shared, locals, passive []template.Value }

// scene evaluates expressions. It shares no code with the machine, so that the two engines check each other.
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

func (c *scene) read(ref template.Ref) template.Value {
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

func (c *scene) truth(e *template.Expr) outcomes {
	switch e.Op {
	case template.False, template.True:
		return surely(e.Op == template.True)
	case template.Star:
		return outcomes{true, true}
	case template.Read:
		return surely(c.read(e.Ref) != 0)
	case template.Not:
		operand := c.truth(e.Args[0])
		return outcomes{operand.yes, operand.no}
	case template.And, template.Or:
		return c.junction(e.Args, e.Op == template.Or)
	case template.Xor:
		sum := surely(false)
		for _, arg := range e.Args {
			next := c.truth(arg)
			sum = outcomes{sum.no && next.no || sum.yes && next.yes, sum.no && next.yes || sum.yes && next.no}
		}
		return sum
	case template.Ite:
		var result outcomes
		for _, arm := range c.arms(e) {
			result = result.either(c.truth(arm))
		}
		return result
	case template.Choose:
		positive := c.truth(e.Args[0])
		return outcomes{positive.no, positive.yes || c.truth(e.Args[1]).no}
	case template.At:
		return surely(c.Model.Regions[e.Number].Has(c.passivePC))
	case template.Select:
		return c.truth(c.cell(e))
	}
	return surely(c.compare(e))
}

// junction evaluates a chain that one operand with the decisive value settles.
func (c *scene) junction(args []*template.Expr, decisive bool) outcomes {
	settles := false
	for _, arg := range args {
		operand := c.truth(arg)
		if !operand.allow(!decisive) {
			return surely(decisive)
		}
		settles = settles || operand.allow(decisive)
	}
	return outcomes{settles || decisive, settles || !decisive}
}

// arms returns those of an Ite that can be taken.
func (c *scene) arms(e *template.Expr) []*template.Expr {
	cond, arms := c.truth(e.Args[0]), e.Args[1:]
	if !cond.yes {
		return arms[1:]
	}
	if !cond.no {
		return arms[:1]
	}
	return arms
}

func (c *scene) cell(e *template.Expr) *template.Expr {
	index := c.number(e.Args[0])
	if index < 0 || index >= int64(len(e.Args)-1) {
		index = 0
	}
	return e.Args[1+index]
}

func (c *scene) compare(e *template.Expr) bool {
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
		return c.number(e), crowd
	}
	c.social = true
	c.meter(len(c.counted) / 8)
	passive, pc := c.before.passive, c.passivePC
	for _, g := range c.counted {
		c.before.passive, c.passivePC = c.Kinds[g.Kind].Locals, c.pointOf(g.Kind).PC
		if c.truth(e.Args[0]).yes {
			least += int64(g.Least)
			if g.Crowd {
				crowd = g.Kind
			}
		}
	}
	c.before.passive, c.passivePC = passive, pc
	return least, crowd
}

func (c *scene) number(e *template.Expr) int64 {
	switch e.Op {
	case template.Number:
		return int64(e.Number)
	case template.Read:
		return int64(c.read(e.Ref))
	case template.Select:
		return c.number(c.cell(e))
	case template.Ite:
		return c.number(c.arms(e)[0])
	}
	return template.Arithmetic(e.Op, c.number(e.Args[0]), c.number(e.Args[1]))
}

// values returns what an assignment can give its target, perhaps with repeats.
func (c *scene) values(e *template.Expr, of *template.Type) (values []template.Range) {
	switch {
	case of.Kind == template.Bool:
		truth := c.truth(e)
		return []template.Range{{Min: template.Truth(!truth.no), Max: template.Truth(truth.yes)}}
	case e.Op == template.Star:
		return []template.Range{of.Range}
	case e.Op != template.Ite:
		return []template.Range{template.Only(template.Value(c.number(e)))}
	}
	for _, arm := range c.arms(e) {
		values = append(values, c.values(arm, of)...)
	}
	return values
}

// faulty reports whether one of some faults happens.
func (c *scene) faulty(faults []template.Fault) bool {
	for _, fault := range faults {
		if c.truth(fault.When).yes {
			return true
		}
	}
	return false
}
