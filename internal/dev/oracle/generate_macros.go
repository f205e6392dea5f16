package oracle

import "slices"

// signature says how a macro may be called. Its parameters are a variable or an array, a value, a constant and a label.
type signature struct {
	*macro
	target, argument *variable
	// needs has what the caller's setting must offer: the process, a loop to break, and stars.
	needs setting
	// broadcasts is whether the target must be a local of every thread.
	broadcasts bool
}

func (g *generator) declareMacros() {
	if !g.uses.macros {
		return
	}
	for range 1 + g.IntN(2) {
		where := g.inside(pick(g, &process{}, pick(g, g.processes...)))
		model := pick(g, where.variables...)
		s := signature{
			target:     &variable{name: "a", dataType: model.dataType, length: pick(g, 0, model.length)},
			argument:   &variable{name: "b", dataType: pick(g, boolean, anyInteger, model.dataType)},
			broadcasts: slices.Contains(g.locals, model) && g.oneIn(2),
		}
		where.inMacro, where.inLoop = true, g.uses.loops && g.oneIn(3)
		where.variables, where.counters = append(where.variables, s.target, s.target), append(where.counters, "k")
		if s.broadcasts {
			where.others = append(where.others, s.target)
		}
		s.needs = setting{process: where.process, inLoop: where.inLoop, stars: where.stars && g.oneIn(2)}
		if s.needs.stars {
			where.choosers = []*variable{s.argument, s.argument}
		} else {
			where.arguments = []*variable{s.argument, s.argument}
		}
		s.macro = &macro{g.fresh("m"), []string{"a", "b", "k", "l"}, g.block(where, 1)}
		if g.oneIn(2) {
			labelled("l", pick(g, stmtsOutside(s.body, atomicStmt)...))
		}
		g.macros, g.signatures = append(g.macros, s.macro), append(g.signatures, s)
	}
}

// targetsFor lists the variables that can be a macro's first argument, and none if it cannot be called here.
func (g *generator) targetsFor(s signature, where setting) []*variable {
	if s.needs.inLoop && !where.inLoop || s.needs.process != where.process && slices.Contains(g.processes, s.needs.process) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(where.variables), func(v *variable) bool {
		return v.dataType != s.target.dataType || s.target.length > 0 && v.length != s.target.length ||
			s.broadcasts && !slices.Contains(g.locals, v)
	})
}

func (g *generator) callable(where setting) []signature {
	return slices.DeleteFunc(slices.Clone(g.signatures), func(s signature) bool { return len(g.targetsFor(s, where)) == 0 })
}

func (g *generator) call(where setting) *stmt {
	callee := pick(g, g.callable(where)...)
	where.stars = callee.needs.stars
	argument := g.typed(callee.argument.dataType, where, 1)
	where.stars = false // the target may end up in a count
	v := pick(g, g.targetsFor(callee, where)...)
	target := name(v.name)
	if callee.target.length == 0 {
		target = g.element(v, where, 0)
	}
	constant := g.spell(g.between(0, 2))
	if len(where.counters) > 0 && g.oneIn(2) {
		constant = name(pick(g, where.counters...))
	}
	return call(callee.macro, target, argument, constant, name(pick(g, "here", "there", "end", "aside")))
}
