package kin

import (
	"cmp"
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
	// allocator, unless it is nil, says that this is the address of a block which a thread of that role has just made.
	allocator *cast.Role
}

func (a *Analysis) newSymbol(like *term.Term, from origin) *term.Term {
	from.serial = len(a.origins)
	symbol := like.Renamed(fmt.Sprintf("%s@%d", like.Name(), from.serial))
	a.origins[symbol] = from
	return symbol
}

func unnamed(sort term.Sort) *term.Term { return term.Var("", sort, false) }

// primed returns a symbol's twin in another thread.
func (a *Analysis) primed(symbol *term.Term) *term.Term {
	if a.twins[symbol] == nil {
		a.twins[symbol] = a.newSymbol(symbol, a.origins[symbol])
	}
	return a.twins[symbol]
}

// stranger returns the renaming that sets a second thread's symbols apart from a first one's. They share those of single threads.
func (a *Analysis) stranger() func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		if from, isSymbol := a.origins[t]; isSymbol && !from.role.Single {
			return a.primed(t)
		}
		return nil
	})
}

// sibling returns the renaming for the thread that a parent is about to start, whose frozen symbols are still the parent's.
func (a *Analysis) sibling(b *birth) func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		if from := a.origins[t]; from.role == b.role {
			return cmp.Or(from.thawed, a.primed(t))
		}
		return nil
	})
}
