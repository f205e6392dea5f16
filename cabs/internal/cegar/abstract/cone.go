package abstract

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/cegar/cube"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/logic/term"
)

// decide returns F(goal) and F(!goal) over the variables known, for states in which guard holds.
// It looks only at what bears on the goal, so other predicates leave the question, and its cached answer, alone.
func (a *Abstractor) decide(guard []*term.Term, goal *term.Term, known []predicate.Ref, maxLength int) (holds, fails predicate.Cover, exact bool) {
	q := cube.Question{Goal: goal, MaxLength: maxLength}
	var refs []predicate.Ref
	q.Given, refs = a.cone(guard, goal, known)
	for _, r := range refs {
		q.Candidates = append(q.Candidates, r.Meaning(nil))
	}
	answer := a.finder.Find(q)
	return cover(answer.True, refs), cover(answer.False, refs), answer.Complete
}

func cover(cubes []cube.Cube, refs []predicate.Ref) predicate.Cover {
	result := make(predicate.Cover, len(cubes))
	for i, c := range cubes {
		for _, l := range c {
			result[i] = append(result[i], predicate.Literal{Ref: refs[l.Candidate], Value: l.Value})
		}
	}
	return result
}

// maxDistance is the longest chain of conditions by which a predicate may be tied to a goal.
const maxDistance = 3

// link is a predicate, or a condition of the guard, on its way into a cone.
type link struct {
	ref       predicate.Ref // zero for a condition of the guard
	condition *term.Term
	vars      []*term.Term
	distance  int // 0 while it is outside
	strangers int // its variables that the goal lacks
}

// cone returns the conditions and the variables that are tied to the goal, the nearest first.
func (a *Abstractor) cone(guard []*term.Term, goal *term.Term, known []predicate.Ref) (given []*term.Term, refs []predicate.Ref) {
	links := make([]link, 0, len(guard)+len(known))
	for _, c := range guard {
		links = append(links, link{condition: c, vars: a.graph.Subjects(c)})
	}
	for _, r := range known {
		links = append(links, link{ref: r, vars: a.graph.Subjects(r.Meaning(nil))})
	}
	links = dropLooseEnds(measure(links, a.graph.VarsOf(goal)), a.graph.VarsOf(goal))
	slices.SortStableFunc(links, func(x, y link) int {
		return cmp.Or(cmp.Compare(x.distance, y.distance), cmp.Compare(x.strangers, y.strangers))
	})
	for _, l := range links {
		if l.condition != nil {
			given = append(given, l.condition)
		} else {
			refs = append(refs, l.ref)
		}
	}
	return given, refs
}

// measure sets the distances, and drops the links that are too far.
func measure(links []link, goal []*term.Term) []link {
	reached := slices.Clone(goal)
	for distance := 1; distance <= maxDistance; distance++ {
		frontier := reached
		for i := range links {
			l := &links[i]
			if l.distance > 0 || !slices.ContainsFunc(l.vars, func(v *term.Term) bool { return slices.Contains(frontier, v) }) {
				continue
			}
			l.distance = distance
			for _, v := range l.vars {
				if !slices.Contains(goal, v) {
					l.strangers++
				}
				if !slices.Contains(reached, v) {
					reached = append(reached, v)
				}
			}
		}
	}
	return slices.DeleteFunc(links, func(l link) bool { return l.distance == 0 })
}

// dropLooseEnds removes the predicates with a variable that nothing else
// mentions, since they say next to nothing about the rest. Beside the goal,
// only an equation is that useless: x < y still tells that x is not the maximum.
func dropLooseEnds(links []link, goal []*term.Term) []link {
	for before := -1; before != len(links); {
		before = len(links)
		uses := map[*term.Term]int{}
		for _, l := range links {
			for _, v := range l.vars {
				uses[v]++
			}
		}
		links = slices.DeleteFunc(links, func(l link) bool {
			loose := func(v *term.Term) bool {
				return uses[v] == 1 && !slices.Contains(goal, v) && (l.distance > 1 || equates(l.ref.Meaning(nil), v))
			}
			return l.condition == nil && slices.ContainsFunc(l.vars, loose)
		})
	}
	return links
}

func equates(condition, v *term.Term) bool {
	return condition.Op() == term.OpEq && slices.Contains(condition.Args(), v) &&
		condition.Arg(0).Op() == term.OpVar && condition.Arg(1).Op() == term.OpVar
}
