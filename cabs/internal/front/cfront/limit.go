package cfront

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The address space limits the sizes and the numbers of blocks. A program that takes any input or any number of
// threads can pass every limit, so only one that ordinary runs may pass has to be proved. A looser one is assumed.

// room has the least limits that are only assumed, and the least that go without saying, since no machine gets there.
type room struct{ loose, boundless uint64 }

var (
	roomForBlocks = room{1 << 20, 1 << 44}
	roomForBytes  = room{1 << 27, 1 << 47}
)

// limitBlocks accounts for the step that waits for a free slot.
func (l *lowerer) limitBlocks(step *ir.Node, o *alias.Object) {
	slots := o.Block.Slots
	l.account(step, roomForBlocks, slots, fmt.Sprintf("%s has at most %s blocks", o.Name, humanize.Comma(int64(slots))))
}

// limitBytes leaves out the runs in which a block does not fit in some bytes.
func (l *lowerer) limitBytes(fits *term.Term, o *alias.Object, bytes int64) {
	switch size := humanize.IBytes(uint64(bytes)); fits {
	case term.True:
	case term.False:
		l.refuse("a block of more than %s is not supported here", size)
	default:
		l.account(l.step(fits), roomForBytes, uint64(bytes), fmt.Sprintf("%s has at most %s in a block", o.Name, size))
	}
}

func (l *lowerer) account(step *ir.Node, r room, limit uint64, text string) {
	switch {
	case limit < r.loose:
		step.Limit = &ir.Limit{Text: text}
	case limit < r.boundless:
		l.relyOn(text)
	}
}

// stopUnless leaves out the runs in which a condition is false. Unlike a guard, it lets a search go on to a failure in the others.
func (l *lowerer) stopUnless(cond *term.Term, limit ir.Limit) {
	if cond != term.True && !l.pure {
		l.step(cond).Limit = &limit
	}
}

// stopAtAssembly refuses it only if a run gets there, since headers bring in much that no run needs.
func (l *lowerer) stopAtAssembly(e *ctree.Expr) {
	if l.pure {
		panic(refusal{e.Refusal})
	}
	l.stopUnless(term.False, ir.Limit{Text: "no thread gets to assembly", Refusal: e.Refusal.Message})
	l.halt()
}
