package lower

import (
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

type labelled struct {
	pc     template.PC
	line   int
	atomic *syntax.Stmt
}

// jump is a successor that waits for its label to be known.
type jump struct {
	label     syntax.Name
	successor *template.PC
	atomic    *syntax.Stmt
}

func (b *body) defineLabels(labels []syntax.Name, pc template.PC) (names []string) {
	for _, label := range labels {
		switch earlier, repeated := b.labels[label.Text]; {
		case !repeated:
			b.labels[label.Text] = labelled{pc, label.Pos.Line, b.atomic}
			names = append(names, label.Text)
		case earlier.pc != pc || b.dialect == syntax.Broadcast: // generators repeat a label on one statement
			b.errorf(label.Pos, "label %q is already used on line %d", label.Text, earlier.line)
		}
	}
	b.out.Labels = append(b.out.Labels, names...)
	return names
}

func (b *body) gotoLabels(s *syntax.Stmt) {
	n := b.emit(s, template.Goto)
	n.Next, b.loose = make([]template.PC, len(s.Gotos)), nil
	b.procedure.size.operators += len(s.Gotos)
	for i, label := range s.Gotos {
		b.jumpTo(label, &n.Next[i], b.atomic)
	}
}

func (b *body) jumpTo(label syntax.Name, successor *template.PC, from *syntax.Stmt) {
	b.jumps = append(b.jumps, jump{label, successor, from})
}

func (b *body) resolveJumps() {
	for _, j := range b.jumps {
		target, ok := b.labels[j.label.Text]
		switch {
		case !ok:
			b.errorf(j.label.Pos, "there is no label %q%s", j.label.Text, suggest(b.lowerer, j.label.Text, b.labels))
		case target.atomic == j.atomic:
			*j.successor = target.pc
		case target.atomic != nil:
			b.errorf(j.label.Pos, "label %q is inside the atomic block of line %d, which can only be entered from its start",
				j.label.Text, target.atomic.Pos.Line)
		default:
			b.loose = []*template.PC{j.successor}
			b.leaveAtomic(j.atomic)
			b.connect(target.pc)
		}
	}
}
