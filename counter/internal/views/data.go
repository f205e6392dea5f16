package views

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// controlBits is the most bits from which a lock, a flag or a phase is computed, its own included.
const controlBits = 4

// DataBits counts the bits of a model's data.
func DataBits(m *model.Model) int {
	return symbolic.Bits(m, dataOf(m, sourcesOf(m, controlBits+1), controlBits))
}

// blur is the variables whose values a forward search does not follow.
type blur struct {
	vars []template.Var
	// counters are computed from themselves alone. Their lowest bits are followed, since those show an even stride.
	counters map[template.Var]bool
}

const strideBits = 2

// blursOf returns ever larger blurs: the data; all but the control for which threads wait; and everything.
// The later ones are for programs that count by their flow of control, where nothing looks like data.
func blursOf(m *model.Model, bits int) []blur {
	sources := sourcesOf(m, max(bits, 1)+1)
	data, awaited := blur{dataOf(m, sources, bits), map[template.Var]bool{}}, make([]bool, len(m.Vars))
	for i := range m.Points {
		if p := &m.Points[i]; len(p.Edges) == 1 {
			p.Cond.Reads(func(ref template.Ref) { awaited[ref.Var] = true })
		}
	}
	for _, v := range data.vars {
		awaited[v] = false
		data.counters[v] = m.Vars[v].Type.Kind == template.Int && slices.Equal(sources[v], []template.Var{v})
	}
	allButLocks := slices.DeleteFunc(slices.Clone(m.Order), func(v template.Var) bool { return awaited[v] })
	return []blur{data, {vars: allButLocks}, {vars: m.Order}}
}

// dataOf lists the variables whose values come, directly or not, from more than some bits. A forward search may have
// to count through their values.
func dataOf(m *model.Model, sources [][]template.Var, bits int) (data []template.Var) {
	for _, v := range m.Order {
		cone := []template.Var{v}
		for i := 0; i < len(cone) && symbolic.Bits(m, cone) <= bits; i++ {
			for _, source := range sources[cone[i]] {
				if !slices.Contains(cone, source) {
					cone = append(cone, source)
				}
			}
		}
		if symbolic.Bits(m, cone) > bits {
			data = append(data, v)
		}
	}
	return data
}

// sourcesOf lists, for each variable, at most so many of those that its assignments and their constraints read.
func sourcesOf(m *model.Model, most int) [][]template.Var {
	sources := make([][]template.Var, len(m.Vars))
	note := func(list *[]template.Var, v template.Var) {
		if len(*list) < most && !slices.Contains(*list, v) {
			*list = append(*list, v)
		}
	}
	for i := range m.Points {
		p := &m.Points[i]
		var constraining []template.Var
		p.Cond.Reads(func(ref template.Ref) { note(&constraining, ref.Var) })
		for _, a := range p.Assignments {
			own := &sources[a.Target.Var]
			a.Value.Reads(func(ref template.Ref) { note(own, ref.Var) })
			if a.Value.Has(template.Star) {
				for _, v := range constraining {
					note(own, v)
				}
			}
		}
	}
	return sources
}
