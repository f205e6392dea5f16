package graph

import (
	"fmt"

	"bboom/internal/base/report"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/internal/view/netstory"
)

// maxMoves bounds the work on edges whose threads choose, since many of their moves can lead to one state.
const maxMoves = 100 * MaxStates

type netExplorer struct {
	*nets.System
	*dot
	states  []*nets.State
	numbers map[string]int
	// most is how many tokens a state may have. The reserve holds the rest.
	most  nets.Count
	moves int
}

// netStates draws the states that a check of n threads covers.
func netStates(t *template.Template, n report.Threads) ([]byte, error) {
	population := netstory.Population(t, n)
	e := &netExplorer{System: t.Net.System, dot: newDot(t.File + ", " + population), numbers: map[string]int{}, most: nets.Count(n + t.FixedTokens())}
	e.add("start", startNode)
	for division := range t.Divisions(n) {
		if e.overflows() {
			break
		}
		e.add(fmt.Sprintf("start -> s%d", e.number(t.NetStart(division))))
	}
	for number := 0; number < len(e.states) && !e.overflows(); number++ {
		e.expand(number)
	}
	switch {
	case len(e.states) > MaxStates:
		return nil, tooManyStates(population)
	case e.overflows():
		return nil, errTooManyChoices
	}
	return e.finish(), nil
}

func (e *netExplorer) overflows() bool { return len(e.states) > MaxStates || e.moves > maxMoves }

func (e *netExplorer) number(s *nets.State) int {
	key := netstory.State(e.System, s)
	if _, known := e.numbers[key]; !known {
		e.numbers[key], e.states = len(e.states), append(e.states, s)
	}
	return e.numbers[key]
}

func (e *netExplorer) expand(number int) {
	s, name := e.states[number], fmt.Sprintf("s%d", number)
	if target := e.Covered(s); target != nil {
		e.add(name, label(netstory.State(e.System, s), "covers "+target.Text), failingNode)
		return
	}
	e.add(name, label(netstory.State(e.System, s)))
	for i := range e.Rules {
		if rule := &e.Rules[i]; s.MayFire(rule) {
			e.fire(name, s, rule)
		}
	}
}

func (e *netExplorer) fire(name string, s *nets.State, rule *nets.Rule) {
	style, drawn := []string{label(" " + quoteRule(rule))}, map[int]bool{}
	if len(rule.Transfers) > 0 {
		style = append(style, broadcastEdge)
	}
	for move := range s.Moves(rule) {
		e.moves++
		after, err := e.Fire(s, move)
		if err != nil || after.Size() > e.most || e.overflows() {
			return
		}
		if to := e.number(after); !drawn[to] {
			drawn[to] = true
			e.add(fmt.Sprintf("%s -> s%d", name, to), style...)
		}
	}
}
