package export

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

var (
	labelKeywords = strings.Fields(`shared local bool true false choose goto assume assert skip if else while atomic
		start_thread end_thread atomic_begin atomic_end constrain`)
	nameKeywords = slices.Concat(labelKeywords, strings.Fields(`const enum process macro invariant progress int await either or
		for in break count at forall exists leadsto self`))
)

// reserving returns a set from which no fresh name is a keyword or one of the given names.
func reserving(names []string) nameSet {
	taken := nameSet{}
	for _, name := range slices.Concat(nameKeywords, names) {
		taken[name] = true
	}
	return taken
}

func (taken nameSet) respell(name string, keywords []string) string {
	if spellable(name) == name && !slices.Contains(keywords, name) {
		return name
	}
	return taken.fresh(spellable(name))
}

// spellable replaces what a name of the broadcast dialect cannot hold. One in braces may hold anything.
func spellable(name string) string {
	braced := strings.Contains(name, "{")
	return strings.Map(func(r rune) rune {
		if r == '$' || r == '.' || braced && (r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)) {
			return '_'
		}
		return r
	}, name)
}

// vocabulary has the names of a translation to the broadcast dialect.
type vocabulary struct {
	reader
	// variables has the name of each, or of its array. No two share one, even in different processes.
	variables []string
	// processes has the heading of each role's, such as "p[2]".
	processes []string
	// public marks the locals of a process that other threads or properties name. Every process declares those,
	// and the local kind, unless that is "", says whose they are.
	public []bool
	kind   string
	// regionLabels has, for the region of each label, those that stand for it.
	regionLabels [][]string
	// bits is whether Booleans are written as 0 and 1.
	bits bool
}

func newVocabulary(t *template.Template) *vocabulary {
	v := &vocabulary{reader: reader{Template: t, threads: anyValue.max}, public: make([]bool, len(t.Vars)), bits: true}
	var given []string
	for _, variable := range t.Vars {
		given, v.bits = append(given, wholeName(&variable)), v.bits && variable.Type == template.Bit
	}
	for _, enum := range enumsOf(t) {
		given = append(append(given, enum.Name), enum.Names...)
	}
	taken, used := reserving(given), nameSet{}
	for i, variable := range t.Vars {
		switch name := given[i]; {
		case variable.Index > 0:
			v.variables = append(v.variables, v.variables[i-1])
		case used[name]:
			v.variables = append(v.variables, taken.fresh(name))
		default:
			v.variables, used[name] = append(v.variables, taken.respell(name, nameKeywords)), true
		}
	}
	for id, name := range roleNames(t) {
		name = taken.fresh(spellable(name))
		if copies := t.Roles[id].Copies; copies == report.Any || copies > 1 {
			name += "[" + copies.String() + "]"
		}
		v.processes = append(v.processes, name)
	}
	if v.findPublic() {
		v.kind = taken.fresh("kind")
	}
	return v
}

// findPublic reports whether the threads of different processes must be told apart.
func (v *vocabulary) findPublic() (distinguished bool) {
	show := func(ref template.Ref) {
		if v.Vars[ref.Var].Process != template.Everyone {
			v.public[cellsOf(v.Template, ref.Var)[0]] = true
			distinguished = distinguished || slices.ContainsFunc(v.Roles, func(role template.Role) bool { return role.Process != v.Vars[ref.Var].Process })
		}
	}
	eachExpr(v.Template, func(e *template.Expr) {
		if e.Op == template.Read && e.Ref.Passive {
			show(e.Ref)
		}
		distinguished = distinguished || e.Op == template.At && v.Regions[e.Number].Process != template.Everyone
	})
	for _, s := range v.Stmts {
		for _, a := range s.Assignments {
			if a.Target.Passive {
				show(a.Target)
			}
		}
	}
	for _, p := range v.Progress {
		p.From.Reads(show)
		p.To.Reads(show)
		distinguished = distinguished || slices.ContainsFunc(v.Roles, func(role template.Role) bool { return !p.Process.Includes(role.Process) })
	}
	return distinguished
}

func (b *broadcast) declarations() {
	for _, enum := range enumsOf(b.Template) {
		b.line("enum %s { %s }", enum.Name, strings.Join(enum.Names, ", "))
	}
	for _, v := range declared(b.Template, true) {
		b.declare("shared", 0, v)
	}
	for _, v := range declared(b.Template, false) {
		if b.Vars[v].Process == template.Everyone {
			b.declare("local", 0, v)
		}
	}
}

func (b *broadcast) declareOwn(role template.RoleID) {
	if b.kind != "" {
		b.line("local int(1..%d) %s = %d;", b.Roles[len(b.Roles)-1].Process, b.kind, b.ProcessOf(role))
	}
	for _, v := range declared(b.Template, false) {
		if b.public[v] || b.Vars[v].Process == b.ProcessOf(role) {
			b.declare("local", role, v)
		}
	}
}

func (b *broadcast) declare(keyword string, role template.RoleID, first template.Var) {
	v, name := &b.Vars[first], b.variables[first]
	switch v.Type.Kind {
	case template.Int:
		keyword += fmt.Sprintf(" int(%d..%d)", v.Type.Min, v.Type.Max)
	case template.Enum:
		keyword += " " + v.Type.Name
	}
	var values []string
	for _, cell := range cellsOf(b.Template, first) {
		if init := b.InitOf(role, cell); init.Size() > 1 {
			values = append(values, "*")
		} else {
			values = append(values, v.Type.Show(init.Min))
		}
	}
	init := values[0]
	if slices.ContainsFunc(values, func(value string) bool { return value != init }) {
		init = "{" + strings.Join(values, ", ") + "}"
	}
	if v.Length > 0 {
		name += fmt.Sprintf("[%d]", v.Length)
	}
	b.line("%s %s = %s;", keyword, name, init)
}
