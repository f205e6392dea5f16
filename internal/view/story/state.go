package story

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/core/grouping"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Who names threads, given in ascending order: "thread 2", "threads 1-4, 6", or with processes "p[0..3], monitor".
func (t *Teller) Who(s *machine.State, threads ...machine.ThreadID) string {
	prefix, process := "", func(thread machine.ThreadID) template.ProcessID { return t.ProcessOf(s.Threads[thread].Role) }
	switch {
	case t.Roles != nil:
	case len(threads) == 1:
		prefix = "thread "
	default:
		prefix = "threads "
	}
	var runs []string
	for len(threads) > 0 {
		first, length := threads[0], 1
		for length < len(threads) && threads[length] == first+machine.ThreadID(length) && process(threads[length]) == process(first) {
			length++
		}
		runs, threads = append(runs, t.nameRun(s, first, threads[length-1])), threads[length:]
	}
	return prefix + strings.Join(runs, ", ")
}

func (t *Teller) nameRun(s *machine.State, first, last machine.ThreadID) string {
	switch {
	case t.Roles == nil && first == last:
		return strconv.Itoa(int(first))
	case t.Roles == nil:
		return fmt.Sprintf("%d-%d", first, last)
	case first == last:
		return t.Name(s, first)
	}
	_, lastIndex, _ := strings.Cut(t.Name(s, last), "[")
	return strings.TrimSuffix(t.Name(s, first), "]") + ".." + lastIndex
}

// Values gives "k=2 want={true, false}; p[1]: st=M" for cells in the order of Machine.Cells.
// Shared cells and those of self, who may be Nobody, come first and name no owner. Threads with equal values share a part.
func (t *Teller) Values(s *machine.State, cells []machine.Cell, self machine.ThreadID) string {
	if !slices.ContainsFunc(cells, func(cell machine.Cell) bool { return cell.Thread != machine.Nobody && cell.Thread != self }) {
		return t.bindings(s, cells)
	}
	byOwner := map[machine.ThreadID][]machine.Cell{}
	for _, cell := range cells {
		owner := cell.Thread
		if owner == self {
			owner = machine.Nobody
		}
		byOwner[owner] = append(byOwner[owner], cell)
	}
	parts := []string{t.bindings(s, byOwner[machine.Nobody])}
	delete(byOwner, machine.Nobody)
	for values, owners := range alike(slices.Sorted(maps.Keys(byOwner)), func(owner machine.ThreadID) string { return t.bindings(s, byOwner[owner]) }) {
		parts = append(parts, t.Who(s, owners...)+": "+values)
	}
	return joined("; ", parts...)
}

// bindings writes an array as one value if all its cells are there.
func (t *Teller) bindings(s *machine.State, cells []machine.Cell) string {
	var parts []string
	for len(cells) > 0 {
		variable := &t.Vars[cells[0].Var]
		length := variable.Length
		if length == 0 || variable.Index > 0 || len(cells) < length || cells[length-1].Var != cells[0].Var+template.Var(length-1) {
			parts, cells = append(parts, variable.Name+"="+t.Value(s, cells[0])), cells[1:]
			continue
		}
		values := make([]string, length)
		for i, cell := range cells[:length] {
			values[i] = t.Value(s, cell)
		}
		parts, cells = append(parts, variable.Declared+"={"+strings.Join(values, ", ")+"}"), cells[length:]
	}
	return strings.Join(parts, " ")
}

// Value writes the value of a cell as the source does.
func (t *Teller) Value(s *machine.State, cell machine.Cell) string {
	return t.Vars[cell.Var].Type.Show(s.Value(cell))
}

// Owned gives the values of the locals that a thread has or, for Nobody, of the shared variables.
func (t *Teller) Owned(s *machine.State, owner machine.ThreadID) string {
	return t.bindings(s, t.CellsOf(s, owner))
}

// CellsOf lists the cells whose values Owned gives.
func (t *Teller) CellsOf(s *machine.State, owner machine.ThreadID) (cells []machine.Cell) {
	for v := range template.Var(len(t.Vars)) {
		if t.IsShared(v) == (owner == machine.Nobody) && (t.IsShared(v) || t.Owns(s.Threads[owner].Role, v)) {
			cells = append(cells, machine.Cell{Thread: owner, Var: v})
		}
	}
	return cells
}

