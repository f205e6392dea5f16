package crowd

import (
	"iter"
	"slices"

	"bboom/internal/core/template"
)

// choice is the values that one place in a list can take.
type choice struct {
	at     int
	values []template.Range
}

// all is combinations for a caller that will take every one. It reports the work in advance.
func (s *Space) all(base []template.Value, choices []choice) iter.Seq[[]template.Value] {
	const hopeless = 1<<31 - 1
	ways := 1.0
	for _, c := range choices {
		values := 0
		for _, r := range c.values {
			values += r.Size()
		}
		ways *= float64(values)
	}
	s.meter(int(min(ways-1, hopeless)))
	return s.combinations(base, choices)
}

// combinations yields a copy of base for each way to settle the choices.
func (s *Space) combinations(base []template.Value, choices []choice) iter.Seq[[]template.Value] {
	return func(yield func([]template.Value) bool) {
		draft := slices.Clone(base)
		var settle func(choices []choice) bool
		settle = func(choices []choice) bool {
			if len(choices) == 0 {
				s.meter(1 + len(draft)/64)
				return yield(slices.Clone(draft))
			}
			for _, r := range choices[0].values {
				for i := range r.Size() {
					draft[choices[0].at] = r.Min + template.Value(i)
					if !settle(choices[1:]) {
						return false
					}
				}
			}
			return true
		}
		settle(choices)
	}
}

// arrival is a kind that a thread can become, with its locals before the dead ones are forgotten.
type arrival struct {
	kind   KindID
	locals []template.Value
}

// spread is some threads, each of which chooses for itself among some kinds.
type spread struct {
	from Group
	to   []arrival
}

// flow is the threads that made one choice.
type flow struct {
	from    KindID
	to      arrival
	threads Count
}

// distributions yields the groups for each way in which the threads can choose, with who went where.
// The flows are valid until the next. Part of a crowd makes every choice.
func (s *Space) distributions(parts []spread) iter.Seq2[Groups, []flow] {
	return func(yield func(Groups, []flow) bool) {
		var base Groups
		for _, part := range parts {
			for i := 0; part.from.Crowd && i < len(part.to); i++ {
				base = base.with(Group{Kind: part.to[i].kind, Crowd: true})
			}
		}
		var place func(groups Groups, flows []flow, parts []spread, placed Count, first int) bool
		place = func(groups Groups, flows []flow, parts []spread, placed Count, first int) bool {
			s.meter(1)
			if len(parts) == 0 {
				return yield(groups, flows)
			}
			part := parts[0]
			left := part.from.Least - placed
			if left == 0 {
				return place(groups, flows, parts[1:], 0, 0)
			}
			for i := first; i < len(part.to); i++ {
				for threads := left; threads == left || threads > 0 && i < len(part.to)-1; threads-- {
					more := groups.with(Group{Kind: part.to[i].kind, Least: threads})
					if !place(more, append(flows, flow{part.from.Kind, part.to[i], threads}), parts, placed+threads, i+1) {
						return false
					}
				}
			}
			return true
		}
		place(base, nil, parts, 0, 0)
	}
}
