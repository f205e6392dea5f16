package export

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// broadcast writes the statements in order, with a goto wherever control does not fall through.
type broadcast struct {
	writer
	*vocabulary
	// listings has the statements of each role.
	listings []*listing
	// observed is whether something asks where threads are, or how many are live. Then a jump must not be a step of its own.
	observed bool
	// spawns is whether a start_thread was written.
	spawns bool
	labelling
}

// site is a statement as a thread comes to it. One that runs both inside and outside an atomic section is written twice.
type site struct {
	pc     template.PC
	inside bool
}

// ended is where a thread stops, and nowhere is where control goes on after a goto.
var ended, nowhere = site{pc: template.End}, site{pc: template.End, inside: true}

// listing is the code of one role.
type listing struct {
	// sites starts with the entry.
	sites []site
	// labels has those of each site and, under ended, of a last end_thread.
	labels map[site][]string
}

// Broadcast translates a program to the broadcast dialect. It holds for every number of threads, and for all checks.
func Broadcast(t *template.Template) []byte {
	b := &broadcast{vocabulary: newVocabulary(t)}
	for _, role := range t.Cast() {
		b.listings = append(b.listings, &listing{b.sitesFrom(role.Entry), map[site][]string{}})
	}
	eachExpr(t, func(e *template.Expr) { b.observed = b.observed || e.Op == template.At || e.Op == template.Count })
	b.placeLabels()
	b.line("// %s, translated by bboom.", remark(t.File))
	b.declarations()
	if t.Roles == nil {
		b.line("")
		b.body(b.listings[0])
	}
	for id, name := range b.processes {
		b.block("\nprocess "+name+" {", "}", func() {
			b.declareOwn(template.RoleID(id))
			b.body(b.listings[id])
		})
	}
	b.properties()
	return b.Bytes()
}

// eachExpr visits every part of every expression.
func eachExpr(t *template.Template, visit func(*template.Expr)) {
	for _, s := range t.Stmts {
		s.Exprs(func(e *template.Expr) { e.Walk(visit) })
	}
	for _, i := range t.Invariants {
		i.Holds.Walk(visit)
		for _, fault := range i.Faults {
			fault.When.Walk(visit)
		}
	}
	for _, p := range t.Progress {
		p.From.Walk(visit)
		p.To.Walk(visit)
	}
}

// after returns the sites to which the statement at one leads. That of a branch on a constant has only one.
func (b *broadcast) after(from site) (next []site) {
	s := &b.Stmts[from.pc]
	for _, pc := range s.Next {
		inside := s.Kind == template.AtomicBegin || from.inside && s.Kind != template.AtomicEnd
		next = append(next, site{pc, inside && pc != template.End})
	}
	if s.Kind == template.Branch && s.Cond.Op == template.True && s.Faults == nil {
		return next[:1]
	}
	return next
}

// runs lists the statements that are written at a site: those that start the branches of an either, or else its own.
func (b *broadcast) runs(at site) (all []site) {
	for _, pc := range b.Branches(at.pc) {
		all = append(all, site{pc, at.inside})
	}
	return all
}

func (b *broadcast) sitesFrom(entry template.PC) []site {
	seen := map[site]bool{}
	for queue := []site{{pc: entry}}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == ended || seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		for _, run := range b.runs(queue[0]) {
			queue = append(queue, b.after(run)...)
			if s := &b.Stmts[run.pc]; s.Kind == template.Spawn {
				queue, b.spawns = append(queue, site{pc: s.Child}), true
			}
		}
	}
	rank := func(s site) int {
		if s == (site{pc: entry}) {
			return -1
		}
		return 2*int(s.pc) + int(template.Truth(s.inside))
	}
	return slices.SortedFunc(maps.Keys(seen), func(x, y site) int { return cmp.Compare(rank(x), rank(y)) })
}

func (b *broadcast) body(l *listing) {
	unstarted := b.OneStarts && !b.spawns
	if unstarted {
		b.label(l, ended)
	}
	if len(l.sites) > 0 && b.Roles == nil {
		b.label(l, l.sites[0]) // or an assignment would read as one more declaration
	}
	// Jumps make labels, so every statement is translated before any is written.
	code := make([]string, len(l.sites))
	for i, at := range l.sites {
		p := position{broadcast: b, listing: l, following: ended}
		if i+1 < len(l.sites) {
			p.following = l.sites[i+1]
		} else if b.observed && b.OneStarts {
			p.following = nowhere // an end_thread may follow, which would be a step
		}
		code[i] = b.turning(at) + p.statements(at)
	}
	for i, at := range l.sites {
		b.line("%-4s%s // line %d", prefix(l.labels[at]), code[i], b.Stmts[at.pc].Pos.Line)
	}
	if l.labels[ended] != nil || b.deadEnds != nil {
		b.line("%-4send_thread;", prefix(l.labels[ended]))
	}
	for _, label := range b.deadEnds {
		b.line("%s: assume 0;", label)
	}
	if unstarted {
		b.line("    start_thread goto %s; // never reached: it says that one thread starts", b.label(l, ended))
	}
}