// local describes a thread's local state, as in "line 4: k++  k=0", with so many characters of the statement.
func (t *Teller) local(s *machine.State, thread machine.ThreadID, width int) string {
	if !s.Threads[thread].Live() {
		return "ended"
	}
	return joined("   ", t.Quote(t.Stmt(s, thread)).Cut(width).String(), t.Owned(s, thread))
}

// Counters describes a state with a line for the shared variables, if there are any, and one for each set of equal threads.
func (t *Teller) Counters(s *machine.State, width int) (lines []string) {
	if t.NumShared > 0 {
		lines = append(lines, t.Owned(s, machine.Nobody))
	}
	for _, counter := range grouping.Of(s) {
		lines = append(lines, joined(" ", t.headcount(s, counter), t.local(s, counter[0], width)))
	}
	return lines
}

// headcount gives "2 ×" or "2 × reader,", and only the name of a thread that no other can stand in for.
func (t *Teller) headcount(s *machine.State, counter grouping.Counter) string {
	switch {
	case t.Roles == nil:
		return fmt.Sprintf("%d ×", len(counter))
	case t.Roles[s.Threads[counter[0]].Role].Copies == 1:
		return t.Kind(s, counter[0]) + ","
	}
	return fmt.Sprintf("%d × %s,", len(counter), t.Kind(s, counter[0]))
}

// Kind names a thread of a process as far as counters tell: by the process alone if other copies can stand in for it.
func (t *Teller) Kind(s *machine.State, thread machine.ThreadID) string {
	if role := &t.Roles[s.Threads[thread].Role]; role.Copies != 1 {
		return role.Name
	}
	return t.Name(s, thread)
}

// Groups returns the threads one by one or, when there are many, in sets of equal ones. Either way the first ones ascend.
func Groups(s *machine.State) []grouping.Counter {
	const mostUngrouped = 8
	groups := grouping.Of(s)
	if len(s.Threads) <= mostUngrouped {
		groups = slices.Collect(slices.Chunk(slices.Concat(groups...), 1))
	}
	slices.SortFunc(groups, slices.Compare)
	return groups
}

// State describes a state with a line for the shared variables, if there are any, and one for each of the Groups.
func (t *Teller) State(s *machine.State) (lines []string) {
	var owners, facts []string
	if t.NumShared > 0 {
		owners, facts = []string{"shared"}, []string{t.Owned(s, machine.Nobody)}
	}
	for _, group := range Groups(s) {
		local := t.local(s, group[0], QuoteWidth)
		if s.Threads[group[0]].Live() {
			local = "at " + local
		}
		owners, facts = append(owners, t.Who(s, group...)), append(facts, local)
	}
	const widestAligned = 24
	width := 0
	for _, owner := range owners {
		width = max(width, min(len(owner), widestAligned))
	}
	for i, owner := range owners {
		lines = append(lines, fmt.Sprintf("%-*s  %s", width, owner, facts[i]))
	}
	return lines
}

// Initially gives the values of the variables whose declarations leave them open. Those of a called procedure do not matter yet.
func (t *Teller) Initially(s *machine.State) string {
	return t.Values(s, slices.DeleteFunc(t.Cells(s), func(cell machine.Cell) bool {
		procedure := t.Vars[cell.Var].Procedure
		return t.InitialValues(s, cell).Size() == 1 || procedure != "" && procedure != "main"
	}), machine.Nobody)
}

// alike yields each distinct description with the threads that have it, in the order of their first.
func alike(threads []machine.ThreadID, describe func(machine.ThreadID) string) iter.Seq2[string, []machine.ThreadID] {
	var order []string
	described := map[string][]machine.ThreadID{}
	for _, thread := range threads {
		description := describe(thread)
		if described[description] == nil {
			order = append(order, description)
		}
		described[description] = append(described[description], thread)
	}
	return func(yield func(string, []machine.ThreadID) bool) {
		for _, description := range order {
			if !yield(description, described[description]) {
				return
			}
		}
	}
}
