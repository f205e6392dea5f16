package sim

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// question is one choice that a step, or the start, leaves open.
type question struct {
	// name is what a user writes before "=": b, 2.b for thread 2's copy, or a word such as goto or either.
	name string
	// aliases answer it too. Some answer several questions at once: [b] each passive thread's copy, and an array's name its cells.
	aliases  []string
	of       *template.Type
	possible machine.Possible
	// usual is what an empty answer selects.
	usual  template.Value
	accept func(template.Value)
	// meanings has words for the values that are only numbers of ways.
	meanings map[template.Value]string
}

// among asks for one of some values, given in ascending order.
func among(name string, of *template.Type, values []template.Value, accept func(template.Value)) *question {
	q := &question{name: name, of: of, usual: values[0], accept: accept}
	for _, value := range values {
		q.possible = append(q.possible, template.Only(value))
	}
	return q
}

// options spells the values, with a long run of numbers as "0..9".
func (q *question) options() (options []string) {
	const longestSpelt = 3
	for _, r := range q.possible {
		if q.of.Names == nil && r.Size() > longestSpelt {
			options = append(options, fmt.Sprintf("%d..%d", r.Min, r.Max))
			continue
		}
		for i := range template.Value(r.Size()) {
			options = append(options, q.of.Show(r.Min+i))
		}
	}
	return options
}

func (q *question) String() string { return q.name + "=" + strings.Join(q.options(), "|") }

// isMoot reports whether only one answer is possible, which a user may give but is not asked for.
func (q *question) isMoot() bool { return q.possible.Single() }

func (q *question) isCalled(name string) bool {
	return q.name == name || slices.Contains(q.aliases, name)
}

func (q *question) answer(written string) error {
	spellings := []*template.Type{q.of}
	if q.of.Kind == template.Bool {
		spellings = []*template.Type{template.Bit, template.Boolean}
	}
	for _, spelling := range spellings {
		if value, ok := spelling.Parse(written); ok && q.possible.Has(value) {
			q.accept(value)
			return nil
		}
	}
	return fmt.Errorf("%s can be %s, not %q", q.name, strings.Join(q.options(), " or "), written)
}

func (q *question) toss(random *rand.Rand) {
	r := q.possible[random.IntN(len(q.possible))]
	q.accept(r.Min + template.Value(random.IntN(r.Size())))
}

// valueQuestions asks for cells of a state. The active thread, if any, writes its own without its name.
func (h *history) valueQuestions(s *machine.State, openings []machine.Opening, active machine.ThreadID, into machine.Choices) (questions []*question) {
	for _, open := range openings {
		variable := &h.Vars[open.Var]
		q := &question{of: variable.Type, possible: open.Possible, usual: s.Value(open.Cell), accept: func(value template.Value) { into[open.Cell] = value }}
		if !q.possible.Has(q.usual) {
			q.usual = q.possible[0].Min
		}
		q.aliases = h.cellNames(s, open.Thread, active, variable.Name)
		if variable.Length > 0 {
			q.aliases = append(q.aliases, h.cellNames(s, open.Thread, active, variable.Declared)...)
		}
		q.name, questions = q.aliases[0], append(questions, q)
	}
	return questions
}

// cellNames lists the ways to name a thread's copy of a variable, the plainest first.
func (h *history) cellNames(s *machine.State, owner, active machine.ThreadID, variable string) []string {
	if owner == machine.Nobody {
		return []string{variable}
	}
	owned := []string{fmt.Sprintf("%d.%s", owner, variable)}
	if name := h.Name(s, owner); name != "" {
		owned = slices.Insert(owned, 0, name+"."+variable)
	}
	switch active {
	case owner:
		return slices.Insert(owned, 0, variable)
	case machine.Nobody:
		return append(owned, variable)
	}
	return append(owned, "["+variable+"]")
}

// initialQuestions asks for the cells that are declared with no value.
func (h *history) initialQuestions(into machine.Choices) []*question {
	var openings []machine.Opening
	for _, cell := range h.Cells(h.start) {
		if values := h.InitialValues(h.start, cell); values.Size() > 1 {
			openings = append(openings, machine.Opening{Cell: cell, Possible: machine.Possible{values}})
		}
	}
	return h.valueQuestions(h.start, openings, machine.Nobody, into)
}

// settings are the choices on a command's line, such as "b=1". They are used up as the questions come.
type settings struct {
	unused []setting
	met    []*question
}

type setting struct{ name, value string }

func parseSettings(line string) (*settings, error) {
	s := &settings{}
	for word := range strings.FieldsSeq(line) {
		name, value, ok := strings.Cut(word, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("write a choice as name=value, not %q", word)
		}
		s.unused = append(s.unused, setting{name, value})
	}
	return s, nil
}

// settle answers what it can, and returns the questions to ask. A name that comes twice waits for its next turn in an atomic section.
func (s *settings) settle(questions []*question) (open []*question, err error) {
	answered, used := map[*question]bool{}, map[string]bool{}
	var unused []setting
	for _, given := range s.unused {
		if used[given.name] || !slices.ContainsFunc(questions, func(q *question) bool { return q.isCalled(given.name) }) {
			unused = append(unused, given)
			continue
		}
		used[given.name] = true
		for _, q := range questions {
			if !q.isCalled(given.name) {
				continue
			}
			if err := q.answer(given.value); err != nil {
				return nil, err
			}
			answered[q] = true
		}
	}
	s.unused, s.met = unused, append(s.met, questions...)
	return slices.DeleteFunc(slices.Clone(questions), func(q *question) bool { return answered[q] || q.isMoot() }), nil
}

// checkUsed returns an error if a setting met no question.
func (s *settings) checkUsed() error {
	if len(s.unused) == 0 {
		return nil
	}
	switch name := s.unused[0].name; {
	case len(s.met) == 0:
		return fmt.Errorf("there is no choice of %s here, or of anything else", name)
	case slices.ContainsFunc(s.met, func(q *question) bool { return q.isCalled(name) }):
		return fmt.Errorf("%s is given more often than it is chosen", name)
	default:
		return fmt.Errorf("there is no choice of %s here, only %s", name, listed(s.met))
	}
}

func listed(questions []*question) string {
	const most = 6
	var parts []string
	for _, q := range questions[:min(len(questions), most)] {
		parts = append(parts, q.String())
	}
	if len(questions) > most {
		parts = append(parts, "and "+text.Count(len(questions)-most, "other"))
	}
	return strings.Join(parts, " ")
}
