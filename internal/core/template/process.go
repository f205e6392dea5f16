package template

import (
	"fmt"
	"iter"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// MaxThreads bounds the thread count, because a trace may list every thread.
const MaxThreads report.Threads = 100_000

// CheckThreads returns an error unless n is a thread count within the limit.
func CheckThreads(n report.Threads) error {
	if n < 1 || n > MaxThreads {
		return fmt.Errorf("the number of threads must be from 1 to %d, not %s", MaxThreads, n)
	}
	return nil
}

// ProcessID numbers the declared processes from 1, or is Everyone.
type ProcessID int32

// Everyone stands for all threads, whatever their process.
const Everyone ProcessID = 0

// Includes reports whether what belongs to p belongs to the threads of a process.
func (p ProcessID) Includes(process ProcessID) bool { return p == Everyone || p == process }

// RoleID indexes Template.Cast.
type RoleID int32

// Role is some threads that start alike. A process is one role or, if it mentions self, one for each copy,
// each with statements of its own. The roles of a process are neighbours.
type Role struct {
	Process ProcessID
	// Name is that of the process, and Indexed whether it is declared with brackets.
	Name    string
	Indexed bool
	// Copies is at least 1, or report.Any.
	Copies report.Threads
	Entry  PC
	// Inits replaces Variable.Init for the locals whose initial values depend on self.
	Inits map[Var]Range
}

// Cast returns the roles. A file without processes has one, with no name.
func (t *Template) Cast() []Role {
	if t.Roles == nil {
		return []Role{{Copies: report.Any, Entry: t.Entry}}
	}
	return t.Roles
}

// ProcessOf returns the process to which a role belongs.
func (t *Template) ProcessOf(role RoleID) ProcessID {
	if t.Roles == nil {
		return Everyone
	}
	return t.Roles[role].Process
}

// Owns reports whether the threads of a role have a variable.
func (t *Template) Owns(role RoleID, v Var) bool {
	return t.Vars[v].Process.Includes(t.ProcessOf(role))
}

// InitOf returns the values with which a variable can start for the threads of a role.
func (t *Template) InitOf(role RoleID, v Var) Range {
	if !t.Owns(role, v) {
		return Only(t.Vars[v].Type.Min)
	}
	if t.Roles != nil {
		if init, own := t.Roles[role].Inits[v]; own {
			return init
		}
	}
	return t.Vars[v].Init
}

// Fixed reports whether no process has any number of copies, so that there is no thread count to choose.
func (t *Template) Fixed() bool { return t.openRoles() == 0 }

func (t *Template) openRoles() (count report.Threads) {
	for _, role := range t.Cast() {
		if role.Copies == report.Any {
			count++
		}
	}
	return count
}

// LeastThreads is the smallest thread count: one for each process with any number of copies or, if Fixed, all the copies.
func (t *Template) LeastThreads() report.Threads {
	least := t.openRoles()
	if least == 0 {
		for _, role := range t.Roles {
			least += role.Copies
		}
	}
	return least
}

// Asked returns the thread count that a question for n, which may be report.Any, comes to.
func (t *Template) Asked(n report.Threads) (report.Threads, error) {
	switch least := t.LeastThreads(); {
	case t.Fixed():
		return least, nil
	case n == report.Any:
		return n, nil
	case n > 0 && n < least && t.Net != nil:
		return n, fmt.Errorf("for %s, -n is divided among %s, and each needs one, so it must be at least %d", t.File, text.List(t.OpenPlaces()), least)
	case n > 0 && n < least:
		return n, fmt.Errorf("%s has %d [any] processes and each needs a copy, so %s too few", t.File, least, tooFew(n))
	}
	return n, CheckThreads(n)
}

func tooFew(n report.Threads) string {
	if n == 1 {
		return "1 thread is"
	}
	return text.Count(n, "thread") + " are"
}

// Division has the number of threads of each role.
type Division []report.Threads

// Divisions yields each way to give n threads to the roles with any number of copies, at least one to each.
func (t *Template) Divisions(n report.Threads) iter.Seq[Division] {
	return func(yield func(Division) bool) {
		roles := t.Cast()
		division := make(Division, len(roles))
		var open []RoleID
		for id, role := range roles {
			division[id] = role.Copies
			if role.Copies == report.Any {
				open = append(open, RoleID(id))
			}
		}
		var share func(open []RoleID, left report.Threads) bool
		share = func(open []RoleID, left report.Threads) bool {
			if len(open) == 0 {
				return yield(slices.Clone(division))
			}
			most, least := left-report.Threads(len(open)-1), report.Threads(1)
			if len(open) == 1 {
				least = max(left, 1)
			}
			for copies := least; copies <= most; copies++ {
				division[open[0]] = copies
				if !share(open[1:], left-copies) {
					return false
				}
			}
			return true
		}
		share(open, n)
	}
}

// EvenDivision shares n threads as equally as it can, with the odd ones to the first processes.
func (t *Template) EvenDivision(n report.Threads) Division {
	open := t.openRoles()
	var division Division
	for _, role := range t.Cast() {
		if role.Copies == report.Any {
			role.Copies = (n + open - 1) / open
			n, open = n-role.Copies, open-1
		}
		division = append(division, role.Copies)
	}
	return division
}
