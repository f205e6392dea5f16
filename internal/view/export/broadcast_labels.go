package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// labelling has what became of the source's labels.
type labelling struct {
	takenLabels nameSet
	// kept has the spelling of those that stay where they are.
	kept map[string]string
	// deadEnds are labels on statements that block, and turnings lists those that can be reached before each statement.
	deadEnds []string
	turnings map[template.PC][]string
}

func prefix(labels []string) (written string) {
	for _, label := range labels {
		written += label + ": "
	}
	return written
}

func (b *broadcast) placeLabels() {
	b.labelling = labelling{takenLabels: reserving(b.Labels), kept: map[string]string{}, turnings: map[template.PC][]string{}}
	b.keepLabels()
	for _, l := range b.listings {
		for _, at := range l.sites {
			l.labels[at] = b.keptLabels(at.pc)
			if b.Stmts[at.pc].MayRest && !slices.ContainsFunc(l.labels[at], func(label string) bool { return strings.HasPrefix(label, "end") }) {
				l.labels[at] = append(l.labels[at], b.takenLabels.fresh(fmt.Sprint("end", at.pc)))
			}
		}
	}
	for i := range b.Regions {
		b.regionLabels = append(b.regionLabels, b.labelRegion(&b.Regions[i]))
	}
}

func (b *broadcast) keptLabels(pc template.PC) (labels []string) {
	for _, label := range b.Stmts[pc].Labels {
		if name, isKept := b.kept[label]; isKept {
			labels = append(labels, name)
		}
	}
	return labels
}

// keepLabels keeps labels usable as error labels. After inlining, one may stand on several statements of a process, or on none.
// It then goes on a dead end, to which a thread can turn off just before each of those statements.
// Where a property could tell, it is dropped instead, so that naming it is an error.
func (b *broadcast) keepLabels() {
	uses, repeated := map[string][]template.PC{}, map[string]bool{}
	for _, l := range b.listings {
		own := map[string]bool{}
		for _, at := range l.sites {
			for _, label := range b.Stmts[at.pc].Labels {
				uses[label], repeated[label], own[label] = append(uses[label], at.pc), repeated[label] || own[label], true
			}
		}
	}
	for _, s := range b.Stmts {
		for _, first := range s.Next {
			if s.Kind == template.Either { // its branches' first statements are copied into it
				for _, label := range b.Stmts[first].Labels {
					repeated[label] = true
				}
			}
		}
	}
	mayTurn := b.Roles == nil && !b.observed && len(b.Progress) == 0 && !b.Awaits() && !hasKind(b.Template, template.Either)
	for _, label := range slices.Compact(slices.Sorted(slices.Values(b.Labels))) {
		name := b.takenLabels.respell(label, labelKeywords)
		if len(uses[label]) > 0 && !repeated[label] {
			b.kept[label] = name
		} else if mayTurn {
			b.deadEnds = append(b.deadEnds, name)
			for _, pc := range slices.Compact(uses[label]) {
				b.turnings[pc] = append(b.turnings[pc], name)
			}
		}
	}
}

// labelRegion returns labels of which a thread is at one just if it is in the region of a label.
func (b *broadcast) labelRegion(region *template.Region) (labels []string) {
	if region.Process != template.Everyone {
		return nil
	}
	name, suffices := b.kept[region.Name]
	for _, l := range b.listings {
		suffices = suffices && !slices.ContainsFunc(l.sites, func(at site) bool {
			return !at.inside && region.Has(at.pc) != slices.Contains(l.labels[at], name)
		})
	}
	if suffices {
		return []string{name}
	}
	for _, l := range b.listings {
		k := 0
		for _, at := range l.sites {
			if at.inside || !region.Has(at.pc) {
				continue
			}
			if k == len(labels) {
				labels = append(labels, b.takenLabels.identifier("in_", fmt.Sprint(region.Name, "_", k+1)))
			}
			l.labels[at], k = append(l.labels[at], labels[k]), k+1
		}
	}
	return labels
}

func (b *broadcast) label(l *listing, at site) string {
	if len(l.labels[at]) == 0 {
		name := fmt.Sprintf("L%d", at.pc)
		if at == ended {
			name = "done"
		}
		l.labels[at] = []string{b.takenLabels.fresh(name)}
	}
	return l.labels[at][0]
}

func (b *broadcast) turning(at site) string {
	if len(b.turnings[at.pc]) == 0 {
		return ""
	}
	return fmt.Sprintf("if (*) { goto %s; } ", strings.Join(b.turnings[at.pc], ", "))
}
