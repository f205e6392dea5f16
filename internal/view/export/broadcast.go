package export

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

var broadcastKeywords = strings.Fields(`shared local bool true false choose goto assume assert skip if else while atomic
	start_thread end_thread atomic_begin atomic_end constrain`)

// broadcast writes the statements in order, with a goto wherever control does not fall through.
type broadcast struct {
	writer
	*template.Template
	names []string
	// labels has those of each statement and, under End, of a last end_thread.
	labels map[template.PC][]string
	taken  nameSet
	// deadEnds are labels on statements that block, and turnings lists those that can be reached before each statement.
	deadEnds []string
	turnings map[template.PC][]string
}

// Broadcast translates a program to the broadcast dialect. It holds for every number of threads.
func Broadcast(t *template.Template) []byte {
	b := &broadcast{Template: t, labels: map[template.PC][]string{}, turnings: map[template.PC][]string{}}
	b.nameVariables()
	b.keepLabels()
	b.line("// %s, translated by bboom.", remark(t.File))
	b.declare("shared", 0, t.NumShared)
	b.declare("local", t.NumShared, len(t.Vars))
	b.line("")
	if t.Entry != 0 && len(t.Stmts) > 0 {
		b.line("goto %s;", b.label(t.Entry))
	}
	// Jumps make labels, so every statement is translated before any is written.
	code := make([]string, len(t.Stmts))
	for pc := range code {
		code[pc] = b.turning(template.PC(pc)) + b.statement(template.PC(pc))
	}
	unstarted := t.OneStarts && !hasKind(t, template.Spawn)
	if unstarted {
		b.label(template.End)
	}
	for pc := range code {
		if pc == 0 {
			b.label(0) // or an assignment would read as one more declaration
		}
		b.labelled(template.PC(pc), fmt.Sprintf("%s // line %d", code[pc], t.Stmts[pc].Pos.Line))
	}
	b.labelled(template.End, "end_thread;")
	for _, label := range b.deadEnds {
		b.line("%s: assume 0;", label)
	}
	if unstarted {
		b.line("    start_thread goto %s; // never reached: it says that one thread starts", b.label(template.End))
	}
	return b.Bytes()
}

var unspellable = strings.NewReplacer("$", "_", ".", "_")

func spellable(name string) bool {
	return unspellable.Replace(name) == name && !slices.Contains(broadcastKeywords, name)
}

// reserving returns a set from which no fresh name is a keyword or one of the given names.
func reserving(names []string) nameSet {
	taken := nameSet{}
	for _, name := range slices.Concat(broadcastKeywords, names) {
		taken[name] = true
	}
	return taken
}

func (taken nameSet) respell(name string) string {
	if spellable(name) {
		return name
	}
	return taken.fresh(unspellable.Replace(name))
}

func (b *broadcast) nameVariables() {
	for _, variable := range b.Vars {
		b.names = append(b.names, variable.Name)
	}
	taken := reserving(b.names)
	for v, name := range b.names {
		b.names[v] = taken.respell(name)
	}
}

// keepLabels keeps every label usable as an error label. After inlining, one may stand on several statements or on none.
// It then goes on a dead end, to which a thread can turn off just before each of those statements.
func (b *broadcast) keepLabels() {
	b.taken = reserving(b.Labels)
	uses := map[string][]template.PC{}
	for pc, s := range b.Stmts {
		for _, label := range s.Labels {
			uses[label] = append(uses[label], template.PC(pc))
		}
	}
	for _, label := range slices.Compact(slices.Sorted(slices.Values(b.Labels))) {
		name, places := b.taken.respell(label), uses[label]
		if len(places) == 1 {
			b.labels[places[0]] = append(b.labels[places[0]], name)
			continue
		}
		b.deadEnds = append(b.deadEnds, name)
		for _, pc := range places {
			b.turnings[pc] = append(b.turnings[pc], name)
		}
	}
}

func (b *broadcast) label(pc template.PC) string {
	if len(b.labels[pc]) == 0 {
		name := fmt.Sprintf("L%d", pc)
		if pc == template.End {
			name = "done"
		}
		b.labels[pc] = []string{b.taken.fresh(name)}
	}
	return b.labels[pc][0]
}

