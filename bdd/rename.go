package bdd

// Renaming is a simultaneous substitution of variables for variables, swaps included.
type Renaming struct{ table *renamingTable }

// renamingTable stands in for rudd's own Replacer, which rejects swaps and is numbered by an unguarded global.
type renamingTable struct {
	id int
	// images ends with the last variable that moves.
	images []Var
}

func (t *renamingTable) Id() int { return t.id } //nolint:staticcheck // rudd fixes the name

func (t *renamingTable) Replace(level int32) (int32, bool) {
	if int(level) >= len(t.images) {
		return level, false
	}
	return int32(t.images[level]), true
}

// NewRenaming returns the renaming of each from[i] to to[i].
func (m *Manager) NewRenaming(from, to []Var) Renaming {
	m.renamings++
	table := &renamingTable{id: m.renamings}
	for i, v := range from {
		for int(v) >= len(table.images) {
			table.images = append(table.images, Var(len(table.images)))
		}
		table.images[v] = to[i]
	}
	return Renaming{table}
}

// Rename applies a renaming, which must not map two of f's variables to one.
// It is linear if it keeps the order of f's variables, and can be exponential if not.
func (m *Manager) Rename(f Func, r Renaming) Func {
	if f <= True || len(r.table.images) == 0 {
		return f
	}
	return m.adopt(m.inner.Replace(m.operand(0, f), r.table))
}
