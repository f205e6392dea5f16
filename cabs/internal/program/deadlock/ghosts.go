package deadlock

import (
	"fmt"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// ghosts makes variables as they are asked for. Each starts at 0.
type ghosts struct {
	declared []*ir.Var
	byName   map[string]*term.Term
}

var (
	flag = term.Bits(1)
	one  = term.Const(term.IndexWidth, 1)
	// mostThreads keeps their count from wrapping, and any int of the program that counts some of them.
	mostThreads = term.Const(term.IndexWidth, 1<<30)
)

func newGhosts() *ghosts {
	g := &ghosts{byName: map[string]*term.Term{}}
	g.ghost("running#", ir.Shared, one.Sort())
	g.declared[0].CountsThreads = true
	return g
}

func (g *ghosts) ghost(name string, class ir.Class, sort term.Sort) *term.Term {
	if g.byName[name] == nil {
		v := &ir.Var{Term: term.Var(name, sort, false), Class: class, Init: term.Zero(sort)}
		g.declared, g.byName[name] = append(g.declared, v), v.Term
	}
	return g.byName[name]
}

// running counts the threads besides main that have neither parked nor ended.
func (g *ghosts) running() *term.Term { return g.declared[0].Term }

// endless is raised by a thread that can no longer do either, which saves a proof from counting it.
func (g *ghosts) endless() *term.Term { return g.ghost("endless#", ir.Shared, flag) }

func (g *ghosts) parkedAs(r role) *term.Term {
	return g.ghost(fmt.Sprint("parked#", r), ir.Shared, flag)
}

func (g *ghosts) abandoned(k *lock) *term.Term {
	return g.ghost("abandoned#"+k.state.Name(), ir.Shared, flag)
}

// awaited is raised by a thread that has parked because of a variable's value, which must then stay as it is.
func (g *ghosts) awaited(state *term.Term) *term.Term {
	return g.ghost("awaited#"+state.Name(), ir.Shared, flag)
}

func isClear(flag *term.Term) *term.Term { return term.Not(term.NonZero(flag)) }

func set(flag, value *term.Term) ir.Assign {
	return ir.Assign{Var: flag, Value: term.FromBool(value, 1)}
}

func raise(flag, when *term.Term) ir.Assign { return set(flag, term.Or(term.NonZero(flag), when)) }
