package lang_test

import (
	"slices"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// site is what the template's contract allows where an expression stands.
type site struct{ stars, passive, active, primes, counts bool }

type contract struct {
	*testing.T
	*template.Template
	text    string
	regions map[template.Value]bool
}

func (c *contract) require(holds bool, rule string) {
	if !holds {
		c.Fatalf("%q breaks the rule: %s\n%s", c.text, rule, c.Source)
	}
}

func (c *contract) ref(ref template.Ref, at site) *template.Type {
	c.require(int(ref.Var) < len(c.Vars), "variables exist")
	c.require(!ref.Passive || at.passive && !c.IsShared(ref.Var), "a passive thread is at hand")
	c.require(ref.Passive || at.active || c.IsShared(ref.Var), "an active thread is at hand")
	c.require(!ref.Primed || at.primes, "primes are for constraints")
	return c.Vars[ref.Var].Type
}

func (c *contract) boolean(e *template.Expr, at site) {
	certain := at
	certain.stars = false
	switch e.Op {
	case template.Read:
		c.require(c.ref(e.Ref, at).Kind == template.Bool, "a Boolean is read")
	case template.At:
		c.require(int(e.Number) < len(c.Regions) && (e.Ref.Passive && at.passive || !e.Ref.Passive && at.active), "At has a region and a thread")
		c.regions[e.Number] = true
	case template.Equal, template.Less:
		for i, side := range e.Args {
			if side.Op != template.Count {
				c.number(side, certain)
				continue
			}
			c.require(at.counts && !e.Args[1-i].Has(template.Count), "a count is in its place")
			c.boolean(side.Args[0], site{passive: true, active: at.active})
		}
	case template.Select:
		c.selection(e, certain, c.boolean)
	default:
		c.require(e.Op <= template.Choose, "a Boolean is no number")
		c.require(at.stars || e.Op != template.Star && e.Op != template.Choose, "nothing chooses here")
		for _, arg := range e.Args {
			c.boolean(arg, at)
		}
	}
}

func (c *contract) number(e *template.Expr, at site) {
	certain := at
	certain.stars = false
	switch e.Op {
	case template.Number:
	case template.Star:
		c.require(at.stars, "nothing chooses here")
	case template.Read:
		c.require(c.ref(e.Ref, at).Kind != template.Bool, "a number is read")
	case template.Ite:
		c.boolean(e.Args[0], at)
		c.number(e.Args[1], at)
		c.number(e.Args[2], at)
	case template.Select:
		c.selection(e, certain, c.number)
	default:
		c.require(template.Add <= e.Op && e.Op <= template.Modulo, "a number is arithmetic")
		c.number(e.Args[0], certain)
		c.number(e.Args[1], certain)
	}
}

func (c *contract) selection(e *template.Expr, at site, check func(*template.Expr, site)) {
	c.number(e.Args[0], at)
	for i, cell := range e.Args[1:] {
		c.require(cell.Op == template.Read && c.Vars[cell.Ref.Var].Index == i && c.Vars[cell.Ref.Var].Length == len(e.Args)-1, "Select reads an array")
		check(cell, at)
	}
}

func (c *contract) faults(faults []template.Fault, at site) {
	for _, fault := range faults {
		c.require(fault.Rule != "", "a fault has a rule")
		c.boolean(fault.When, at)
		if fault.Culprit != nil {
			c.number(fault.Culprit, at)
		}
	}
}

func (c *contract) statement(s template.Stmt) {
	c.text = s.Text
	for _, pc := range append([]template.PC{s.Child}, s.Next...) {
		c.require(template.End <= pc && int(pc) < len(c.Stmts), "successors exist")
	}
	c.require(s.Kind != template.Either || !slices.Contains(s.Next, template.End), "each branch has a step")
	c.require((s.Faults == nil) == (s.Passable == nil), "Passable is set with the faults")
	if s.Cond != nil {
		assigns := s.Kind == template.Assign
		c.boolean(s.Cond, site{stars: true, passive: s.PassiveCond, active: true, primes: assigns, counts: !assigns})
	}
	assigned := map[template.Ref]bool{}
	for _, a := range s.Assignments {
		at, check := site{stars: true, passive: a.Target.Passive, active: true}, c.number
		if c.ref(a.Target, at).Kind == template.Bool {
			check = c.boolean
		}
		check(a.Value, at)
		c.require(!assigned[a.Target], "a cell is assigned once")
		assigned[a.Target] = true
	}
	if s.Faults != nil {
		c.faults(s.Faults, site{active: true, counts: true})
		c.boolean(s.Passable, site{active: true, counts: true})
	}
}

// checkContract checks what the engines take for granted.
func checkContract(t *testing.T, lowered *template.Template) {
	t.Helper()
	c := &contract{T: t, Template: lowered, regions: map[template.Value]bool{}}
	for id, role := range c.Cast() {
		c.require(template.End <= role.Entry && int(role.Entry) < len(c.Stmts) && role.Copies != 0, "a role has threads and an entry")
		for v, variable := range c.Vars {
			init := c.InitOf(template.RoleID(id), template.Var(v))
			c.require(variable.Type.Has(init.Min) && variable.Type.Has(init.Max), "initial values are in their types")
		}
	}
	for _, s := range c.Stmts {
		c.statement(s)
	}
	for _, invariant := range c.Invariants {
		c.text = invariant.Text
		c.boolean(invariant.Holds, site{counts: true})
		c.faults(invariant.Faults, site{counts: true})
	}
	for _, p := range c.Progress {
		c.text = p.Text
		c.boolean(p.From, site{active: true, counts: true})
		c.boolean(p.To, site{active: true, counts: true})
	}
	c.require(len(c.regions) == len(c.Regions), "every region is used")
}

// runBriefly takes a few steps of a small program, and checks that no value leaves its type.
func runBriefly(t *testing.T, lowered *template.Template) {
	t.Helper()
	const mostStates, mostBits = 30, 24
	threads, bits := max(lowered.LeastThreads(), 2), 0
	for _, v := range lowered.Vars {
		for size := v.Type.Size(); size > 1; size /= 2 {
			bits++
		}
	}
	if threads > 4 || bits > mostBits || len(lowered.Stmts) > 200 {
		return
	}
	threads, _ = lowered.Asked(threads)
	e := &machine.Enumerator{Machine: machine.Machine{Template: lowered, Threads: threads, Division: lowered.EvenDivision(threads)}}
	var states []*machine.State
	add := func(s *machine.State) {
		states = append(states, s.Clone())
		e.Stop.Store(true)
	}
	e.Initial(add)
	for i := 0; i < min(len(states), mostStates); i++ {
		s := states[len(states)-1-i%min(len(states), 2)]
		for _, cell := range e.Cells(s) {
			if v := lowered.Vars[cell.Var]; !v.Type.Has(s.Value(cell)) {
				t.Fatalf("%s is %d in\n%s", v.Name, s.Value(cell), lowered.Source)
			}
		}
		e.BrokenInvariant(s)
		for thread := range machine.ThreadID(len(s.Threads)) {
			e.Stop.Store(false)
			e.Fails(s, thread)
			if s.Threads[thread].Live() && len(s.Threads)*bits <= 2*mostBits {
				e.Successors(s, thread, func(next *machine.State, _ machine.Way) { add(next) })
			}
		}
	}
}
