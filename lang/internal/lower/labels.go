package lower

import (
	"cmp"
	"slices"
	"strings"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// labelled is one copy of a label. They are numbered as they are met.
type labelled struct {
	number int
	pc     template.PC
	stmt   *syntax.Stmt
	line   int
	atomic *section
	copy   *bodyCopy
}

// bodyCopy is one copy of the body of a for or a macro, or a whole procedure.
type bodyCopy struct {
	outer *bodyCopy
	// The labels within it are numbered from first up to, but not including, end.
	first, end int
}

// jump is a successor that waits for its label to be known.
type jump struct {
	label     syntax.Name
	successor *template.PC
	atomic    *section
	copy      *bodyCopy
}

// labelTable has the labels of one procedure, and the jumps to them.
type labelTable struct {
	labels map[string][]*labelled
	jumps  []jump
	copy   *bodyCopy
	// defined counts the labels so far.
	defined int
	// pending has the labels that wait for their first node, and resting counts the enclosing ones that start with "end".
	pending []string
	resting int
}

// labelName replaces a macro's parameter by the label that is its argument.
func (l *lowerer) labelName(label syntax.Name, f *frame) syntax.Name {
	if _, arg := l.bound(label.Text, f); arg != nil && arg.label != "" {
		label.Text = arg.label
	}
	return label
}

// labelled lowers a statement that has labels.
func (b *body) labelled(s *syntax.Stmt) {
	first, waiting, resting := b.next(), len(b.pending), b.resting
	var names []string
	for _, written := range s.Labels {
		if label := b.labelName(written, b.use.frame); b.define(label, s) {
			names = append(names, label.Text)
			if b.file.Extended && strings.HasPrefix(label.Text, "end") {
				b.resting++
			}
		}
	}
	b.pending = append(b.pending, names...)
	b.unlabelled(s)
	if b.next() == first {
		b.pending = b.pending[:waiting]
	}
	b.resting = resting
	b.cover(names, span{b.base + first, b.base + b.next()})
}

// define reports whether the label is new.
func (b *body) define(label syntax.Name, s *syntax.Stmt) bool {
	copies := b.labels[label.Text]
	if !b.mayAdd(label, s, copies) {
		return false
	}
	target := &labelled{number: b.defined, stmt: s, line: label.Pos.Line, atomic: b.atomic, copy: b.copy}
	b.labels[label.Text], b.loose = append(copies, target), append(b.loose, &target.pc)
	b.defined++
	return true
}

// mayAdd holds a label against its earlier copies. In the CPROVER dialect, only a goto needs a label to be unique.
func (b *body) mayAdd(label syntax.Name, s *syntax.Stmt, copies []*labelled) bool {
	if b.file.Dialect == syntax.CProver {
		return copies == nil || copies[len(copies)-1].stmt != s // generators repeat a label on one statement
	}
	within := from(copies, b.copy.first)
	b.build.Work += 1 + len(within)
	for _, earlier := range within {
		if earlier.copy == b.copy {
			b.errorf(label.Pos, "label %q is already used on line %d", label.Text, earlier.line)
			return false
		}
	}
	return true
}

// from drops the labels before a number.
func from(labels []*labelled, number int) []*labelled {
	skipped, _ := slices.BinarySearchFunc(labels, number, func(l *labelled, number int) int { return cmp.Compare(l.number, number) })
	return labels[skipped:]
}

// inCopy lowers one copy of the body of a for or a macro.
func (b *body) inCopy(statements []*syntax.Stmt, f *frame) {
	outer := b.use.frame
	b.copy, b.use.frame = &bodyCopy{outer: b.copy, first: b.defined}, f
	b.block(statements)
	b.copy.end = b.defined
	b.copy, b.use.frame = b.copy.outer, outer
}

func (b *body) gotoLabels(s *syntax.Stmt) {
	n := b.emit(s, template.Goto)
	n.Next, b.loose = make([]template.PC, len(s.Gotos)), nil
	b.procedure.size.operators += len(s.Gotos)
	b.operators += len(s.Gotos)
	for i, label := range s.Gotos {
		b.jumpTo(label, &n.Next[i], b.atomic)
	}
}

func (b *body) jumpTo(label syntax.Name, successor *template.PC, from *section) {
	b.jumps = append(b.jumps, jump{b.labelName(label, b.use.frame), successor, from, b.copy})
}

func (b *body) resolveJumps() {
	b.copy.end = b.defined
	for _, j := range b.jumps {
		switch target := b.destination(j); {
		case target == nil:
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

// destination finds the label of a jump in the innermost copy around it that has one, or returns nil.
func (b *body) destination(j jump) *labelled {
	name := j.label.Text
	if copies := b.labels[name]; len(copies) > 1 && b.file.Dialect == syntax.CProver {
		b.errorf(j.label.Pos, "label %q is used on line %d and again on line %d, so a goto cannot name it", name, copies[0].line, copies[1].line)
		return nil
	}
	for around := j.copy; around != nil && !b.exhausted(j.label.Pos); around = around.outer {
		within := from(b.labels[name], around.first)
		within = within[:len(within)-len(from(within, around.end))]
		b.build.Work += 1 + len(within)
		if own := slices.IndexFunc(within, func(l *labelled) bool { return l.copy == around }); own >= 0 {
			return within[own]
		}
		if len(within) == 1 {
			return within[0]
		}
		if len(within) > 1 {
			b.errorf(j.label.Pos, "a for or a macro makes several copies of label %q, so only a goto within one of them can name it", name)
			return nil
		}
	}
	hint := suggest(b.lowerer, name, b.labels)
	if _, elsewhere := b.covered[name]; elsewhere {
		hint = " to go to: it is in another process, or in a for with no values"
	}
	b.errorf(j.label.Pos, "there is no label %q%s", name, hint)
	return nil
}
