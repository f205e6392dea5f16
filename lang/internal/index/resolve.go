package index

import (
	"slices"
	"strings"

	"bboom/internal/core/names"
)

// mention adds a use to the index, if it means anything.
func (r *reader) mention(u use) {
	found := r.resolve(u)
	if base, passive := strings.CutSuffix(u.value, "$"); found == nil && passive && u.sense == asValue {
		u.value, u.End = base, u.End-1
		found = r.resolve(u)
	}
	switch {
	case found != nil:
		r.index.Mentions = append(r.index.Mentions, names.Mention{Span: u.Span, Symbols: found})
	case u.value == "self" && r.index.Dialect == names.Broadcast:
		r.keyword(u.Span, u.value)
	}
}

// resolve returns all that a use can mean.
func (r *reader) resolve(u use) (found []*names.Symbol) {
	switch u.sense {
	case asCallee:
		return r.callees[u.value]
	case asType:
		return r.types[u.value]
	}
	if parameter := r.macroParameter(u.value, u.scope); parameter != nil {
		return []*names.Symbol{parameter}
	}
	if u.sense&^asLabel != 0 {
		found = r.values(u)
	}
	if u.sense&asLabel != 0 {
		found = slices.Concat(found, r.labelsFor(u))
	}
	return found
}

// lexical looks a name up in the text around it.
func lexical(name string, in *scope) []*names.Symbol {
	for ; in != nil; in = in.outer {
		if found := in.values[name]; found != nil {
			return found
		}
	}
	return nil
}

func (r *reader) values(u use) []*names.Symbol {
	found, locals := lexical(u.value, u.scope), r.processLocals[u.value]
	switch {
	case locals == nil || found != nil && found[0].Kind != names.Local:
		return found
	case u.sense&asPassive != 0:
		return locals
	case found != nil:
		return found
	}
	processes := r.processesAround(u.scope)
	if len(processes) == 0 { // a property, or a macro that is not called yet
		return locals
	}
	return filter(locals, func(local *names.Symbol) bool { return processes[local.Owner] })
}

func (r *reader) labelsFor(u use) (found []*names.Symbol) {
	all := r.allLabels[u.value]
	switch own := u.scope.labels[u.value]; {
	case u.sense&asPlace != 0 || all == nil:
		return all
	case own != nil || r.index.Dialect == names.CProver:
		return own
	}
	// A goto means the label of the innermost body around it that has any.
	r.outwards(u.scope, func(around *scope) bool {
		within := around.labels[u.value]
		if within == nil {
			within = filter(all, func(label *names.Symbol) bool { return r.encloses(around, r.homes[label]) })
		}
		found = append(found, filter(within, func(label *names.Symbol) bool { return !slices.Contains(found, label) })...)
		return within == nil
	})
	return found
}

func (r *reader) encloses(outer, inner *scope) (found bool) {
	r.outwards(inner, func(s *scope) bool {
		found = found || s == outer
		return !found
	})
	return found
}

func filter(symbols []*names.Symbol, keep func(*names.Symbol) bool) (kept []*names.Symbol) {
	for _, s := range symbols {
		if keep(s) {
			kept = append(kept, s)
		}
	}
	return kept
}
