package cfront

import (
	"maps"
	"slices"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// A pthread_t is a number. Main is 1, so that 0 names no thread.
const mainThread = 1

// The state of the thread library.
func (l *lowerer) lastID() *term.Term    { return l.identity("$threads", alias.Static) }
func (l *lowerer) ownID() *term.Term     { return l.identity("$self", alias.Automatic) }
func (l *lowerer) childID() *term.Term   { return l.identity("$child", alias.Automatic) }
func (l *lowerer) finished() *alias.Cell { return l.hidden("$done", alias.Static, term.ArrayOf(1)) }
func (l *lowerer) results() *alias.Cell {
	return l.hidden("$result", alias.Static, term.ArrayOf(l.pointerWidth()))
}

func (l *lowerer) identity(name string, storage alias.Storage) *term.Term {
	v := l.hidden(name, storage, term.Bits(term.IndexWidth)).Var
	v.Init = indexOf(mainThread)
	return v.Term
}

// uses records that the program needs a feature, which code lowered earlier must then provide.
func (l *lowerer) uses(feature *bool) {
	l.stale = l.stale || !*feature
	*feature = true
}

// start lowers the whole program, and returns its entry.
func (l *lowerer) start() *ir.Node {
	name := l.options.Entry
	if name == "" {
		name = "main"
	}
	body := l.functions[name]
	if body == nil {
		hint := text.Suggest(name, slices.Sorted(maps.Keys(l.functions)))
		if hint == "" && l.options.Entry == "" {
			hint = "; name the threads' function with --entry"
		}
		panic(fatal{l.unit.ErrorAt(ir.Place{File: l.unit.Path, Line: 1, Col: 1}, "the file defines no function "+name+hint)})
	}
	root := l.frameFor(nil, body)
	l.thread, l.call = l.threadAt(slot{frame: root}, l.options.Entry == ""), &activation{frame: root}
	l.moveTo(body.Declarator)
	entry := l.emit(&ir.Node{Kind: ir.Branch})
	l.attempt(func() {
		l.startExternals()
		var args []value
		if l.options.Entry != "" {
			l.takeID(l.ownID())
		} else if params := body.Declarator.Type().(*cc.FunctionType).Parameters(); len(params) > 0 && params[0].Name() != "" {
			args = []value{l.arbitrary(l.unit.Int, "")}
			l.assume(term.Slt(l.integer(0).bits, args[0].bits))
		}
		l.inline(root, args)
		l.moveTo(body.CompoundStatement.Token2)
	})
	l.emit(&ir.Node{Kind: ir.End})
	return entry
}

func (l *lowerer) threadAt(start slot, main bool) *alias.Thread {
	if l.starts[start] == nil {
		l.starts[start] = &alias.Thread{Main: main}
	}
	return l.starts[start]
}

// startExternals gives any value to the variables that another file defines.
func (l *lowerer) startExternals() {
	if len(l.externals) == 0 {
		return
	}
	for _, v := range l.externals {
		l.warn(v.name, v.name+" is declared but not defined; it is taken to start with any value")
		for _, c := range v.object.Cells {
			if !c.Var.Term.Signed() && c.Width == l.pointerWidth() {
				l.must(l.memory.Record(c, alias.Foreign))
			}
		}
	}
	started := l.hidden("$started", alias.Static, term.Bits(1)).Var.Term
	l.atomically(func() {
		l.ifElse(term.NonZero(started), nothing, func() { l.setWhole(l.anyValue, l.externals...) })
		l.assign(started, term.Const(1, 1))
	})
}

// takeID sets a variable to an unused thread number, if the program can tell threads apart.
func (l *lowerer) takeID(variable *term.Term) {
	if l.numbered {
		next := term.Add(l.lastID(), indexOf(1))
		l.step(term.True, ir.Assign{Var: l.lastID(), Value: next}, ir.Assign{Var: variable, Value: next})
	}
}

// newThread lowers the code of a thread apart from the graph, from an entry that is not yet placed.
func (l *lowerer) newThread(entry *ir.Node, thread *alias.Thread, f *frame, at cc.Node, run func() value) {
	saved, tail := l.context, l.tail
	l.context = context{thread: thread, call: &activation{frame: f}}
	l.moveTo(at)
	l.startAt(entry)
	var resets []ir.Assign
	if l.numbered {
		resets = append(resets, ir.Assign{Var: l.ownID(), Value: l.childID()})
	}
	for _, o := range l.memory.Objects() {
		for _, c := range o.Cells {
			if o.Storage == alias.ThreadLocal {
				resets = append(resets, ir.Assign{Var: c.Var.Term, Value: c.Var.Init})
			}
		}
	}
	if resets != nil {
		l.step(term.True, resets...)
	}
	l.attempt(func() { l.endThread(run()) })
	l.halt()
	l.context, l.tail = saved, tail
}

func (l *lowerer) endThread(result value) {
	var assigns []ir.Assign
	set := func(c *alias.Cell, bits *term.Term) {
		assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: term.Store(c.Var.Term, l.ownID(), bits)})
	}
	if l.collects {
		if !isScalar(result.typ) {
			result = l.arbitrary(l.unit.ULong, "")
		}
		l.must(l.memory.Record(l.results(), result.targets))
		set(l.results(), l.convert(result, l.unit.PVoid).bits)
	}
	if l.joins {
		set(l.finished(), term.Const(1, 1))
		l.step(term.True, assigns...)
	}
	l.emit(&ir.Node{Kind: ir.End})
	l.cut()
}

