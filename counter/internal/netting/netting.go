package netting

import (
	"errors"
	"slices"

	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// The reasons for which a model that Applies still has no net.
var (
	errTooLarge   = errors.New("the values are too many to list")
	errTooTangled = errors.New("an atomic section starts threads and then broadcasts, or does either again and again")
)

const (
	// effortLimit bounds the stages, values and rules of a net, beyond effortPerPoint for each point of the model.
	effortLimit, effortPerPoint = 200_000, 32
	// fewValues is how many valuations one component of all the shared variables may have, if they could be divided.
	fewValues = 256
)

// Program is a model as a net, for any bound on its threads.
type Program struct {
	*space
	// rules has the one that makes tickets, then the ordinary ones, and from bounded on those that only a bound needs.
	rules   []petri.Rule
	origins []origin
	bounded int
	initial petri.Bag
	roles   []role
	// sightings has, for each assertion, what the moves that come to it take.
	sightings map[text.Pos][]petri.Bag
}

// origin is what a rule stands for.
type origin struct {
	act act
	// stage is where a move ends or fails.
	stage *stage
	// choice is the kind that a thread of role is born with, or the value that a component starts with.
	choice petri.Place
	role   template.RoleID
}

type act uint8

const (
	makeTicket act = iota
	chooseValue
	beBorn
	move
	failMove
	retire
	breakInvariant
)

// Applies reports whether only safety is checked, and no further thread can ever prevent a failure.
func Applies(m *model.Model) bool {
	if m.Checks != report.CheckSafety {
		return false
	}
	applies := true
	for i := range m.Points {
		applies = applies && !m.Points[i].PassiveCond()
		m.Points[i].Expressions(func(e *template.Expr) { applies = applies && !e.Has(template.Count) })
	}
	return applies && !slices.ContainsFunc(m.Invariants, func(inv template.Invariant) bool {
		return !persists(inv.Holds, false) || slices.ContainsFunc(inv.Faults, func(f template.Fault) bool { return !persists(f.When, true) })
	})
}

// Of builds the net of a model that Applies.
func Of(m *model.Model, meter petri.Meter) (*Program, error) {
	parts := divideShared(m)
	if len(parts) > 1 {
		if p, err := build(m, [][]template.Var{slices.Concat(parts...)}, fewValues, meter); !errors.Is(err, errTooLarge) {
			return p, err
		}
	}
	return build(m, parts, effortLimit+len(m.Points), meter)
}

// Net is a program's net for one bound.
type Net struct {
	petri.Net
	program *Program
	origins []origin
}

// Net returns the net of the runs with at most some threads, as -n counts them, or with report.Any.
func (p *Program) Net(threads report.Threads) *Net {
	first, end, initial := 0, p.bounded, p.initial
	if threads != report.Any {
		first, end = 1, len(p.rules)
		initial = initial.Plus(petri.Gather([]petri.Tokens{{Place: tickets, Count: petri.Count(threads - p.ticketless())}}))
	}
	return &Net{petri.Net{Groups: p.groups(), Rules: p.rules[first:end], Initial: initial, Goal: goal}, p, p.origins[first:end]}
}

// Sighted returns the assertions to which some rule comes. No run comes to the others.
func (p *Program) Sighted() map[text.Pos]bool {
	sighted := map[text.Pos]bool{}
	for pos := range p.sightings {
		sighted[pos] = true
	}
	return sighted
}

// Reaching returns the net whose goal is to come to an assertion. The goal of n must be unreachable.
func (n *Net) Reaching(assertion text.Pos) *petri.Net {
	reaching := n.Net
	reaching.Rules = slices.Clone(n.Rules)
	for _, take := range n.program.sightings[assertion] {
		reaching.Rules = append(reaching.Rules, petri.Rule{Take: take, Give: petri.One(goal)})
	}
	return &reaching
}
