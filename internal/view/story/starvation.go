package story

import (
	"fmt"
	"regexp"
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
)

// Starvation is a run's finding, counted in steps.
type Starvation struct {
	Starving machine.ThreadID
	Property Quote
	// Since steps are done when the thread starts to wait in vain, and Loop when the loop begins. It takes all the others.
	Since, Loop int
	// Claim says what the thread waits for, and since when.
	Claim string
	// Movers take steps in the loop, and Excuses says why it is fair that the others take none.
	Movers  []machine.ThreadID
	Excuses []Excuse
}

// Excuse is a standstill in the state that the loop reaches after so many steps of the run.
type Excuse struct {
	Standstill
	After int
	// Throughout is whether the threads have a step in no state of the loop.
	Throughout bool
}

var leadsTo = regexp.MustCompile(`^(?:progress\b)?\s*(.*?)\s*\bleadsto\b\s*(.*)$`)

func (t *Teller) starvation(run *machine.Run) (Starvation, error) {
	since, err := run.StarvesSince()
	if err != nil {
		return Starvation{}, err
	}
	f, end, steps := run.Finding, run.Last, KeptSteps(run)
	s := Starvation{
		Starving: f.Starving, Property: Quote{f.Progress.Pos, text.Printable(f.Progress.Text)},
		Since: StepsIn(steps, since), Loop: StepsIn(steps, f.Loop),
	}
	from, to := "the left side", "the right side"
	if sides := leadsTo.FindStringSubmatch(s.Property.Text); sides != nil {
		from, to = `"`+sides[1]+`"`, `"`+sides[2]+`"`
	}
	s.Claim = fmt.Sprintf("%s holds for it %s, and %s neither then nor later", from, After(s.Since), to)

	states := []*machine.State{end}
	for _, step := range steps[s.Loop:] {
		s.Movers, states = append(s.Movers, step.Thread()), append(states, step.After())
	}
	slices.Sort(s.Movers)
	s.Movers = slices.Compact(s.Movers)
	for _, group := range Groups(end) {
		group = slices.DeleteFunc(group, func(thread machine.ThreadID) bool { return slices.Contains(s.Movers, thread) })
		// A broadcast can part threads that are equal at the end.
		for _, threads := range alike(group, func(thread machine.ThreadID) string { return history(states, thread) }) {
			hasStep := func(state *machine.State) bool { return t.Prospect(state, threads[0]).Steps }
			i := slices.IndexFunc(states, func(state *machine.State) bool { return !hasStep(state) })
			s.Excuses = append(s.Excuses, Excuse{t.Standstill(slices.All(steps[:s.Loop+i]), states[i], threads), s.Loop + i, !slices.ContainsFunc(states, hasStep)})
		}
	}
	return s, nil
}

func history(states []*machine.State, thread machine.ThreadID) string {
	var locals []byte
	for _, s := range states {
		locals = fmt.Append(locals, s.Threads[thread].Locals)
	}
	return string(locals)
}

// After names the state that so many steps reach.
func After(steps int) string {
	if steps == 0 {
		return "at the start"
	}
	return fmt.Sprintf("after step %d", steps)
}

// Repeats says which of so many steps are the loop.
func (s Starvation) Repeats(steps int) string {
	switch steps - s.Loop {
	case 0:
		return "no thread can move any more, so the run stays in this state for ever"
	case 1:
		return fmt.Sprintf("step %d repeats for ever", steps)
	}
	return fmt.Sprintf("steps %d to %d repeat for ever", s.Loop+1, steps)
}

// fairness says why the loop is weakly fair. The state is any of the loop's.
func (t *Teller) fairness(state *machine.State, s Starvation) (lines []string) {
	switch len(s.Movers) {
	case 0:
	case 1:
		lines = []string{t.Who(state, s.Movers...) + " takes a step in every round"}
	default:
		lines = []string{"each of " + t.Who(state, s.Movers...) + " takes a step in every round"}
	}
	for _, excuse := range s.Excuses {
		told := t.Lines(state, excuse.Standstill)
		switch {
		case s.Movers == nil:
		case excuse.Throughout:
			told[0] = "all through it, " + told[0]
		default:
			told[0] = fmt.Sprintf("%s, and again in every round, %s", After(excuse.After), told[0])
		}
		lines = append(lines, told...)
	}
	return lines
}
