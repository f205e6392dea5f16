package report

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// Step is one executed statement.
type Step struct {
	// Thread counts from 0, in order of creation. Name is its process, as in "philosopher[2]", if the file has any.
	Thread    int      `json:"thread"`
	Name      string   `json:"name,omitempty"`
	Line      int      `json:"line"`
	Column    int      `json:"column"`
	Labels    []string `json:"labels,omitempty"`
	Statement string   `json:"statement"`
	// CallLine is where the macro is called from which the statement comes.
	CallLine int `json:"call_line,omitempty"`
	// Branch is, for the first step of a branch of an either, the index of that branch. Nested ones count flat.
	Branch int `json:"branch,omitempty"`
	// Choice is, for a goto with several targets, the index of the one chosen.
	Choice int `json:"choice,omitempty"`
	// Taken is, for if and while, the value that the condition had.
	Taken *bool `json:"taken,omitempty"`
	// Started is the thread that this step created, with a copy of its parent's locals.
	Started *int     `json:"started,omitempty"`
	Changes []Change `json:"changes,omitempty"`
}

// Datum is an integer or one of an enum's names, as the source writes it. In JSON it is a number or a string.
type Datum string

// Change is a variable that a step gave a different value.
type Change struct {
	Name string
	// Thread owns the variable. It is nil for a shared one.
	Thread *int
	// Value is that of a Boolean. For any other variable, Datum is not empty and takes its place in JSON.
	Value bool
	Datum Datum
}

// State gives the value of every variable, by name. In JSON the data stand among the Booleans.
type State struct {
	// Shared and Threads have the Booleans. Threads has the locals of each thread that exists at the start.
	Shared  map[string]bool
	Threads []map[string]bool
	// SharedData and ThreadData have the other variables. ThreadData may be shorter than Threads.
	SharedData map[string]Datum
	ThreadData []map[string]Datum
	// Names has the name of each thread, if the file has processes.
	Names []string
}

// value is a Boolean or, if datum is set, a datum.
type value struct {
	truth bool
	datum Datum
}

func (v value) MarshalJSON() ([]byte, error) {
	if v.datum == "" {
		return strconv.AppendBool(nil, v.truth), nil
	}
	if number, err := strconv.Atoi(string(v.datum)); err == nil {
		return json.Marshal(number)
	}
	return json.Marshal(v.datum)
}

func (v *value) UnmarshalJSON(data []byte) error {
	if _, err := strconv.Atoi(string(data)); err == nil {
		v.datum = Datum(data)
		return nil
	}
	if json.Unmarshal(data, &v.truth) == nil || json.Unmarshal(data, &v.datum) == nil && v.datum != "" {
		return nil
	}
	return fmt.Errorf("a value must be true, false, an integer or a name, not %.40s", data)
}

type storedChange struct {
	Name   string `json:"name"`
	Thread *int   `json:"thread,omitempty"`
	Value  value  `json:"value"`
}

// MarshalJSON writes one value, of either kind.
func (c Change) MarshalJSON() ([]byte, error) {
	return json.Marshal(storedChange{c.Name, c.Thread, value{c.Value, c.Datum}})
}

// UnmarshalJSON reads one value, of either kind.
func (c *Change) UnmarshalJSON(data []byte) error {
	var stored storedChange
	if err := json.Unmarshal(data, &stored); err != nil {
		return inside(data, err)
	}
	*c = Change{stored.Name, stored.Thread, stored.Value.truth, stored.Value.datum}
	return nil
}

type storedState struct {
	Shared  map[string]value   `json:"shared"`
	Threads []map[string]value `json:"threads"`
	Names   []string           `json:"names,omitempty"`
}

// DataOf returns a thread's variables that are not Boolean.
func (s *State) DataOf(thread int) map[string]Datum {
	if thread < len(s.ThreadData) {
		return s.ThreadData[thread]
	}
	return nil
}

// MarshalJSON writes all the variables of an owner as one object.
func (s State) MarshalJSON() ([]byte, error) {
	stored := storedState{Shared: mixed(s.Shared, s.SharedData), Threads: []map[string]value{}, Names: s.Names}
	for thread, truths := range s.Threads {
		stored.Threads = append(stored.Threads, mixed(truths, s.DataOf(thread)))
	}
	return json.Marshal(stored)
}

// UnmarshalJSON sorts the variables by the kinds of their values.
func (s *State) UnmarshalJSON(data []byte) error {
	var stored storedState
	if err := json.Unmarshal(data, &stored); err != nil {
		return inside(data, err)
	}
	*s = State{Names: stored.Names}
	s.Shared, s.SharedData = sorted(stored.Shared)
	for _, values := range stored.Threads {
		s.AddThread(sorted(values))
	}
	return nil
}

// AddThread appends a thread's locals.
func (s *State) AddThread(truths map[string]bool, data map[string]Datum) {
	if len(data) > 0 {
		s.ThreadData = append(s.ThreadData, make([]map[string]Datum, len(s.Threads)-len(s.ThreadData))...)
		s.ThreadData = append(s.ThreadData, data)
	}
	s.Threads = append(s.Threads, truths)
}

func mixed(truths map[string]bool, data map[string]Datum) map[string]value {
	values := make(map[string]value, len(truths)+len(data))
	for name, truth := range truths {
		values[name] = value{truth: truth}
	}
	for name, datum := range data {
		values[name] = value{datum: datum}
	}
	return values
}

func sorted(values map[string]value) (truths map[string]bool, data map[string]Datum) {
	truths = make(map[string]bool, len(values))
	for name, v := range values {
		switch {
		case v.datum == "":
			truths[name] = v.truth
		case data == nil:
			data = map[string]Datum{name: v.datum}
		default:
			data[name] = v.datum
		}
	}
	return truths, data
}

// PartError is a fault in a part of a JSON text. The offsets in Err count from the start of that part.
type PartError struct {
	Part string
	Err  error
}

func (e *PartError) Error() string { return e.Err.Error() }
func (e *PartError) Unwrap() error { return e.Err }

func inside(data []byte, err error) error { return &PartError{string(data), err} }
