package oracle

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// portrait is all that can be said of a state without knowing how places are numbered.
type portrait struct {
	values           string
	broken, deadlock bool
	threads          [8]outlook
}

type outlook struct {
	// successors has the values after each step.
	successors string
	// wanting is whether some claim of progress has its condition and not its goal.
	fails, waits, wanting bool
}

func (t *trial) compareGraphs() error {
	lowered := template.Of(t.program)
	for _, s := range t.sizes {
		surplus := map[portrait]int{}
		for _, g := range s.graphs {
			values := map[*node]string{}
			for _, n := range g.nodes {
				values[n] = g.values(n.state)
			}
			for _, n := range g.nodes {
				surplus[g.portray(n, values, !s.ProgressFails)]--
			}
		}
		n, err := lowered.Asked(s.n)
		if err != nil {
			return err
		}
		for division := range lowered.Divisions(n) {
			for _, p := range portrayAll(machine.Machine{Template: lowered, Threads: n, Division: division}, !s.ProgressFails) {
				surplus[p]++
			}
		}
		var differences []string
		for p, count := range surplus {
			if count != 0 {
				differences = append(differences, fmt.Sprintf("%+v: the machine has %+d", p, count))
			}
		}
		if len(differences) > 0 {
			slices.Sort(differences)
			shown := strings.Join(differences[:min(len(differences), 4)], "\n")
			return fmt.Errorf("with -n %d, the states differ:\n%s", s.n, strings.ReplaceAll(shown, fmt.Sprintf(" %+v", outlook{}), ""))
		}
	}
	return nil
}

func joinSorted(parts []string) string {
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

func (g *graph) portray(n *node, values map[*node]string, withProgress bool) portrait {
	p := portrait{values: values[n], deadlock: n.deadlock}
	for _, claim := range g.properties {
		if claim.goal == nil {
			holds, fails := g.test(claim.condition, n, nobody)
			p.broken = p.broken || !holds || fails
		}
	}
	for id, t := range n.threads {
		o := &p.threads[id]
		for _, claim := range g.properties {
			if claim.goal != nil && t.hasAll(g.plainLocals(claim)) {
				wants, conditionFails := g.test(claim.condition, n, threadID(id))
				served, goalFails := g.test(claim.goal, n, threadID(id))
				o.wanting, p.broken = o.wanting || withProgress && wants && !served, p.broken || conditionFails || goalFails
			}
		}
		if t.live() {
			found := g.waysOf(threadID(id), n.state)
			var successors []string
			for _, e := range n.edges {
				if e.runner == threadID(id) {
					successors = append(successors, values[e.to])
				}
			}
			o.successors, o.fails, o.waits = joinSorted(successors), len(found.failures) > 0, found.waits()
		}
	}
	p.broken = p.broken && withProgress
	return p
}

func (g *graph) values(s *state) string {
	var parts []string
	add := func(owner threadID, slots layout) {
		for _, slot := range slots {
			for i := range slot.cells() {
				parts = append(parts, showCell(int(owner), slot.name, int(i), int64(*s.cell(cell{owner, slot.offset + i}))))
			}
		}
	}
	add(nobody, g.sharedLayout)
	for id, t := range s.threads {
		add(threadID(id), t.role.layout)
		parts = append(parts, showCell(id, "live", 0, int64(truth(t.live()))))
	}
	return "(" + joinSorted(parts) + ")"
}

func showCell(owner int, name string, index int, value int64) string {
	return strconv.Itoa(owner) + "." + name + strconv.Itoa(index) + "=" + strconv.FormatInt(value, 10)
}

// portrayAll searches the states of the plain machine.
func portrayAll(m machine.Machine, withProgress bool) (portraits []portrait) {
	var queue []*machine.State
	known := map[string]string{}
	valuesOf := func(s *machine.State) string {
		key := machineKey(s)
		if known[key] == "" {
			known[key], queue = machineValues(m, s), append(queue, s.Clone())
		}
		return known[key]
	}
	e := &machine.Enumerator{Machine: m}
	e.Initial(func(s *machine.State) { valuesOf(s) })
	for ; len(queue) > 0 && len(known) <= 2*maxStates; queue = queue[1:] {
		s := queue[0]
		invariant, _ := m.BrokenInvariant(s)
		p := portrait{values: valuesOf(s), broken: withProgress && invariant != nil, deadlock: m.Deadlock(s) != nil}
		for i, thread := range s.Threads {
			id := machine.ThreadID(i)
			var successors []string
			prospect := e.Steps(s, id, func(step machine.Step) bool {
				if !step.Fails {
					successors = append(successors, valuesOf(step.To))
				}
				return true
			})
			wanting := withProgress && slices.ContainsFunc(m.Progress, func(claim template.Progress) bool {
				return claim.Process.Includes(m.ProcessOf(thread.Role)) && m.Holds(claim.From, s, id) && !m.Holds(claim.To, s, id)
			})
			p.threads[id] = outlook{joinSorted(successors), prospect.Fails, prospect.Waits(), wanting}
		}
		portraits = append(portraits, p)
	}
	return portraits
}

func machineKey(s *machine.State) string {
	numbers := slices.Clone(s.Shared)
	for _, t := range s.Threads {
		numbers = append(append(numbers, template.Value(t.PC)), t.Locals...)
	}
	var key []byte
	for _, n := range numbers {
		key = binary.AppendVarint(key, int64(n))
	}
	return string(key)
}

func machineValues(m machine.Machine, s *machine.State) string {
	var parts []string
	for _, c := range m.Cells(s) {
		v := m.Vars[c.Var]
		parts = append(parts, showCell(int(c.Thread), v.Declared, v.Index, int64(s.Value(c))))
	}
	for id, t := range s.Threads {
		parts = append(parts, showCell(id, "live", 0, int64(truth(t.Live()))))
	}
	return "(" + joinSorted(parts) + ")"
}
