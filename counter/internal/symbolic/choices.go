package symbolic

import (
	"bboom/bdd"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// NoteCurrent records, as a thread's choices, the values that an assignment gives a slot's current variables.
func (s *Space) NoteCurrent(into machine.Choices, thread machine.ThreadID, slot Slot, vars []template.Var, values map[bdd.Var]bool) {
	for _, v := range vars {
		into[s.cell(thread, v)] = s.words[slot][v].Value(values)
	}
}

// NoteNext is NoteCurrent for the values after a step.
func (s *Space) NoteNext(into machine.Choices, thread machine.ThreadID, slot Slot, vars []template.Var, values map[bdd.Var]bool) {
	for _, v := range vars {
		into[s.cell(thread, v)] = s.nextWord(slot, v).Value(values)
	}
}

func (s *Space) cell(thread machine.ThreadID, v template.Var) machine.Cell {
	if s.Model.IsShared(v) {
		thread = machine.Nobody
	}
	return machine.Cell{Thread: thread, Var: v}
}
