package export

import (
	"fmt"
	"maps"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

var promelaNotation = notation{no: "0", yes: "1", and: " && ", or: " || ", then: " -> "}

// promela writes a process for each thread, in which each transition is one indivisible step.
type promela struct {
	writer
	*template.Template
	names       []string
	byStatement [][]*transition
	// visible marks the locals that other threads touch. The rest belong to the process, where Spin's partial-order reduction sees them.
	visible []bool
	// hasAtomic is whether the program has an atomic section, and tracksLife whether it matters which threads are live.
	hasAtomic, tracksLife bool
	// The scratch variables that the steps turned out to need.
	picks       nameSet
	temporaries int
	loops       bool
	// chains has, for a statement that is a plain goto, how many of them follow each other from there.
	chains []int
	// dSteps counts those written so far, and merged the assignments outside one since the last break.
	dSteps, merged int
	inDStep        bool
}

// Promela translates a program with n threads.
func Promela(t *template.Template, n report.Threads) (Translation, error) {
	if n < 1 || n > MaxPromelaThreads {
		return Translation{}, fmt.Errorf("the number of threads must be from 1 to Spin's limit of %d, not %s", MaxPromelaThreads, n)
	}
	byStatement, err := transitions(t)
	if err != nil {
		return Translation{}, err
	}
	warnings := guardAtomicSections(t, byStatement)
	p := &promela{Template: t, names: identifiers(t), byStatement: byStatement, hasAtomic: hasKind(t, template.AtomicBegin), picks: nameSet{}}
	p.findVisible(slices.Concat(byStatement...))
	p.findJumps()
	sharedStars, localStars := starsOf(t, false), starsOf(t, true)
	needsInit := t.OneStarts || len(sharedStars.choices) > 0 || len(p.starred(localStars, true)) > 0
	p.process(needsInit, p.starred(localStars, false))
	if needsInit {
		p.init(sharedStars.updates, p.starred(localStars, true))
	}
	code := p.String()
	p.Reset()
	warnings = p.header(n, warnings)
	p.declarations(n, needsInit)
	p.WriteString(code)
	return Translation{p.Bytes(), warnings}, nil
}

func (p *promela) findVisible(all []*transition) {
	p.visible = slices.Repeat([]bool{hasKind(p.Template, template.Spawn)}, len(p.Vars))
	usesPassive, comeAndGo := false, p.OneStarts
	for _, tr := range all {
		for _, ref := range variables(tr.formulas()...) {
			p.visible[ref.Var] = p.visible[ref.Var] || ref.Passive
		}
		for _, u := range tr.passive.updates {
			p.visible[u.target.Var] = true
		}
		usesPassive = usesPassive || tr.asksPassive() || len(tr.passive.updates) > 0
		comeAndGo = comeAndGo || tr.to == template.End
	}
	p.tracksLife = usesPassive && comeAndGo
}

// starred selects the visible or the private targets.
func (p *promela) starred(stars effect, visible bool) []update {
	return slices.DeleteFunc(slices.Clone(stars.updates), func(u update) bool { return p.visible[u.target.Var] != visible })
}

func (p *promela) name(ref template.Ref) string {
	switch {
	case p.IsShared(ref.Var) || !p.visible[ref.Var]:
		return p.names[ref.Var]
	case ref.Passive:
		return "t[j]." + p.names[ref.Var]
	}
	return "t[me]." + p.names[ref.Var]
}

func (p *promela) declare(v int) {
	if p.Vars[v].Init.Min == 1 {
		p.line("bit %s = 1;", p.names[v])
	} else {
		p.line("bit %s;", p.names[v])
	}
}

func (p *promela) declareLocals(visible bool) {
	for v := p.NumShared; v < len(p.Vars); v++ {
		if p.visible[v] == visible {
			p.declare(v)
		}
	}
}

func (p *promela) declarations(n report.Threads, needsInit bool) {
	p.line("\n#define N %d", n)
	if needsInit {
		p.line("#define me (_pid - 1)\n")
	} else {
		p.line("#define me _pid\n")
	}
	for v := range p.NumShared {
		p.declare(v)
	}
	if p.hasRecords() {
		p.block("typedef Locals {", "};", func() {
			p.declareLocals(true)
			if p.tracksLife {
				p.line("bit ended;")
			}
		})
		p.line("Locals t[N];")
	}
	if p.hasAtomic {
		p.line("byte owner; /* 1 + the thread that is in an atomic section, or 0 */")
	}
	if p.OneStarts {
		p.line("byte started = 1;")
	}
	p.declareScratch()
}

func (p *promela) hasRecords() bool {
	return p.tracksLife || slices.Contains(p.visible[p.NumShared:], true)
}

func (p *promela) declareScratch() {
	if p.loops || len(p.picks) > 0 {
		p.line("\n/* These are 0 between steps, so they add no states. */")
	}
	if p.loops {
		p.line("byte j;")
	}
	for _, name := range slices.Sorted(maps.Keys(p.picks)) {
		p.line("bit %s;", name)
	}
	if p.temporaries > 0 {
		p.line("hidden byte next[%d];", p.temporaries)
	}
}

func (p *promela) pickAll(updates []update) {
	for _, u := range updates {
		p.line("if :: %[1]s = 0 :: %[1]s = 1 fi;", p.name(u.target))
	}
}

func (p *promela) init(sharedStars, localStars []update) {
	p.block("\ninit { atomic {", "} }", func() {
		p.pickAll(sharedStars)
		if p.OneStarts {
			p.loops = true
			p.pickAll(localStars)
			p.line("run thread(%d);", p.Entry)
			return
		}
		p.loop("N", func() {
			p.pickAll(localStars)
			p.line("run thread();")
		})
	})
}

// loop runs j from 0 to below a limit.
func (p *promela) loop(limit string, body func()) {
	p.loops = true
	p.line("do")
	p.block(":: j < "+limit+" ->", ":: else -> break", func() {
		body()
		p.line("j++")
	})
	p.line("od;")
	p.line("j = 0;")
}

func (p *promela) label(pc template.PC) string {
	switch {
	case pc == template.End:
		return "end"
	case p.isIdle(pc):
		return fmt.Sprintf("L%d", pc)
	}
	return fmt.Sprintf("end%d", pc)
}

// isIdle reports whether a statement only passes control on, and never has to wait.
func (p *promela) isIdle(pc template.PC) bool {
	return pc != template.End && !slices.ContainsFunc(p.byStatement[pc], func(tr *transition) bool {
		return p.hasAtomic || tr.active.guard != always || !p.onlyMoves(tr)
	})
}

func (p *promela) onlyMoves(tr *transition) bool {
	ends := tr.to == template.End && (p.hasAtomic || len(p.Locals()) > 0)
	return len(tr.Assignments) == 0 && !tr.asksPassive() && tr.asserted == always && !ends &&
		tr.Kind != template.Spawn && tr.Kind != template.AtomicBegin && (tr.Kind != template.AtomicEnd || !p.hasAtomic)
}

func (p *promela) process(needsInit bool, privateStars []update) {
	heading := "proctype thread() {"
	if p.OneStarts {
		heading = "proctype thread(int entry) {"
	} else if !needsInit {
		heading = "active [N] " + heading
	}
	p.block("\n"+heading, "}", func() {
		p.declareLocals(false)
		if len(privateStars) > 0 {
			p.block("atomic {", "};", func() { p.pickAll(privateStars) })
		}
		p.enter()
		for pc, choices := range p.byStatement {
			p.line("")
			p.line("/* %s */", origin(&p.Stmts[pc]))
			p.statement(template.PC(pc), choices)
		}
		p.line("")
		p.line("end: false /* the process stays, so that no other gets its number */")
	})
}

// enter jumps to a thread's first statement.
func (p *promela) enter() {
	var entries []template.PC
	for _, s := range p.Stmts {
		if s.Kind == template.Spawn && s.Child != p.Entry && !slices.Contains(entries, s.Child) {
			entries = append(entries, s.Child)
		}
	}
	if len(entries) == 0 {
		if p.Entry != 0 {
			p.line("goto %s;", p.label(p.Entry))
		}
		return
	}
	p.line("if")
	for _, pc := range append(entries, p.Entry) {
		p.line(":: entry == %d -> entry = 0; goto %s", pc, p.label(pc))
	}
	p.line("fi;")
}

func (p *promela) statement(pc template.PC, choices []*transition) {
	if p.chains[pc] > 0 {
		p.line("%s: goto %s;", p.label(pc), p.label(choices[0].to))
		return
	}
	p.line("%s: if", p.label(pc))
	for _, tr := range choices {
		(&promelaStep{promela: p, transition: tr}).write()
	}
	p.line("fi;")
}
