package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/cli"
	"bboom/internal/core/nets"
	"bboom/internal/view/netstory"
)

var errTargetReached = errors.New("the target is reached; undo or reset to go on")

// enabled lists the rules that can fire.
func (s *netSession) enabled() (rules []*nets.Rule) {
	for i := range s.Rules {
		if rule := &s.Rules[i]; s.state().MayFire(rule) {
			if _, err := s.Fire(s.state(), s.state().FirstMove(rule)); err == nil {
				rules = append(rules, rule)
			}
		}
	}
	return rules
}

func (s *netSession) printMoves() {
	rules := s.enabled()
	if rules == nil {
		fmt.Fprintf(s.out, "no %s can fire\n", s.Kind.Noun())
	}
	for _, rule := range rules {
		remark := ""
		if first, end := s.RulesOn(rule.Pos.Line); end-first > 1 {
			remark = fmt.Sprintf("step %d:%d", rule.Pos.Line, rule.Pos.Column)
		} else if len(s.state().Choosers(rule, s.state().FirstMove(rule).Thread)) > 0 {
			remark = "other threads choose"
		}
		s.printRow("  "+netstory.Quote(rule).Cut(quoteWidth).String(), cli.Faint, remark)
	}
}

func (s *netSession) take(move nets.Move) error {
	after, err := s.Fire(s.state(), move)
	if err != nil {
		return fmt.Errorf("the %s on line %d cannot fire: %w", s.Kind.Noun(), move.Rule.Pos.Line, err)
	}
	s.steps = append(s.steps[:s.done], s.StepBetween(s.state(), move, after))
	s.states, s.done = append(s.states[:s.done+1], after), s.done+1
	return nil
}

func (s *netSession) step(arguments string) error {
	if s.Covered(s.state()) != nil {
		return errTargetReached
	}
	place, rest, _ := strings.Cut(arguments, " ")
	rule, err := s.ruleAt(place)
	if err != nil {
		return err
	}
	move, err := s.parseMove(rule, strings.Fields(rest))
	if err != nil {
		return err
	}
	if err := s.take(move); err != nil {
		return err
	}
	s.printSteps(s.done - 1)
	return nil
}

// ruleAt reads LINE or LINE:COLUMN.
func (s *netSession) ruleAt(place string) (*nets.Rule, error) {
	written, column, _ := strings.Cut(place, ":")
	line, err := strconv.Atoi(written)
	if err != nil {
		return nil, fmt.Errorf("give the line of the %s, as moves lists it", s.Kind.Noun())
	}
	first, end := s.RulesOn(line)
	if column == "" && end-first > 1 {
		return nil, fmt.Errorf("several start on line %d; give a column too, as in %[1]d:%d", line, s.Rules[first].Pos.Column)
	}
	for i := first; i < end; i++ {
		if column == "" || column == strconv.Itoa(s.Rules[i].Pos.Column) {
			return &s.Rules[i], nil
		}
	}
	return nil, fmt.Errorf("no %s starts at line %.20s", s.Kind.Noun(), place)
}

// parseMove reads an optional thread, and then choices such as 2=5.
func (s *netSession) parseMove(rule *nets.Rule, words []string) (nets.Move, error) {
	state := s.state()
	move := state.FirstMove(rule)
	for i, word := range words {
		who, where, isChoice := strings.Cut(word, "=")
		thread, threadErr := strconv.ParseUint(who, 10, 31)
		goal, goalErr := strconv.ParseUint(cmp.Or(where, "0"), 10, 31)
		switch {
		case s.Kind == nets.Counters:
			return move, errors.New("a rule has no thread and no choices")
		case threadErr != nil || goalErr != nil || isChoice && where == "" || !isChoice && i > 0:
			return move, fmt.Errorf("give a thread and then choices such as 2=5, which sends thread 2 to local state 5, not %.40q", word)
		case int(thread) >= len(state.Threads):
			return move, fmt.Errorf("there is no thread %d", thread)
		case !isChoice:
			move.Thread = nets.ThreadID(thread)
		case nets.ThreadID(thread) == move.Thread || !slices.Contains(rule.Transfers, nets.Transfer{From: state.Threads[thread], To: nets.Place(goal)}):
			return move, fmt.Errorf("the edge cannot send thread %d to local state %d", thread, goal)
		default:
			move.Choices[nets.ThreadID(thread)] = nets.Place(goal)
		}
	}
	if s.Kind == nets.Threads && move.Thread == nets.Nobody && len(rule.Takes) > 0 {
		return move, fmt.Errorf("no thread is in local state %d", rule.Takes[0].Place)
	}
	return move, nil
}

func (s *netSession) walk(steps int) error {
	if s.Covered(s.state()) != nil {
		return errTargetReached
	}
	for ; steps > 0 && s.Covered(s.state()) == nil; steps-- {
		rules := s.enabled()
		if rules == nil {
			s.printMoves()
			break
		}
		move := s.state().FirstMove(rules[s.random.IntN(len(rules))])
		for _, thread := range s.state().Choosers(move.Rule, move.Thread) {
			ways := move.Rule.Ways(s.state().Threads[thread])
			move.Choices[thread] = ways[s.random.IntN(len(ways))].To
		}
		if err := s.take(move); err != nil {
			return err
		}
		s.printSteps(s.done - 1)
	}
	return nil
}
