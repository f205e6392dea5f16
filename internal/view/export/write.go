package export

import (
	"slices"

	"bboom/internal/core/template"
)

// write is one target of an assignment as the source has it.
type write struct {
	// target is a Read, or a Select if the index is not constant.
	target, value *template.Expr
	// ref is a variable that it may write, and that names no other write of the statement.
	ref template.Ref
}

func readOf(ref template.Ref) *template.Expr { return &template.Expr{Op: template.Read, Ref: ref} }

// cellWrites lists the targets as the template has them.
func cellWrites(s *template.Stmt) (writes []write) {
	for _, a := range s.Assignments {
		writes = append(writes, write{readOf(a.Target), a.Value, a.Target})
	}
	return writes
}

// writesOf undoes the lowering of "a[i] = v", which gives each cell the value "i == k ? v : a[k]".
func (r reader) writesOf(s *template.Stmt) (writes []write) {
	values := map[template.Ref]*template.Expr{}
	for _, a := range s.Assignments {
		values[a.Target] = a.Value
	}
	tried := map[template.Ref]bool{}
	for _, w := range cellWrites(s) {
		first := w.ref
		first.Var -= template.Var(r.Vars[first.Var].Index)
		if !tried[first] {
			tried[first], writes = true, append(writes, r.takeIndexedWrites(s, first, values)...)
		}
		if values[w.ref] != nil {
			writes = append(writes, w)
		}
	}
	return writes
}

// takeIndexedWrites removes the cells of an array from values, if together they are nothing but writes with an index.
func (r reader) takeIndexedWrites(s *template.Stmt, first template.Ref, values map[template.Ref]*template.Expr) (writes []write) {
	type store struct{ index, value *template.Expr }
	var (
		cells  []*template.Expr
		stores []store
		hits   = map[store]int64{}
	)
	for k, v := range cellsOf(r.Template, first.Var) {
		ref := template.Ref{Var: v, Passive: first.Passive}
		cells = append(cells, readOf(ref))
		for e := values[ref]; e != nil && (e.Op != template.Read || e.Ref != ref); e = e.Args[2] {
			if e.Op != template.Ite || e.Args[0].Op != template.Equal || e.Args[0].Args[1].Op != template.Number || int(e.Args[0].Args[1].Number) != k {
				return nil
			}
			found := store{e.Args[0].Args[0], e.Args[1]}
			if !slices.Contains(stores, found) {
				stores = append(stores, found)
			}
			hits[found]++
		}
	}
	indexes := span{0, int64(len(cells) - 1)}
	for i, found := range stores {
		bounds := r.formula(found.index).bounds
		checked := bounds.within(indexes) || slices.ContainsFunc(s.Faults, func(fault template.Fault) bool { return fault.Culprit == found.index })
		bounds = bounds.clampedTo(indexes)
		if !checked || i >= len(cells) || bounds.min == bounds.max || hits[found] <= bounds.max-bounds.min {
			return nil
		}
		writes = append(writes, write{template.Apply(template.Select, append([]*template.Expr{found.index}, cells...)...), found.value, cells[i].Ref})
	}
	if len(writes) > 0 {
		for _, cell := range cells {
			delete(values, cell.Ref)
		}
	}
	return writes
}
