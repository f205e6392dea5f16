package export

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// seatThreads numbers the threads by their roles. If several roles have any number of copies, each gets one thread here,
// and init shares out the rest.
func (p *promela) seatThreads() {
	open := p.openRoles()
	for id, copies := range p.EvenDivision(p.asked) {
		if len(open) > 1 && p.Cast()[id].Copies == report.Any {
			copies = 1
		}
		p.seats = append(p.seats, slices.Repeat([][]template.RoleID{{template.RoleID(id)}}, int(copies))...)
	}
	p.seats = append(p.seats, slices.Repeat([][]template.RoleID{open}, int(p.total)-len(p.seats))...)
}

// firstSeat is the number of a thread that is sure to have a role.
func (p *promela) firstSeat(role template.RoleID) int {
	return slices.IndexFunc(p.seats, func(roles []template.RoleID) bool { return roles[0] == role })
}

// promelaType returns the smallest type for some values, and its width in bits.
func promelaType(values span) (name string, bits int) {
	switch {
	case values.within(span{0, 1}):
		return "bit", 1
	case values.within(span{0, math.MaxUint8}):
		return "byte", 8
	case values.within(span{math.MinInt16, math.MaxInt16}):
		return "short", 16
	}
	return "int", 32
}

func (p *promela) constant(value template.Value, typ *template.Type) string {
	return p.speller(inStep).value(constant(value, typ), typ)
}

// plainStart returns the value that the declaration of a variable or an array gives it, and whether that is how it starts.
func (p *promela) plainStart(role template.RoleID, first template.Var) (value template.Value, plain bool) {
	value = p.InitOf(role, first).Min
	return value, !slices.ContainsFunc(cellsOf(p.Template, first), func(v template.Var) bool { return p.InitOf(role, v) != template.Only(value) })
}

func (p *promela) declare(role template.RoleID, first template.Var) {
	v := &p.Vars[first]
	declaration, _ := promelaType(spanOf(v.Type.Range))
	if v.Type.Kind == template.Bool {
		declaration = "bool"
	}
	declaration += " " + p.notation.whole[first]
	if v.Length > 0 {
		declaration += fmt.Sprintf("[%d]", v.Length)
	}
	value, _ := p.plainStart(role, first)
	declaration += " = " + p.constant(value, v.Type) + ";"
	if v.Type.Kind == template.Int {
		declaration += fmt.Sprintf(" /* %d..%d */", v.Type.Min, v.Type.Max)
	}
	p.line("%s", declaration)
}

// private lists the locals of a role that are not visible.
func (p *promela) private(role template.RoleID) []template.Var {
	return slices.DeleteFunc(declared(p.Template, false), func(v template.Var) bool { return p.visible[v] || !p.Owns(role, v) })
}

// public lists the visible locals.
func (p *promela) public() []template.Var {
	return slices.DeleteFunc(declared(p.Template, false), func(v template.Var) bool { return !p.visible[v] })
}

func (p *promela) declarePrivate(role template.RoleID) {
	var picks []setting
	for _, v := range p.private(role) {
		p.declare(role, v)
		if values := p.InitOf(role, v); values.Size() > 1 {
			picks = append(picks, setting{p.cell(v, "me"), values, p.Vars[v].Type})
		}
	}
	if len(picks) > 0 {
		p.block("atomic {", "};", func() { p.setAll(picks) })
	}
}

func (p *promela) hasRecords() bool { return p.tracksLife || len(p.marks)+len(p.public()) > 0 }

func (p *promela) declarations() {
	p.line("\n#define N %d", p.total)
	if p.needsInit {
		p.line("#define me (_pid - 1)")
	} else {
		p.line("#define me _pid")
	}
	if p.notation.floors {
		p.line("#define rounds_up(a, b) ((a) %% (b) != 0 && ((a) < 0) != ((b) < 0))")
		p.line("#define floor_div(a, b) ((b) == 0 -> 0 : (a) / (b) - rounds_up(a, b))")
		p.line("#define floor_mod(a, b) ((b) == 0 -> 0 : (a) %% (b) + rounds_up(a, b) * (b))")
	}
	for _, enum := range enumsOf(p.Template) {
		p.line("\n/* enum %s */", remark(enum.Name))
		for value, name := range p.notation.values[enum] {
			p.line("#define %s %d", name, value)
		}
	}
	p.line("")
	for _, v := range declared(p.Template, true) {
		p.declare(0, v)
	}
	if p.hasRecords() {
		p.block("typedef Locals {", "};", func() {
			for _, v := range p.public() {
				p.declare(0, v)
			}
			for _, flag := range p.flags(p.Cast()[0].Entry) {
				p.line("bool %s = %s;", flag.target, p.constant(flag.values.Min, flag.typ))
			}
		})
		p.line("Locals t[N];")
	}
	if p.hasOwner {
		p.line("byte owner; /* 1 + the thread that is in an atomic section, or 0 */")
	}
	if p.OneStarts || p.needsInit && p.checks.Has(report.CheckProgress) {
		p.line("byte started; /* how many threads are */")
	}
	p.declareScratch()
}

