package lower

import (
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// This file lowers the statements that have blocks.

// branch emits the test of an if or a while, and returns it with the true successor loose.
func (b *body) branch(s *syntax.Stmt) *node {
	n := b.test(s, template.Branch)
	n.Next = make([]template.PC, 2)
	b.loose = []*template.PC{&n.Next[0]}
	return n
}

func (b *body) ifElse(s *syntax.Stmt) {
	n := b.branch(s)
	if label, ok := soleJump(s.Body); ok && len(s.Else) == 0 && b.file.Dialect == syntax.CProver {
		n.Jump, n.Text = true, s.Text+" then goto "+label.Text+"; fi"
		b.jumpTo(label, &n.Next[0], b.atomic)
		b.loose = nil
	} else {
		b.block(s.Body)
	}
	afterThen := b.loose
	b.loose = []*template.PC{&n.Next[1]}
	b.block(s.Else)
	b.merge(afterThen)
}

// soleJump recognises a block that is just "goto L".
func soleJump(block []*syntax.Stmt) (syntax.Name, bool) {
	if len(block) != 1 || len(block[0].Gotos) != 1 || len(block[0].Labels) > 0 {
		return syntax.Name{}, false
	}
	return block[0].Gotos[0], true
}

func (b *body) while(s *syntax.Stmt) {
	b.breakable(func() {
		head := b.next()
		n := b.branch(s)
		b.block(s.Body)
		b.connect(head)
		b.loose = []*template.PC{&n.Next[1]}
	})
}

// breakable lowers a loop, and leaves its breaks loose.
func (b *body) breakable(lower func()) {
	outer := b.loop
	b.loop = &loop{atomic: b.atomic}
	lower()
	b.merge(b.loop.breaks)
	b.loop = outer
}

func (b *body) breakOut(s *syntax.Stmt) {
	b.emit(s, template.Goto)
	if b.loop == nil {
		b.errorf(s.Pos, "this break is in no while or for; end_thread ends a thread")
		return
	}
	if b.atomic != b.loop.atomic {
		b.leaveAtomic(b.atomic)
	}
	b.loop.breaks, b.loose = append(b.loop.breaks, b.loose...), nil
}

func (b *body) either(s *syntax.Stmt) {
	b.branches(b.emit(s, template.Either), len(s.Body), func(i int) {
		first, errors := b.next(), len(b.errors)
		b.block(s.Body[i].Body)
		if b.next() == first && len(b.errors) == errors {
			b.valueErrorf(s.Body[i].Pos, `this branch has no step to choose it by; add "skip;"`)
		}
	})
}

// branches makes a node an Either, and lowers what it chooses among.
func (b *body) branches(n *node, count int, lower func(branch int)) {
	n.Kind, n.Next = template.Either, make([]template.PC, count)
	var after []*template.PC
	for i := range count {
		b.loose = []*template.PC{&n.Next[i]}
		lower(i)
		b.merge(after)
		after = b.loose
	}
}

func (b *body) atomicBlock(s *syntax.Stmt) {
	if b.atomic != nil { // the end of an inner block must not end the outer one
		b.emit(s, template.Skip)
		b.block(s.Body)
		return
	}
	b.emit(s, template.AtomicBegin).Whole = b.shown(s.Whole())
	b.atomic = &section{s, b.call}
	b.block(s.Body)
	b.leaveAtomic(b.atomic)
	b.atomic = nil
}

func (b *body) leaveAtomic(block *section) {
	b.emit(&syntax.Stmt{Pos: block.End, Text: "}"}, template.AtomicEnd).Call = block.call
}

func (b *body) startThread(s *syntax.Stmt) {
	if b.process != nil {
		b.errorf(s.Pos, "all processes exist from the start, so a process cannot start a thread")
	}
	b.out.OneStarts = true
	n := b.emit(s, template.Spawn)
	if label, ok := soleJump(s.Body); ok {
		b.jumpTo(label, &n.Child, nil)
		return
	}
	atomic := b.atomic
	b.atomic, b.loose = nil, []*template.PC{&n.Child}
	b.block(s.Body)
	b.connect(template.End)
	b.atomic, b.loose = atomic, []*template.PC{&n.Next[0]}
}
