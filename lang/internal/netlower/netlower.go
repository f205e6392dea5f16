// Package netlower turns a thread transition system or a counter system into a template.
//
// Each token is a thread. A statement moves one, so a rule that moves several is a chain of statements, through values of the shared
// state that nothing else reads and at which no target is tested. A chain that cannot be finished therefore leads nowhere.
// It takes first, transfers with the last token that it takes, and gives last.
//
// Tokens come from and go to a reserve of spare threads. That has any number of them only if some rule gives more than it takes.
// A transfer that takes no token is run by a driver, which is one more thread.
//
// A thread's place is where it stands. Broadcasts can only assign, so in a file with transfers it is a local instead.
package netlower

import (
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

// MaxMoves bounds the tokens that all rules move, and so the statements of all chains.
const MaxMoves = 1_000_000

// process is that of all roles, since they share their statements.
const process template.ProcessID = 1

// value is one of the shared state, and spot one of a thread's place.
type (
	value = template.Value
	spot  = template.Value
)

type lowerer struct {
	*nets.System
	states *numbering[nets.Shared]
	places *numbering[nets.Place]
	// reserve and driver follow the file's places.
	reserve, driver spot
	// values is how many the shared state has so far.
	values value
	links  []link
	// grows is whether a rule gives more than it takes, drives whether one needs the driver, and transfers whether one has any.
	grows, drives, transfers bool
	// untaken has, while a chain is built, how many tokens it has yet to take from each place.
	untaken []nets.Count
}

// System lowers a system, or returns the fault of one that is too large.
func System(system *nets.System) (*template.Template, *text.Error) {
	moves := nets.Count(0)
	for i := range system.Rules {
		moves += movesOf(&system.Rules[i])
		if moves > MaxMoves {
			message := fmt.Sprintf("the %ss up to here move more %ss in all than the limit of %d", system.Kind.Noun(), system.Kind.Token(), MaxMoves)
			return nil, &text.Error{Pos: system.Rules[i].Pos, Message: message}
		}
	}
	l := &lowerer{System: system, links: make([]link, 0, moves)}
	l.number()
	l.untaken = make([]nets.Count, l.reserve)
	for i := range system.Rules {
		l.chain(&system.Rules[i])
	}
	t := &template.Template{NumShared: 1, Net: &template.Net{System: system, States: l.states.own, Places: l.places.own}}
	t.Vars = []template.Variable{integer("state", l.values, l.states.of(system.Start))}
	var form placing
	if l.transfers {
		place := integer("place", l.driver+1, 0)
		place.Process = process
		t.Vars = append(t.Vars, place)
		form = l.placeByLocal(t)
	} else {
		form = l.placeByStatement(t)
	}
	l.cast(t, form)
	l.forbidTargets(t, form)
	return t, nil
}

func integer(name string, values, first template.Value) template.Variable {
	of := &template.Type{Kind: template.Int, Range: template.Range{Max: values - 1}}
	return template.Variable{Name: name, Declared: name, Type: of, Init: template.Only(first)}
}

// cast gives an open place one token fewer than it must have, because a role with any number of copies has at least one.
func (l *lowerer) cast(t *template.Template, form placing) {
	add := func(name string, copies report.Threads, at spot, home nets.Place) {
		role := form.roleAt(at)
		role.Process, role.Name, role.Indexed, role.Copies = process, name, true, copies
		t.Roles, t.Net.Homes = append(t.Roles, role), append(t.Net.Homes, home)
	}
	for _, origin := range l.Origins {
		fixed, name := origin.Count, l.Name(origin.Place)
		if origin.Open {
			fixed--
		}
		if fixed > 0 {
			add("fixed_"+name, report.Threads(fixed), l.places.of(origin.Place), origin.Place)
		}
		if origin.Open {
			add("open_"+name, report.Any, l.places.of(origin.Place), origin.Place)
		}
	}
	if l.grows {
		add("reserve", report.Any, l.reserve, nets.Nowhere)
	}
	if l.drives || t.Roles == nil {
		add("driver", 1, l.driver, nets.Nowhere)
	}
}

func (l *lowerer) forbidTargets(t *template.Template, form placing) {
	enough := map[nets.Tokens]*template.Expr{}
	for _, target := range l.Targets {
		parts := []*template.Expr{equals(stateRef, l.states.of(target.Shared))}
		for _, tokens := range target.Tokens {
			if enough[tokens] == nil {
				count := template.Apply(template.Count, form.passiveAt(l.places.of(tokens.Place)))
				enough[tokens] = template.Apply(template.Not, template.Apply(template.Less, count, template.Constant(value(tokens.Count))))
			}
			parts = append(parts, enough[tokens])
		}
		holds := template.Apply(template.Not, template.Apply(template.And, slices.Clip(parts)...))
		t.Invariants = append(t.Invariants, template.Invariant{Holds: holds, Pos: target.Pos, Text: target.Text})
	}
}
