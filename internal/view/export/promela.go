package export

import (
	"fmt"
	"maps"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// promela writes a process for each thread, in which each step of the model is indivisible.
type promela struct {
	writer
	*model
	notation *notation
	// seats has, for each thread, the roles that it may have.
	seats [][]template.RoleID
	// visible marks the locals that other threads or properties touch, which are in the array t.
	// The rest belong to the process, where Spin's partial-order reduction sees them.
	visible []bool
	// marks names the bit in t that says whether a thread is in a region, for each region that something asks about.
	// Spin's own references to labels would be hidden from its partial-order reduction, except in a search for cycles.
	marks map[regionID]string
	// tracksLife is whether it matters which threads are live, and needsInit whether init starts them.
	tracksLife, needsInit bool
	// kept marks the locals that a property reads even after their thread has ended.
	kept []bool
	// The scratch variables that the steps turned out to need.
	scratch     map[string]span
	temporaries int
	loops       bool
	// dSteps counts those written so far, and merged the assignments outside one since the last break.
	dSteps, merged int
	inDStep        bool
}

// Promela translates a program for Spin.
func Promela(t *template.Template, options Options) (Translation, error) {
	m, err := newModel(t, options, report.CheckSafety|report.CheckDeadlock|report.CheckProgress)
	if err != nil {
		return Translation{}, err
	}
	if m.total > MaxPromelaThreads {
		return Translation{}, fmt.Errorf("the number of threads must be from 1 to Spin's limit of %d, not %s", MaxPromelaThreads, m.total)
	}
	p := &promela{model: m, notation: &notation{and: " && ", or: " || ", then: " -> ", equal: " == ", names: newNames(t)}, scratch: map[string]span{}}
	p.seatThreads()
	p.findVisible()
	p.needsInit = p.OneStarts || len(p.openRoles()) > 1 || len(p.settings(nil)) > 0 || p.recordsNeedSetting()
	var claims []string
	code := p.aside(func() {
		for id := range template.RoleID(len(p.Cast())) {
			p.process(id)
		}
		p.init()
		claims = p.claims()
	})
	if err := p.checkLimits(claims); err != nil {
		return Translation{}, err
	}
	p.header(claims)
	p.declarations()
	p.WriteString(code)
	return Translation{p.Bytes(), p.total, p.checks, claims, p.warnings}, nil
}

func (p *promela) findVisible() {
	p.visible = slices.Repeat([]bool{hasKind(p.Template, template.Spawn)}, len(p.Vars))
	p.kept, p.marks = make([]bool, len(p.Vars)), map[regionID]string{}
	show := func(v template.Var) {
		for _, cell := range cellsOf(p.Template, v) {
			p.visible[cell] = true
		}
	}
	all := p.formulas()
	usesPassive, comeAndGo := false, p.OneStarts
	for _, s := range p.steps() {
		comeAndGo = comeAndGo || s.to == template.End
		for _, tr := range s.transitions() {
			usesPassive = usesPassive || tr.asksPassive() || len(tr.passive.updates) > 0
			for _, u := range tr.passive.updates {
				show(u.cells()[0].ref.Var)
			}
		}
	}
	for id, role := range p.Cast() {
		comeAndGo = comeAndGo || role.Entry == template.End
		for _, v := range declared(p.Template, false) {
			if _, plain := p.plainStart(template.RoleID(id), v); !plain && p.Vars[v].Length > 0 {
				show(v) // so that init can set its cells
			}
		}
	}
	for _, g := range p.goals {
		for _, variable := range variables(g.from, g.to) {
			show(variable.ref.Var)
			p.kept[variable.ref.Var] = p.kept[variable.ref.Var] || !variable.ref.Passive
		}
	}
	for _, variable := range variables(all...) {
		if variable.ref.Passive {
			show(variable.ref.Var)
		}
	}
	for _, region := range leaves(template.At, all...) {
		if p.marks[region.number] == "" {
			p.marks[region.number] = p.notation.taken.identifier("at_", p.Regions[region.number].Name)
		}
	}
	p.tracksLife = comeAndGo && (usesPassive || len(leaves(template.Count, all...)) > 0)
}

// marked lists the regions that have a bit.
func (p *promela) marked() []regionID { return slices.Sorted(maps.Keys(p.marks)) }

// viewpoint has the numbers of the active and the passive thread, as Promela spells them. An invariant has no active one.
type viewpoint struct {
	active, passive string
	inProperty      bool
}

var inStep = viewpoint{active: "me", passive: "j"}

func (p *promela) speller(v viewpoint) speller {
	return speller{p.notation, func(f *formula) string { return p.name(f, v) }}
}

func (p *promela) name(f *formula, v viewpoint) string {
	thread := v.active
	if f.ref.Passive {
		thread = v.passive
	}
	switch f.op {
	case template.Count:
		return p.count(f.args[0], v)
	case template.At:
		return "t[" + thread + "]." + p.marks[f.number]
	}
	return p.cell(f.ref.Var, thread)
}

func (p *promela) cell(v template.Var, thread string) string {
	if p.IsShared(v) || !p.visible[v] {
		return p.notation.cell[v]
	}
	return "t[" + thread + "]." + p.notation.cell[v]
}

// count has a term for each thread, since a guard cannot loop.
func (p *promela) count(holds *formula, v viewpoint) string {
	var terms []string
	for seat, roles := range p.seats {
		v.passive = fmt.Sprint(seat)
		own := p.given(holds, true, roles)
		var parts []string
		if !v.inProperty {
			parts = append(parts, "me != "+v.passive)
		}
		if p.OneStarts {
			parts = append(parts, "started > "+v.passive)
		}
		if p.tracksLife && own.op != template.At {
			parts = append(parts, "!t["+v.passive+"].ended")
		}
		if own != always || parts == nil {
			parts = append(parts, p.speller(v).conjunct(own))
		}
		if own != never {
			terms = append(terms, parenthesised(joined(parts, " && ", ""), len(parts) > 1 || !isTight(own)))
		}
	}
	return "(" + joined(terms, " + ", "0") + ")"
}

// given folds the regions in f that the active or the passive thread never visits if it has one of some roles.
func (p *promela) given(f *formula, passive bool, roles []template.RoleID) *formula {
	return f.rewritten(func(leaf *formula) *formula {
		visits := func(role template.RoleID) bool {
			return slices.ContainsFunc(p.placesOf[role], func(at *place) bool { return p.Regions[leaf.number].Has(at.pc) })
		}
		if leaf.op == template.At && leaf.ref.Passive == passive && !slices.ContainsFunc(roles, visits) {
			return never
		}
		return leaf
	})
}

func (p *promela) label(pc template.PC) string {
	switch {
	case pc == template.End:
		return "end"
	case p.checks.Has(report.CheckDeadlock) && !p.Stmts[pc].MayRest:
		return fmt.Sprintf("L%d", pc)
	}
	return fmt.Sprintf("end%d", pc)
}

// isEmpty reports whether Spin has nothing to do for a step but to test its guard.
func (p *promela) isEmpty(s *step) bool { return p.onlyMoves(s) && len(p.bookkeeping(s)) == 0 }

func (p *promela) process(id template.RoleID) {
	role, heading := p.Cast()[id], "proctype "+p.notation.roles[id]+"() {"
	switch {
	case p.OneStarts:
		heading = "proctype thread(int entry) {"
	case p.needsInit:
	case p.Roles == nil:
		heading = "active [N] " + heading
	default:
		heading = fmt.Sprintf("active [%d] %s", p.EvenDivision(p.asked)[id], heading)
	}
	p.block("\n"+heading, "}", func() {
		p.declarePrivate(id)
		p.enter(id, role.Entry)
		for _, at := range p.placesOf[id] {
			p.line("")
			p.line("/* %s */", statementOrigin(at.Stmt))
			p.statement(at)
		}
		p.line("")
		p.line("end: false /* the process stays, so that no other gets its number */")
	})
}

// enter jumps to a thread's first statement.
func (p *promela) enter(id template.RoleID, entry template.PC) {
	var entries []template.PC
	for _, at := range p.placesOf[id] {
		for _, s := range at.steps {
			if s.last.Kind == template.Spawn && s.child != entry && !slices.Contains(entries, s.child) {
				entries = append(entries, s.child)
			}
		}
	}
	if len(entries) == 0 {
		if entry != template.End && entry != p.placesOf[id][0].pc {
			p.line("goto %s;", p.label(entry))
		}
		return
	}
	p.line("if")
	for _, pc := range append(entries, entry) {
		p.line(":: entry == %d -> entry = 0; goto %s", pc, p.label(pc))
	}
	p.line("fi;")
}

func (p *promela) statement(at *place) {
	label := p.label(at.pc)
	if len(at.steps) == 0 && at.excuse == never {
		p.line("%s: false;", label)
		return
	}
	p.line("%s: if", label)
	for _, s := range at.steps {
		(&promelaStep{promela: p, step: s}).write()
	}
	if at.excuse != never {
		guard := "timeout"
		if at.excuse != always {
			guard += " && " + p.speller(inStep).conjunct(at.excuse)
		}
		p.line(":: %s -> goto %s /* not waiting, so no deadlock */", guard, label)
	}
	p.line("fi;")
}
