package sim

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// question is one choice that a step, or the start, leaves open.
type question struct {
	// name is what a user writes before "=": b, 2.b for thread 2's copy, or the keyword goto, if or assert.
	name string
	// collective is a name that answers several questions at once: [b] for each passive thread's copy.
	collective string
	options    []string
	// usual indexes the option that an empty answer selects.
	usual  int
	accept func(option int)
}

func (q *question) String() string { return q.name + "=" + strings.Join(q.options, "|") }

func (q *question) answer(value string) error {
	option := slices.Index(q.options, value)
	if option < 0 {
		return fmt.Errorf("%s can be %s, not %q", q.name, strings.Join(q.options, " or "), value)
	}
	q.accept(option)
	return nil
}

var bits = []string{"0", "1"}

// valueQuestions asks for cells. The active thread, if any, writes its own without a number.
func (h *history) valueQuestions(cells []machine.Cell, active machine.ThreadID, into machine.Choices) (questions []*question) {
	for _, cell := range cells {
		name := h.Vars[cell.Var].Name
		q := &question{name: name, options: bits, usual: int(h.state().Value(cell)), accept: func(option int) { into[cell] = template.Value(option) }}
		switch numbered := fmt.Sprintf("%d.%s", cell.Thread, name); {
		case cell.Thread == machine.Nobody:
		case cell.Thread == active:
			q.collective = numbered
		case active == machine.Nobody:
			q.name, q.collective = numbered, name
		default:
			q.name, q.collective = numbered, "["+name+"]"
		}
		questions = append(questions, q)
	}
	return questions
}

// draft is a move whose questions fill it in.
type draft struct {
	machine.Move
	fails     bool
	questions []*question
}

func (h *history) draft(thread machine.ThreadID) *draft {
	s, stmt := h.state(), h.Stmt(h.state(), thread)
	d := &draft{Move: machine.Move{Thread: thread, Choices: machine.Choices{}}, fails: h.Fails(s, thread)}
	possible := func(successor int) bool {
		_, err := h.after(machine.Move{Thread: thread, Way: machine.Way{Successor: successor}})
		return err == nil
	}
	switch {
	case stmt.Kind == template.Goto && len(stmt.Next) > 1:
		d.questions = []*question{{name: "goto", options: gotoLabels(stmt), accept: func(option int) { d.Successor = option }}}
	case stmt.Kind == template.Branch && !possible(0):
		d.Successor = 1
	case stmt.Kind == template.Branch && possible(1):
		d.questions = []*question{{name: "if", options: bits, usual: 1, accept: func(option int) { d.Successor = 1 - option }}}
	case d.fails && possible(0):
		d.questions = []*question{{name: "assert", options: bits, accept: func(option int) { d.fails = option == 0 }}}
	default:
		d.questions = h.valueQuestions(h.stars(thread), thread, d.Choices)
	}
	return d
}

func gotoLabels(stmt *template.Stmt) []string {
	labels := strings.Fields(strings.ReplaceAll(stmt.Text, ",", " "))[1:]
	if len(labels) == len(stmt.Next) {
		return labels
	}
	labels = nil // the text is not a plain list, so number the targets
	for i := range stmt.Next {
		labels = append(labels, strconv.Itoa(i+1))
	}
	return labels
}

// settle applies settings such as "b=1", and returns the questions that remain.
func settle(questions []*question, settings []string) (open []*question, err error) {
	answered := map[*question]bool{}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("write a choice as name=value, not %q", setting)
		}
		known := false
		for _, q := range questions {
			if q.name == name || q.collective == name {
				if err := q.answer(value); err != nil {
					return nil, err
				}
				known, answered[q] = true, true
			}
		}
		if !known && len(questions) == 0 {
			return nil, fmt.Errorf("there is no choice of %s here, or of anything else", name)
		} else if !known {
			return nil, fmt.Errorf("there is no choice of %s here, only %s", name, listed(questions))
		}
	}
	return slices.DeleteFunc(slices.Clone(questions), func(q *question) bool { return answered[q] }), nil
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
