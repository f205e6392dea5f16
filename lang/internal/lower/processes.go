package lower

import (
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

type process struct {
	*syntax.Process
	id        template.ProcessID
	copies    report.Threads
	variables []*binding
	locals    scope
	// stmts has the statements of all its roles.
	stmts span
	// self is the number of the copy that is being lowered, and selfUses counts its mentions.
	self     template.Value
	selfUses int
}

func (l *lowerer) lowerProcesses() {
	l.declareProcesses()
	for _, p := range l.processes {
		l.process = p
		p.stmts.from = template.PC(len(l.out.Stmts))
		if p.copies == 0 {
			l.dryRun(func() { l.role(p) })
		} else {
			l.lowerCopies(p)
		}
		p.stmts.to = template.PC(len(l.out.Stmts))
	}
	l.process = nil
	if len(l.out.Roles) > 0 {
		l.out.Entry = l.out.Roles[0].Entry
	} else if len(l.errors) == 0 {
		l.errorf(l.processes[0].Pos, "no process has a copy, so there is no thread to check")
	}
}

// declareProcesses declares the locals of all, since each can name those of the others.
func (l *lowerer) declareProcesses() {
	l.owners = map[string]*process{}
	lines := map[string]int{}
	var fixed report.Threads
	for i, tree := range l.file.Processes {
		p := &process{Process: tree, id: template.ProcessID(i + 1), copies: l.copiesOf(tree), variables: bindingsOf(tree.Locals)}
		if line, repeated := lines[p.Text]; repeated {
			l.errorf(p.Pos, "process %q is already defined on line %d", p.Text, line)
		}
		lines[p.Text] = p.Pos.Line
		fixed += max(p.copies, 1)
		if fixed > maxCopies {
			l.errorf(p.Pos, "the processes have more than the limit of %d copies; for any number, write %s[any]", maxCopies, p.Text)
			l.spent = true
		}
		p.locals = l.scopeOf(p.variables)
		for _, v := range p.variables {
			if outer := l.globals[v.Text]; outer != nil {
				l.errorf(v.Pos, "%q is already declared on line %d, and a process cannot hide it", v.Text, outer.Pos.Line)
			} else {
				l.owners[v.Text] = p
			}
			l.declare(v, fileLevel(), template.Variable{Process: p.id})
		}
		l.processes, l.variables = append(l.processes, p), append(l.variables, p.variables...)
	}
}

func (l *lowerer) copiesOf(p *syntax.Process) report.Threads {
	if p.Any {
		return report.Any
	}
	if p.Copies == nil {
		return 1
	}
	copies, _ := l.constant(p.Copies, fileLevel(), "the number of copies")
	if copies < 0 {
		l.errorf(p.Copies.Pos, "the number of copies cannot be negative, but is %d", copies)
	}
	return report.Threads(min(max(copies, 0), maxCopies+1))
}

// lowerCopies makes one role of a process or, if it turns out to mention self, one of each copy.
func (l *lowerer) lowerCopies(p *process) {
	l.out.Roles = append(l.out.Roles, l.role(p))
	if p.selfUses == 0 || p.copies == report.Any {
		l.out.Roles[len(l.out.Roles)-1].Copies = p.copies
		return
	}
	l.repeat(p.Pos, int64(p.copies), p.Body, func(number int) {
		if number > 0 {
			p.self = template.Value(number)
			l.out.Roles = append(l.out.Roles, l.role(p))
		}
	})
}

// role lowers one copy of a process.
func (l *lowerer) role(p *process) template.Role {
	role := template.Role{Process: p.id, Name: p.Text, Indexed: p.Any || p.Copies != nil, Copies: 1}
	own := &thread{locals: p.locals}
	for _, v := range p.variables {
		uses := p.selfUses
		l.initialise(v, usage{own: own, other: own}, func(cell template.Var, init template.Range) {
			l.build.Work++
			if p.self == 0 && !l.dry {
				l.out.Vars[cell].Init = init
			}
			if p.selfUses > uses {
				if role.Inits == nil {
					role.Inits = map[template.Var]template.Range{}
				}
				role.Inits[cell] = init
			}
		})
	}
	code := &procedure{Procedure: &syntax.Procedure{Name: syntax.Name{Pos: p.Pos, Text: "main"}, Body: p.Body}}
	l.lowerBody(code, own)
	if !l.dry && !l.exhausted(p.Pos) && len(l.errors) == 0 {
		role.Entry = l.inline(code, nil, template.End)
	}
	return role
}

// self returns the number of the copy as a constant, or nil.
func (l *lowerer) self(pos text.Pos) *binding {
	switch p := l.process; {
	case p == nil && l.file.Processes == nil:
		l.errorf(pos, "these threads are alike and have no self; for numbered ones, put the statements in process p[N] { ... }")
	case p == nil:
		l.errorf(pos, "self is the number of a copy of a process, and is known only in its statements and initial values")
	case p.Any:
		l.errorf(pos, "the copies of %s[any] are alike and have no self; give it a number of copies, as in %s[3]", p.Text, p.Text)
	default:
		if p.Copies == nil {
			l.warnf(p.Pos, "process %s has one copy, so its self is always 0", p.Text)
		}
		p.selfUses++
		return &binding{Name: syntax.Name{Text: "self"}, typ: integer, number: p.self}
	}
	return nil
}
