package graph

import (
	"fmt"

	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/internal/view/netstory"
)

const counterNode = `shape=ellipse, style=filled, fillcolor="#ffffff"`

func netFlow(t *template.Template) []byte {
	caption := []string{t.File}
	for _, target := range t.Net.Targets {
		caption = append(caption, "target "+target.Text)
	}
	if most := 10; len(caption) > most+1 {
		caption = append(caption[:most], fmt.Sprintf("and %d more targets", len(caption)-most))
	}
	d := newDot(caption...)
	if t.Net.Kind == nets.Threads {
		d.threadStates(t.Net.System)
	} else {
		d.countersAndRules(t.Net.System)
	}
	return d.finish()
}

// threadStates has a node for each pair of a shared and a local state that the file mentions.
func (d *dot) threadStates(s *nets.System) {
	drawn, target := map[string]bool{}, &s.Targets[0]
	failing := map[nets.Place]bool{}
	for _, tokens := range target.Tokens {
		failing[tokens.Place] = true
	}
	node := func(shared nets.Shared, local nets.Place) string {
		name := fmt.Sprintf("s%d_%d", shared, local)
		if !drawn[name] {
			drawn[name] = true
			style := []string{label(fmt.Sprintf("%d|%d", shared, local))}
			if shared == target.Shared && (failing[local] || len(failing) == 0) {
				style = append(style, failingNode)
			}
			d.add(name, style...)
		}
		return name
	}
	d.add("start", startNode)
	for _, origin := range s.Origins {
		d.add("start -> "+node(s.Start, origin.Place), label(" "+amount(origin)))
	}
	for _, edge := range s.Rules {
		if len(edge.Takes) == 0 {
			all := edge.Transfers[0]
			d.add(node(edge.From, all.From)+" -> "+node(edge.To, all.To), label(fmt.Sprintf(" line %d: all", edge.Pos.Line)), broadcastEdge)
			continue
		}
		from, style := node(edge.From, edge.Takes[0].Place), []string{label(fmt.Sprintf(" line %d", edge.Pos.Line))}
		if len(edge.Transfers) > 0 {
			style = []string{label(" " + quoteRule(&edge)), broadcastEdge}
		}
		d.add(from+" -> "+node(edge.To, edge.Adds[0].Place), style...)
		for _, born := range edge.Adds[1:] {
			d.add(from+" -> "+node(edge.To, born.Place), label(fmt.Sprintf(" line %d: new thread", edge.Pos.Line)), "style=dashed")
		}
	}
}

func quoteRule(r *nets.Rule) string { return netstory.Quote(r).Cut(quoteWidth).String() }

func amount(origin nets.Origin) string {
	if origin.Open {
		return fmt.Sprintf(">= %d", origin.Count)
	}
	return fmt.Sprintf("= %d", origin.Count)
}

// countersAndRules draws a Petri net.
func (d *dot) countersAndRules(s *nets.System) {
	starts := map[nets.Place]string{}
	for _, origin := range s.Origins {
		starts[origin.Place] = " " + amount(origin)
	}
	for place, name := range s.Names {
		d.add(fmt.Sprintf("c%d", place), label(name+starts[nets.Place(place)]), counterNode)
	}
	for i, rule := range s.Rules {
		take := func(from nets.Place, style ...string) { d.add(fmt.Sprintf("c%d -> r%d", from, i), style...) }
		give := func(to nets.Place, style ...string) { d.add(fmt.Sprintf("r%d -> c%d", i, to), style...) }
		d.add(fmt.Sprintf("r%d", i), label(netstory.Quote(&rule).String()))
		for _, taken := range rule.Takes {
			take(taken.Place, weight(taken.Count)...)
		}
		for _, transfer := range rule.Transfers {
			take(transfer.From, label(" all"), broadcastEdge)
			if transfer.To != nets.Nowhere {
				give(transfer.To, label(" all of "+s.Name(transfer.From)), broadcastEdge)
			}
		}
		for _, added := range rule.Adds {
			if added.Count > 0 {
				give(added.Place, weight(added.Count)...)
			} else {
				take(added.Place, label(fmt.Sprintf(" %d, afterwards", -added.Count)))
			}
		}
	}
}

func weight(count nets.Count) []string {
	if count == 1 {
		return nil
	}
	return []string{label(fmt.Sprintf(" %d", count))}
}