func (p *promela) declareScratch() {
	if p.loops || len(p.scratch) > 0 {
		p.line("\n/* These are 0 between steps, so they add no states. */")
	}
	if p.loops {
		p.line("byte j;")
	}
	for _, name := range slices.Sorted(maps.Keys(p.scratch)) {
		typ, _ := promelaType(p.scratch[name])
		p.line("%s %s;", typ, name)
	}
	if p.temporaries > 0 {
		p.line("hidden int next[%d];", p.temporaries)
	}
}

// setting gives a variable any of some values.
type setting struct {
	target string
	values template.Range
	typ    *template.Type
}

func setFlag(target string, on bool) setting {
	return setting{target, template.Only(template.Truth(on)), template.Boolean}
}

// flags has the fields of a record that follow from where its thread stands.
func (p *promela) flags(pc template.PC) (all []setting) {
	for _, region := range p.marked() {
		all = append(all, setFlag(p.marks[region], p.Regions[region].Has(pc)))
	}
	if p.tracksLife {
		all = append(all, setFlag("ended", pc == template.End))
	}
	return all
}

// changedFlags has what a thread's record must be told when it goes from one statement to another.
func (p *promela) changedFlags(thread string, from, to template.PC) (changed []setting) {
	before := p.flags(from)
	for i, after := range p.flags(to) {
		if after != before[i] {
			after.target = "t[" + thread + "]." + after.target
			changed = append(changed, after)
		}
	}
	return changed
}

// settings has what the declarations leave for init: of the shared variables or, given a role, of the record of thread j.
func (p *promela) settings(role *template.RoleID) (all []setting) {
	firsts, own := declared(p.Template, true), template.RoleID(0)
	if role != nil {
		firsts, own, all = p.public(), *role, p.changedFlags("j", p.Cast()[0].Entry, p.Cast()[*role].Entry)
	}
	for _, first := range firsts {
		given, _ := p.plainStart(0, first)
		for _, v := range cellsOf(p.Template, first) {
			if values := p.InitOf(own, v); values != template.Only(given) {
				all = append(all, setting{p.cell(v, "j"), values, p.Vars[v].Type})
			}
		}
	}
	return all
}

func (p *promela) recordsNeedSetting() bool {
	for id := range template.RoleID(len(p.Cast())) {
		if len(p.settings(&id)) > 0 {
			return true
		}
	}
	return false
}

func (p *promela) setAll(all []setting) {
	const mostListed = 8
	for _, s := range all {
		least := p.constant(s.values.Min, s.typ)
		switch size := s.values.Size(); {
		case size == 1:
			p.set(s.target, least)
		case size > mostListed:
			p.set(s.target, least)
			p.line("do :: %[1]s < %[2]s -> %[1]s++ :: break od; skip;", s.target, p.constant(s.values.Max, s.typ))
		default:
			options := ""
			for _, value := range valuesIn(s.values, s.typ) {
				options += fmt.Sprintf(" :: %s = %s", s.target, p.speller(inStep).value(value, s.typ))
			}
			p.line("if%s fi;", options)
		}
	}
}

// init starts the threads if their declarations cannot. Then it waits for an invariant to be false, which adds no states.
func (p *promela) init() {
	if !p.needsInit && len(p.invariants) == 0 {
		return
	}
	p.block("\ninit {", "}", func() {
		if p.needsInit {
			p.block("atomic {", "};", p.startThreads)
		}
		if len(p.invariants) > 0 {
			p.monitor()
		}
	})
}

func (p *promela) startThreads() {
	p.loops = true
	p.setAll(p.settings(nil))
	start := func(role template.RoleID) func() {
		return func() {
			p.setAll(p.settings(&role))
			p.line("run %s();", p.notation.roles[role])
		}
	}
	if p.OneStarts {
		p.setAll(p.settings(new(template.RoleID(0))))
		p.line("started = 1; run thread(%d);", p.Entry)
		return
	}
	for seat, roles := range p.seats {
		if seat+1 < len(p.seats) && slices.Equal(roles, p.seats[seat+1]) {
			continue
		}
		for i, role := range roles {
			exit := "else -> break"
			if i+1 < len(roles) {
				exit = "break" // the rest go to later processes
			}
			limit := fmt.Sprint(seat + 1)
			if seat+1 == len(p.seats) {
				limit = "N"
			}
			p.countUp(limit, exit, start(role))
		}
	}
	p.line("j = 0;")
	if p.checks.Has(report.CheckProgress) {
		p.line("started = N;")
	}
}

// countUp runs j from where it is to below a limit.
func (p *promela) countUp(limit, exit string, body func()) {
	p.loops = true
	p.line("do")
	p.block(":: j < "+limit+" ->", ":: "+exit, func() {
		body()
		p.line("j++")
	})
	p.line("od;")
}
