package mdd

import "slices"

// Image returns the tuples to which any of some rules leads from a set.
func (f *Forest) Image(s Set, rules ...Rule) Set {
	if s == Empty || len(rules) == 0 {
		return Empty
	}
	return f.image(f.bundle(0, slices.Clone(rules)), s)
}

func (f *Forest) image(id bundleID, s Set) Set {
	b, key := f.bundles[id], operands{set: s, bundle: id}
	if b.keeps {
		return s
	}
	if known, ok := f.images.get(key); ok {
		return known
	}
	d := &f.drafts[b.level]
	for _, e := range f.visit(s) {
		for _, h := range f.hopsOf(b, e.value) {
			f.add(d, h.to, f.image(h.rest, e.tails))
		}
	}
	return f.images.put(key, f.finish(d))
}

// Successors returns the tuples to which one event leads from a set by changing something.
func (f *Forest) Successors(s Set) Set { return f.successorsIn(f.rootContext(), s) }

func (f *Forest) successorsIn(id bundleID, s Set) Set {
	if s == Empty || s == unit {
		return Empty
	}
	context, key := f.bundles[id], operands{set: s, context: id}
	if known, ok := f.images.get(key); ok {
		return known
	}
	d := &f.drafts[context.level]
	for _, e := range f.visit(s) {
		f.add(d, e.value, f.successorsIn(f.contextBelow(context, e.value), e.tails))
		for _, h := range f.hopsOf(context, e.value) {
			if h.to != e.value {
				f.add(d, h.to, f.image(h.rest, e.tails))
			}
		}
	}
	return f.images.put(key, f.finish(d))
}

// Predecessor returns a tuple of the set from which a rule leads to the goal, or nil.
func (f *Forest) Predecessor(s Set, r Rule, goal []Value) []Value {
	type attempt struct {
		set  Set
		rule Rule
	}
	found, tried := make([]Value, f.levels), map[attempt]bool{}
	var leads func(level Level, s Set, r Rule) bool
	leads = func(level Level, s Set, r Rule) bool {
		if s == unit {
			return true
		}
		edges := f.visit(s)
		if level < f.rules[r].top {
			i := slices.IndexFunc(edges, func(e edge) bool { return e.value == goal[level] })
			found[level] = goal[level]
			return i >= 0 && leads(level+1, edges[i].tails, r)
		}
		if tried[attempt{s, r}] {
			return false
		}
		tried[attempt{s, r}] = true
		return slices.ContainsFunc(edges, func(e edge) bool {
			found[level] = e.value
			return slices.ContainsFunc(f.arcs(r, e.value), func(a Arc) bool { return a.To == goal[level] && leads(level+1, e.tails, a.Rest) })
		})
	}
	if !leads(0, s, r) {
		return nil
	}
	return found
}
