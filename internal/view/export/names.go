package export

import (
	"fmt"
	"strings"

	"bboom/internal/core/template"
)

// nameSet hands out names that differ from all it holds.
type nameSet map[string]bool

func (taken nameSet) fresh(base string) string {
	name := base
	for taken[name] {
		name = fmt.Sprintf("%s_%d", base, len(taken))
		base += "_"
	}
	taken[name] = true
	return name
}

// identifier makes a name for Spin and Rumur. The prefix avoids keywords, C's macros and the names that we add.
func (taken nameSet) identifier(prefix, name string) string {
	const longest = 60
	plain := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, name)
	return taken.fresh(prefix + plain[:min(len(plain), longest)])
}

// names has the identifiers for what the source names.
type names struct {
	taken nameSet
	// whole has a variable's name, and for a cell that of its array. cell adds the index. flat has a name without brackets for each.
	whole, cell, flat []string
	values            map[*template.Type][]string
	roles             []string
}

// wholeName is a variable's name without the index.
func wholeName(v *template.Variable) string {
	if v.Length == 0 {
		return v.Name
	}
	return v.Name[:strings.LastIndexByte(v.Name, '[')]
}

func newNames(t *template.Template) *names {
	n := &names{taken: nameSet{}, values: map[*template.Type][]string{}}
	whole := ""
	for _, v := range t.Vars {
		if v.Index == 0 {
			whole = n.taken.identifier("v_", wholeName(&v))
		}
		cell, flat := whole, whole
		if v.Length > 0 {
			cell, flat = fmt.Sprintf("%s[%d]", whole, v.Index), n.taken.fresh(fmt.Sprintf("cell%d_%s", v.Index, whole))
		}
		n.whole, n.cell, n.flat = append(n.whole, whole), append(n.cell, cell), append(n.flat, flat)
	}
	for _, enum := range enumsOf(t) {
		for _, value := range enum.Names {
			n.values[enum] = append(n.values[enum], n.taken.identifier("e_", value))
		}
	}
	n.roles = []string{"thread"}
	if t.Roles != nil {
		n.roles = roleNames(t)
		for id, name := range n.roles {
			n.roles[id] = n.taken.identifier("p_", name)
		}
	}
	return n
}

// roleNames gives each role the name of its process, with the value of self if it is one of several.
func roleNames(t *template.Template) (all []string) {
	count, self := map[template.ProcessID]int{}, map[template.ProcessID]int{}
	for _, role := range t.Roles {
		count[role.Process]++
	}
	for _, role := range t.Roles {
		if count[role.Process] > 1 {
			role.Name = fmt.Sprintf("%s_%d", role.Name, self[role.Process])
			self[role.Process]++
		}
		all = append(all, role.Name)
	}
	return all
}