func (b *broadcast) properties() {
	if len(b.Invariants)+len(b.Progress) > 0 {
		b.line("")
	}
	for _, i := range b.Invariants {
		b.line("invariant %s; // line %d", b.condition(i.Holds, i.Faults, nil), i.Pos.Line)
	}
	for _, p := range b.Progress {
		from := b.total().operand(p.From)
		if p.Process != template.Everyone && b.kind != "" {
			from = fmt.Sprintf("%s == %d && %s", b.kind, p.Process, from)
		}
		b.line("progress %s leadsto %s; // line %d", from, b.total().expr(p.To, nil), p.Pos.Line)
	}
}

// position is a line of a listing.
type position struct {
	*broadcast
	*listing
	// following is the site to which control falls through.
	following site
}

func (p position) statements(at site) string {
	if p.Stmts[at.pc].Kind != template.Either {
		return p.statement(at)
	}
	var branches []string
	for _, run := range p.runs(at) {
		branches = append(branches, "{ "+p.statement(run)+" }")
	}
	return "either " + strings.Join(branches, " or ")
}

// statement returns what one takes, with the jump after it. Outside an atomic section, those become one step if they must.
func (p position) statement(at site) string {
	s, next := &p.Stmts[at.pc], p.after(at)
	parts, onward := p.work(s, at.inside, next)
	if onward != nowhere && onward != p.following {
		parts = append(parts, p.jump(onward))
	}
	oneStep := !at.inside && !next[0].inside && (p.observed || s.Faults != nil)
	jumpsWithin := s.Kind == template.Branch && len(next) > 1
	switch {
	case len(parts) == 0:
		return "skip;"
	case at.inside && s.Kind == template.AtomicEnd && p.observed && len(parts) > 1:
		return "atomic { " + parts[1] + " }" // leaving this block ends the section
	case oneStep && (len(parts) > 1 || jumpsWithin):
		return "atomic { " + strings.Join(parts, " ") + " }"
	}
	return strings.Join(parts, " ")
}

func (p position) jump(to site) string {
	if to == ended {
		return "end_thread;"
	}
	return "goto " + p.label(p.listing, to) + ";"
}

// work returns the statements for one, and the site at which control goes on after them.
func (p position) work(s *template.Stmt, inside bool, next []site) (parts []string, onward site) {
	onward = next[len(next)-1]
	switch {
	case s.Kind == template.Goto && len(next) > 1:
		return p.choice(next)
	case s.Kind == template.Branch && s.PassiveCond:
		parts = []string{fmt.Sprintf("if (*) { %s %s } else { %s }", p.assume(s.Cond), p.jump(next[0]), p.assume(template.Apply(template.Not, s.Cond)))}
	case s.Kind == template.Branch && len(next) > 1:
		cond, away := s.Cond, next[0]
		if away == p.following {
			cond, away, onward = template.Apply(template.Not, cond), onward, away
		}
		parts = []string{fmt.Sprintf("if (%s) { %s }", p.condition(cond, s.Faults, s.Passable), p.jump(away))}
	case s.Kind == template.Assign:
		parts = p.assignment(s)
	case s.Kind == template.Assume && s.PassiveCond:
		parts = []string{p.assume(s.Cond)}
	case conditionWords[s.Kind] != "":
		parts = []string{conditionWords[s.Kind] + " " + p.condition(s.Cond, s.Faults, s.Passable) + ";"}
	case s.Kind == template.Spawn:
		parts = []string{"start_thread goto " + p.label(p.listing, site{pc: s.Child}) + ";"}
	case s.Kind == template.AtomicBegin && onward.inside && !inside:
		parts = []string{"atomic_begin;"}
	case s.Kind == template.AtomicEnd && inside:
		parts = []string{"atomic_end;"}
	}
	return parts, onward
}

var conditionWords = map[template.Kind]string{template.Assume: "assume", template.Assert: "assert", template.Await: "await"}

// choice writes a goto with several targets.
func (p position) choice(targets []site) (parts []string, onward site) {
	var labels []string
	for _, to := range targets {
		if to == ended && p.observed {
			parts = append(parts, "if (*) { end_thread; }")
		} else {
			labels = append(labels, p.label(p.listing, to))
		}
	}
	last := "goto " + strings.Join(labels, ", ") + ";"
	if labels == nil {
		last = "end_thread;"
	}
	return append(parts, last), nowhere
}
