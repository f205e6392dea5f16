package netting

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// menu sorts the branches of an either by the value that each requires of one local.
type menu struct {
	local   template.Var
	byValue map[template.Value][]*model.Edge
	others  []*model.Edge
}

// branches lists those of an either that a thread with some locals may be able to take.
func (b *builder) branches(p *model.Point, locals []template.Value) []*model.Edge {
	m := b.menus[p.ID]
	if m == nil {
		m = &menu{}
		b.menus[p.ID] = m
		for i := range p.Edges {
			b.enter(m, &p.Edges[i])
		}
	}
	if m.byValue == nil {
		return m.others
	}
	return slices.Concat(m.byValue[locals[int(m.local)-b.NumShared]], m.others)
}

func (b *builder) enter(m *menu, edge *model.Edge) {
	entered := false
	if edge.To != model.Ended && guardOf(&b.Points[edge.To]) != nil {
		pins(b.Points[edge.To].Cond, func(v template.Var, value template.Value) {
			if m.byValue == nil && !b.IsShared(v) {
				m.local, m.byValue = v, map[template.Value][]*model.Edge{}
			}
			if m.byValue != nil && v == m.local && !entered {
				m.byValue[value], entered = append(m.byValue[value], edge), true
			}
		})
	}
	if !entered {
		m.others = append(m.others, edge)
	}
}
