package mdd

// Rule is a relation between tuples. Above its top level it neither reads nor changes them.
type Rule int32

// Keep relates each tuple to itself.
const Keep Rule = 0

// Arc is one thing that a rule can do at its top level: it writes To there, and leaves the lower levels to Rest.
type Arc struct {
	To   Value
	Rest Rule
}

// Teacher says what a rule does to a value at its top level. It is asked once, when they first meet, and may make new rules.
type Teacher func(r Rule, from Value) []Arc

type rule struct {
	top Level
	// arcs is indexed by value, and is nil for those not yet learnt.
	arcs [][]Arc
}

// NewRule returns a rule that the teacher will explain. Rules are numbered from 1.
func (f *Forest) NewRule(top Level) Rule {
	f.rules = append(f.rules, rule{top: top})
	return Rule(len(f.rules) - 1)
}

// AddEvent makes a rule one of those that Successors and Saturate apply. It must come before both, and the rule must not be Keep.
func (f *Forest) AddEvent(r Rule) {
	top := f.rules[r].top
	f.events[top] = append(f.events[top], r)
}

func (f *Forest) arcs(r Rule, from Value) []Arc {
	if known := f.rules[r].arcs; int(from) < len(known) && known[from] != nil {
		return known[from]
	}
	arcs := append([]Arc{}, f.learn(r, from)...)
	f.rules[r].arcs = extended(f.rules[r].arcs, from)
	f.rules[r].arcs[from] = arcs
	return arcs
}