func (b *broadcast) labelled(pc template.PC, code string) {
	prefix := ""
	for _, label := range b.labels[pc] {
		prefix += label + ": "
	}
	b.line("%-4s%s", prefix, code)
}

func (b *broadcast) declare(keyword string, from, to int) {
	for v := from; v < to; v++ {
		b.line("%s %s = %s;", keyword, b.names[v], b.expr(b.Vars[v].InitExpr()))
	}
}

func (b *broadcast) turning(pc template.PC) string {
	if len(b.turnings[pc]) == 0 {
		return ""
	}
	return fmt.Sprintf("if (*) { goto %s; } ", strings.Join(b.turnings[pc], ", "))
}

func (b *broadcast) statement(pc template.PC) string {
	s := &b.Stmts[pc]
	onward := b.jump(pc, s.Next[len(s.Next)-1])
	switch s.Kind {
	case template.Goto:
		targets := make([]string, len(s.Next))
		for i, next := range s.Next {
			targets[i] = b.label(next)
		}
		return "goto " + strings.Join(targets, ", ") + ";"
	case template.Branch:
		if s.PassiveCond {
			return fmt.Sprintf("if (*) { %s goto %s; } else { %s }%s",
				b.assume(s.Cond), b.label(s.Next[0]), b.assume(template.Apply(template.Not, s.Cond)), onward)
		}
		return fmt.Sprintf("if (%s) { goto %s; }%s", b.expr(s.Cond), b.label(s.Next[0]), onward)
	case template.Assign:
		return b.assignment(s) + onward
	case template.Assume:
		return b.assume(s.Cond) + onward
	case template.Assert:
		return "assert " + b.expr(s.Cond) + ";" + onward
	case template.Spawn:
		return "start_thread goto " + b.label(s.Child) + ";" + onward
	case template.AtomicBegin:
		return "atomic_begin;" + onward
	case template.AtomicEnd:
		return "atomic_end;" + onward
	}
	return "skip;" + onward
}

func (b *broadcast) jump(from, to template.PC) string {
	switch {
	case to == from+1 || to == template.End && int(from) == len(b.Stmts)-1:
		return ""
	case to == template.End:
		return " end_thread;"
	}
	return " goto " + b.label(to) + ";"
}

// assume uses a constraint on an idle assignment if it must: only a constraint can read passive or primed variables.
func (b *broadcast) assume(cond *template.Expr) string {
	statement := "assume "
	cond.Reads(func(ref template.Ref) {
		if ref.Passive || ref.Primed {
			statement = fmt.Sprintf("%[1]s = %[1]s constrain ", b.names[ref.Var])
		}
	})
	return statement + b.expr(cond) + ";"
}

func (b *broadcast) assignment(s *template.Stmt) string {
	var targets, values []string
	for _, a := range s.Assignments {
		targets, values = append(targets, b.name(a.Target)), append(values, b.expr(a.Value))
	}
	assignment := strings.Join(targets, ", ") + " = " + strings.Join(values, ", ")
	switch {
	case len(targets) == 0 && s.Cond == nil:
		return "skip;"
	case len(targets) == 0:
		return b.assume(s.Cond)
	case s.Cond == nil:
		return assignment + ";"
	}
	return assignment + " constrain " + b.expr(s.Cond) + ";"
}

func (b *broadcast) name(ref template.Ref) string {
	name := b.names[ref.Var]
	if ref.Passive {
		name = "[" + name + "]"
	}
	if ref.Primed {
		name = "'" + name
	}
	return name
}

func (b *broadcast) expr(e *template.Expr) string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = b.expr(arg)
		if len(arg.Args) > 1 && arg.Op != template.Choose && e.Op != template.Choose {
			args[i] = "(" + args[i] + ")"
		}
	}
	switch e.Op {
	case template.False:
		return "0"
	case template.True:
		return "1"
	case template.Star:
		return "*"
	case template.Read:
		return b.name(e.Ref)
	case template.Not:
		return "!" + args[0]
	case template.And:
		return strings.Join(args, " && ")
	case template.Or:
		return strings.Join(args, " || ")
	case template.Xor:
		return strings.Join(args, " ^ ")
	case template.Ite:
		return args[0] + " ? " + args[1] + " : " + args[2]
	}
	return "choose(" + args[0] + ", " + args[1] + ")"
}
