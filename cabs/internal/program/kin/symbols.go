package kin

import (
	"fmt"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
)

// A symbol is the value that something had when a thread last came to a node. All that is known is said in symbols.

// origin says whose a symbol is.
type origin struct {
	role   *cast.Role
	serial int // symbols are numbered as they are made
	// nest is the outermost loop around its node, or nil. Once a thread has left that, the symbol keeps its value.
	nest *loop
	// thawed is the parent's symbol of which this is a frozen copy, or nil.
	thawed *term.Term
}

func (a *Analysis) newSymbol(like *term.Term, from origin) *term.Term {
	from.serial = len(a.origins)
	symbol := like.Renamed(fmt.Sprintf("%s@%d", like.Name(), from.serial))
	a.origins[symbol] = from
	return symbol
}

func unnamed(sort term.Sort) *term.Term { return term.Var("", sort, false) }

// second returns the renaming that sets a second thread's symbols apart from a first one's. They share those of single threads.
// If its birth is given, the second thread is the one that its parent is about to start.
func (a *Analysis) second(b *birth) func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		switch from, isSymbol := a.origins[t]; {
		case !isSymbol || from.role.Single:
			return nil
		case b != nil && from.role == b.role && from.thawed != nil:
			return from.thawed
		}
		return t.Renamed(t.Name() + "'")
	})
}
