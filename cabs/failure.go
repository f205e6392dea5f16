package cabs

import (
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
)

// Step is a C statement, or the part of one that a thread runs without interruption.
type Step struct {
	Thread    int    `json:"thread"`
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	Function  string `json:"function"`
	Statement string `json:"statement"`
	// Started is the thread that the step creates, or 0.
	Started int     `json:"started,omitempty"`
	Inputs  []Value `json:"inputs,omitempty"`
	Reads   []Value `json:"reads,omitempty"`
	Changes []Value `json:"changes,omitempty"`
	// Rounds, unless it is 0, is how many rounds of a loop the step stands for. Changes then has only scalars.
	Rounds int `json:"rounds,omitempty"`
	// Remark says what the values do not, such as that a wake-up is spurious.
	Remark string `json:"remark,omitempty"`
}

// Value is a C variable or input, with its value as C would print it.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Stop is where a thread stands at the end of a trace.
type Stop struct {
	Thread    int    `json:"thread"`
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	Function  string `json:"function"`
	Statement string `json:"statement"`
}

// Access is one side of a data race.
type Access struct {
	Stop
	Variable string `json:"variable"`
	Writes   bool   `json:"writes"`
	Atomic   bool   `json:"atomic"`
}

// Wait is why a thread of a deadlock cannot go on.
type Wait struct {
	Stop
	// Kind is mutex, spin lock, read-write lock, once flag, semaphore, barrier, condition variable or, for a join, thread.
	Kind string `json:"kind"`
	// Object is its name, which a thread does not have.
	Object string `json:"object,omitempty"`
	// Holders are the threads that hold a lock, or the one that is joined.
	Holders []int `json:"holders,omitempty"`
}

func (r *Result) describe(t *concrete.Trace) {
	r.Failure, r.Violation = t.Message, string(t.Violation)
	for _, s := range t.Steps {
		r.Trace = append(r.Trace, Step{
			Thread: s.Thread, File: s.Place.File, Line: s.Place.Line, Column: s.Place.Col, Function: s.Place.Function,
			Statement: s.Place.Text(), Started: s.Started, Inputs: values(s.Inputs), Reads: values(s.Reads), Changes: values(s.Changes),
			Rounds: s.Rounds, Remark: s.Remark,
		})
	}
	if t.Race != nil {
		for _, a := range t.Race {
			r.Race = append(r.Race, Access{stop(a.Thread, a.Place), a.Variable, a.Writes, a.Atomic})
		}
	}
	for _, w := range t.Deadlock {
		wait := Wait{Stop: stop(w.Thread, w.Place), Kind: string(w.Primitive), Object: w.Object}
		for _, holder := range w.Holders {
			wait.Holders = append(wait.Holders, holder.Thread)
		}
		r.Deadlock = append(r.Deadlock, wait)
	}
}

func stop(thread int, at ir.Place) Stop {
	return Stop{thread, at.File, at.Line, at.Col, at.Function, at.Text()}
}

func values(bindings []concrete.Binding) []Value {
	var all []Value
	for _, b := range bindings {
		all = append(all, Value{b.Name, b.Value})
	}
	return all
}
