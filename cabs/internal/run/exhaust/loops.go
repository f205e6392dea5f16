package exhaust

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/run/vm"
)

// loop is what a round changes that starts with the test of a counter. It is a guess from the shortest round:
// a wrong one costs precision, and never soundness.
type loop struct {
	test     *term.Term // a condition of the guard
	counters []counter  // the first is tested
	width    int        // of the widest counter
	others   []*vm.Var  // the scalars that a round changes otherwise
}

// counter is a variable that each round adds a constant to.
type counter struct {
	*vm.Var
	increment *term.Term
}

// loopOf returns the loop whose rounds a step starts, or nil.
func (s *Search) loopOf(step *vm.Step) *loop {
	l, known := s.loops[step]
	if !known {
		l = s.findLoop(shortestRound(step))
		for _, other := range step.Source.Steps { // they share one count of rounds
			if l != nil && s.loops[other] != nil {
				l.width = s.loops[other].width
			}
		}
		s.loops[step] = l
	}
	return l
}

func shortestRound(first *vm.Step) (round []*vm.Step) {
	reachedBy := map[*vm.Place]*vm.Step{first.Next: first}
	for queue := []*vm.Place{first.Next}; len(queue) > 0; queue = queue[1:] {
		if queue[0].Location != first.From {
			for _, step := range queue[0].Steps {
				if !step.Fails() && reachedBy[step.Next] == nil {
					reachedBy[step.Next], queue = step, append(queue, step.Next)
				}
			}
			continue
		}
		for step := reachedBy[queue[0]]; step != first; step = reachedBy[step.Source] {
			round = append(round, step)
		}
		round = append(round, first)
		slices.Reverse(round)
		break
	}
	return round
}

func (s *Search) findLoop(round []*vm.Step) *loop {
	values := map[*term.Term]*term.Term{}
	var changed []*term.Term
	for _, step := range round {
		after := make([]*term.Term, len(step.Assigns))
		for i, a := range step.Assigns {
			after[i] = term.Substitute(a.Value, values)
		}
		for i, a := range step.Assigns {
			if values[a.Var] == nil && !a.Var.Sort().Array {
				changed = append(changed, a.Var)
			}
			values[a.Var] = after[i]
		}
	}
	l := &loop{}
	for _, v := range changed {
		switch increment := term.Sub(values[v], v); {
		case !round[0].From.Live(s.machine.Var(v).Var):
		case !increment.IsConst():
			l.others = append(l.others, s.machine.Var(v))
		case increment.Uint() != 0:
			l.counters = append(l.counters, counter{s.machine.Var(v), increment})
			l.width = max(l.width, v.Width())
		}
	}
	for _, step := range round {
		if test, _ := l.testIn(step); test != nil && step.From.ID < round[0].From.ID { // the round starts there
			return nil
		}
	}
	if len(round) == 0 {
		return nil
	}
	test, tested := l.testIn(round[0])
	if test == nil {
		return nil
	}
	l.test, l.counters[0], l.counters[tested] = test, l.counters[tested], l.counters[0]
	return l
}

// testIn finds a comparison of a counter itself, rather than of what it is the index of.
func (l *loop) testIn(step *vm.Step) (test *term.Term, tested int) {
	for _, c := range step.Guard {
		var compared []*term.Term
		term.Walk(func(t *term.Term) bool {
			compared = append(compared, t)
			return t.Op() != term.OpSelect && t.Op() != term.OpIte
		}, c)
		bound := slices.ContainsFunc(compared, func(t *term.Term) bool {
			return t.Op() == term.OpSelect || t.Op() == term.OpVar && l.counter(t) < 0
		})
		for _, t := range compared {
			// A test against constants alone is symbolic if the counter is, and is taken for want of a better.
			if i := l.counter(t); i >= 0 && (test == nil || bound) {
				test, tested = c, i
			}
		}
	}
	return test, tested
}

func (l *loop) counter(variable *term.Term) int {
	return slices.IndexFunc(l.counters, func(c counter) bool { return c.Term == variable })
}