// async lowers a statement that runs in a new thread, with a copy of the locals.
func (l *lowerer) async(s *cc.LabeledStatement) {
	l.attempt(func() {
		l.needMain(s)
		entry, parent := l.newLabel(), l.call
		l.newThread(entry, l.threadAt(slot{frame: parent.frame, node: s}, false), parent.frame, s, func() value {
			result := l.void()
			l.call = &activation{frame: parent.frame, result: &result, exit: l.newLabel(),
				scope: parent.scope, labels: map[string]*target{}}
			l.statement(s.Statement)
			l.leave()
			return result
		})
		l.takeID(l.childID())
		l.emit(&ir.Node{Kind: ir.Spawn, Child: entry})
	})
}

func (l *lowerer) needMain(site cc.Node) {
	if l.options.Entry != "" {
		l.refuseAt(site, "with --entry, threads cannot start others")
	}
}

func (l *lowerer) threadCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_create":
		l.indivisible(func() { l.create(c) })
	case "pthread_join":
		l.indivisible(func() { l.join(c) })
	case "pthread_exit":
		l.indivisible(func() { l.unbracketed(func() { l.endThread(l.argument(c, 0)) }) })
	case "pthread_self":
		l.uses(&l.numbered)
		return l.convert(value{typ: l.unit.UInt, bits: l.ownID()}, l.unit.ULong), true
	case "pthread_equal":
		l.uses(&l.numbered)
		return l.binary("==", l.argument(c, 0), l.argument(c, 1)), true
	case "pthread_once":
		l.indivisible(func() { l.once(c) })
	default:
		return value{}, false
	}
	return l.integer(0), true
}

func (l *lowerer) create(c call) {
	l.needMain(c.site)
	arg := l.convert(l.argument(c, 3), l.unit.PVoid)
	l.must(l.memory.Publish(arg.targets))
	if handle := c.args[0]; l.truth(handle) != term.False {
		l.uses(&l.numbered)
		l.takeID(l.childID())
		p := l.dereference(handle)
		l.store(p, l.convert(value{typ: l.unit.UInt, bits: l.childID()}, p.typ))
	} else {
		l.takeID(l.childID())
	}
	l.dispatch(c.args[2], func(callee *cc.Declarator) {
		body := l.functions[callee.Name()]
		if body == nil {
			l.refuseAt(c.site, "the thread's function %s has no body", callee.Name())
		}
		passed := l.hidden(callee.Name()+"::$arg", alias.Automatic, arg.bits.Sort())
		l.must(l.memory.Record(passed, arg.targets))
		l.assign(passed.Var.Term, arg.bits)
		l.emit(&ir.Node{Kind: ir.Spawn, Child: l.threadOf(body, passed)})
	})
}

// threadOf returns the entry of the threads that run a function. They all share its code.
func (l *lowerer) threadOf(body *cc.FunctionDefinition, passed *alias.Cell) *ir.Node {
	if l.threads[body] == nil {
		if body.Declarator.Name() == "main" {
			l.refuse("main cannot be a thread's function")
		}
		l.threads[body] = l.newLabel()
		root := l.frameFor(nil, body)
		l.newThread(l.threads[body], l.threadAt(slot{frame: root}, false), root, body.Declarator, func() value {
			result := l.inline(root, []value{{typ: l.unit.PVoid, bits: passed.Var.Term, targets: passed.Holds()}})
			l.moveTo(body.CompoundStatement.Token2)
			return result
		})
	}
	return l.threads[body]
}

// join waits for the thread to say that it has ended, which one past the bound never does.
func (l *lowerer) join(c call) {
	l.uses(&l.numbered)
	l.uses(&l.joins)
	id := l.convert(l.argument(c, 0), l.unit.UInt).bits
	l.assume(term.NonZero(term.Select(l.finished().Var.Term, id)))
	out := l.argument(c, 1)
	if wanted := l.truth(out); wanted != term.False {
		l.uses(&l.collects)
		l.ifElse(wanted, func() {
			result := value{typ: l.unit.PVoid, bits: term.Select(l.results().Var.Term, id), targets: l.results().Holds()}
			if c.name() != "thrd_join" {
				out = l.convert(out, l.unit.PVoid.Pointer())
			}
			p := l.dereference(out)
			l.store(p, l.hold(l.convert(result, p.typ)))
		}, nothing)
	}
}

func (l *lowerer) once(c call) {
	const running, done = 1, 2
	state := l.lockOf(c, 0)
	var old *term.Term
	l.transition(state, func(s *term.Term) (when, next *term.Term) {
		old = s
		return term.Ne(s, lockState(running)), term.Ite(term.NonZero(s), s, lockState(running))
	})
	l.ifElse(term.NonZero(old), nothing, func() {
		l.dispatch(l.argument(c, 1), func(callee *cc.Declarator) { l.invoke(call{site: c.site, callee: callee}) })
		l.store(state, l.integer(done))
	})
}
