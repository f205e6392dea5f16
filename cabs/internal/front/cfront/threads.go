package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// A pthread_t is a number. Main is 1, so that 0 names no thread.
const mainThread = 1

// The state of the thread library.
func (l *lowerer) lastID() *term.Term  { return l.identity("$threads", alias.Static) }
func (l *lowerer) ownID() *term.Term   { return l.identity("$self", alias.Automatic) }
func (l *lowerer) childID() *term.Term { return l.identity(childName, alias.Automatic) }
func (l *lowerer) finished() *term.Term {
	v := l.hidden("$done", alias.Static, term.ArrayOf(1)).Var
	v.MarksEnded = true
	return v.Term
}
func (l *lowerer) detached() *term.Term {
	return l.hidden("$detached", alias.Static, term.ArrayOf(1)).Var.Term
}
func (l *lowerer) results() *alias.Cell {
	return l.hidden("$result", alias.Static, term.ArrayOf(l.unit.VoidPointer.Width))
}

const childName = "$child"

func (l *lowerer) identity(name string, storage alias.Storage) *term.Term {
	v := l.hidden(name, storage, term.Bits(term.IndexWidth)).Var
	v.Init, v.NamesChild = indexOf(mainThread), name == childName
	return v.Term
}

// start lowers the whole program, and returns its entry.
func (l *lowerer) start() *ir.Node {
	function := l.entryFunction()
	root := l.frameFor(nil, function)
	l.ending = endings{}
	l.thread, l.call = l.threadAt(slot{frame: root}, l.options.Entry == ""), &activation{frame: root}
	l.moveTo(function.Pos)
	entry := l.emit(&ir.Node{Kind: ir.Branch})
	l.attempt(func() {
		l.needUsable(function)
		l.enterThread()
		l.startExternals()
		var args []value
		if l.options.Entry != "" {
			l.takeID(l.ownID())
		} else {
			args = l.mainArguments(function)
		}
		result := l.inline(root, args)
		l.moveTo(function.End)
		if l.options.Entry != "" {
			l.endThread(result)
		} else {
			l.runHandlers()
		}
	})
	l.emit(&ir.Node{Kind: ir.End})
	return entry
}

func (l *lowerer) entryFunction() *ctree.Symbol {
	name := l.options.Entry
	if name == "" {
		name = "main"
	}
	if f := l.unit.Linked[name]; f != nil && f.Body != nil {
		return f
	}
	var known []string
	for _, f := range l.unit.Functions {
		known = append(known, f.Name)
	}
	slices.Sort(known)
	hint := text.Suggest(name, known)
	if hint == "" && l.options.Entry == "" {
		hint = "; name the threads' function with --entry"
	}
	panic(fatal{l.unit.Start.Errorf("the file defines no function %s%s", name, hint)})
}

func (l *lowerer) threadAt(start slot, main bool) *alias.Thread {
	if l.starts[start] == nil {
		l.starts[start] = &alias.Thread{Main: main}
	}
	return l.starts[start]
}

// takeID sets a variable to an unused thread number, if the program can tell threads apart.
func (l *lowerer) takeID(variable *term.Term) {
	if l.numbered {
		next := term.Add(l.lastID(), indexOf(1))
		l.step(term.True, ir.Assign{Var: l.lastID(), Value: next}, ir.Assign{Var: variable, Value: next})
	}
}

// newThread lowers the code of a thread apart from the graph, from an entry that is not yet placed.
func (l *lowerer) newThread(entry *ir.Node, thread *alias.Thread, f *frame, at cpp.Pos, run func() value) {
	saved, tail, ending := l.context, l.tail, l.ending
	l.uses(&l.concurrent)
	l.ending = endings{}
	l.context = context{thread: thread, call: &activation{frame: f}}
	l.moveTo(at)
	l.startAt(entry)
	var resets []ir.Assign
	if l.numbered {
		resets = append(resets, ir.Assign{Var: l.ownID(), Value: l.childID()})
	}
	for _, o := range l.memory.Objects() {
		for _, c := range o.Cells {
			if o.Storage == alias.ThreadLocal && !o.Many() {
				resets = append(resets, ir.Assign{Var: c.Var.Term, Value: c.Var.Init})
			}
		}
	}
	if resets != nil {
		l.step(term.True, resets...)
	}
	l.attempt(func() {
		l.enterThread()
		l.endThread(run())
	})
	l.halt()
	l.context, l.tail, l.ending = saved, tail, ending
}

func (l *lowerer) spawn(entry *ir.Node) {
	l.countThreadIn()
	l.emit(&ir.Node{Kind: ir.Spawn, Child: entry})
}

// endThread is not for main's return, which ends the process.
func (l *lowerer) endThread(result value) {
	l.runDestructors()
	l.exitIfLast()
	l.leaveThread()
	var assigns []ir.Assign
	set := func(array, bits *term.Term) {
		assigns = append(assigns, ir.Assign{Var: array, Value: term.Store(array, l.ownID(), bits)})
	}
	if l.collects {
		if !result.typ.IsWord() {
			result = l.arbitrary(l.unit.ULong, "")
		}
		l.memory.Record(l.results(), result.targets)
		set(l.results().Var.Term, l.receive(result, l.unit.VoidPointer).bits)
	}
	if l.joins {
		set(l.finished(), term.Const(1, 1))
		l.step(term.True, assigns...)
	}
	l.tellDeadlockCheck(&ir.Event{Kind: ir.Ends})
	l.emit(&ir.Node{Kind: ir.End})
	l.cut()
}

func (l *lowerer) needMain(at cpp.Pos) {
	if l.options.Entry != "" {
		l.refuseAt(at, "with --entry, threads cannot start others")
	}
}

// threadOf returns the entry of the threads that run a function. They all share its code.
func (l *lowerer) threadOf(function *ctree.Symbol, passed *alias.Cell) *ir.Node {
	if l.threads[function] == nil {
		if function.Name == "main" {
			l.refuse("main cannot be a thread's function")
		}
		l.threads[function] = l.newLabel()
		root := l.frameFor(nil, function)
		l.newThread(l.threads[function], l.threadAt(slot{frame: root}, false), root, function.Pos, func() value {
			result := l.inline(root, []value{{typ: l.unit.VoidPointer, bits: passed.Var.Term, targets: passed.Holds()}})
			l.moveTo(function.End)
			return result
		})
	}
	return l.threads[function]
}
