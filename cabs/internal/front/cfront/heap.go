package cfront

import (
	"cmp"
	"fmt"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

const errNoMemory = 12

// site is a call of malloc or its kin, in one inlined frame. One object stands for all the blocks that it gives.
type site struct {
	*variable
	plan
	// laidOut is the plan that the object's cells follow.
	laidOut *plan
	// requested is the variable that has the size of the latest block.
	requested *term.Term
	tested    bool // the program tests the result, which may then be null
	resized   bool // realloc must know the size of each block
	punned    bool // it is accessed under another type than its own
	onStack   bool
}

// request is what a call asks of the allocator.
type request struct {
	bytes *term.Term
	// overflows is nil, or the condition that a size which the allocator itself computes is too large.
	overflows *term.Term
	contents  contents
	onStack   bool // until the function returns
	// reported is whether the call's result is an error number, which the program looks at.
	reported bool
}

func (l *lowerer) heapCall(c call, name string) (result value, ok bool) {
	size := func(i int) *term.Term { return l.argumentAs(c, i, l.unit.SizeT).bits }
	var model func()
	switch name {
	case "malloc", "valloc":
		model = func() { result = l.allocate(c, request{bytes: size(0)}) }
	case "aligned_alloc", "memalign":
		model = func() { result = l.allocate(c, request{bytes: size(1)}) }
	case "alloca":
		model = func() { result = l.allocate(c, request{bytes: size(0), onStack: true}) }
	case "calloc":
		model = func() { result = l.allocate(c, arrayRequest(size(0), size(1), zeroed)) }
	case "posix_memalign":
		model = func() { result = l.allocateAligned(c, size(1), size(2)) }
	case "realloc":
		model = func() { result = l.reallocate(c, request{bytes: size(1)}) }
	case "reallocarray":
		model = func() { result = l.reallocate(c, arrayRequest(size(1), size(2), garbage)) }
	case "free":
		model = func() { result = l.free(l.argumentAs(c, 0, l.unit.VoidPointer), name) }
	default:
		return value{}, false
	}
	l.indivisible(model)
	return result, true
}

func arrayRequest(count, size *term.Term, initially contents) request {
	if count.IsConst() {
		count, size = size, count
	}
	r := request{bytes: term.Mul(count, size), overflows: term.False, contents: initially}
	if alias.MayWrap(r.bytes) || r.bytes.IsConst() {
		w := size.Width()
		r.overflows = term.Ult(term.UDiv(term.Const(w, term.Mask(w)), size), count)
	}
	return r
}

// allocate returns the address of a new block, or null if the program is prepared for that.
func (l *lowerer) allocate(c call, r request) value {
	s := l.siteOf(c, r)
	s.noteSize(r.bytes)
	l.assign(s.requested, r.bytes)
	r.bytes = cmp.Or(s.size, r.bytes) // a block that can never fit is refused, and not assumed away
	succeed := func() { l.newBlock(s.variable, r.contents, l.measureBlock(s.object, r, s)...) }
	switch {
	case s.onStack:
		l.growFrame(s)
		succeed()
	case s.tested || r.reported:
		l.either(func() {
			l.assume(term.Not(term.Or(cmp.Or(r.overflows, term.False), isNegative(r.bytes))))
			succeed()
		}, func() {
			l.assign(s.latest, term.Const(s.latest.Width(), 0))
			if l.errno != nil && !r.reported {
				l.store(l.errno.lvalue(), integer(errNoMemory))
			}
		})
	default:
		l.relyOn("an allocation whose result is not tested succeeds")
		succeed()
	}
	return value{typ: l.unit.VoidPointer, bits: s.latest, targets: alias.To(s.object)}
}

func isNegative(t *term.Term) *term.Term { return term.Slt(t, term.Const(t.Width(), 0)) }

// either lowers two alternatives, between which nothing in the program decides.
func (l *lowerer) either(first, second func()) {
	branch, done := l.emit(&ir.Node{Kind: ir.Branch}), l.newLabel()
	first()
	l.jump(done)
	l.tail = branch
	second()
	l.arrive(done)
}

// allocateAligned is posix_memalign.
func (l *lowerer) allocateAligned(c call, alignment, bytes *term.Term) value {
	w, code := alignment.Width(), l.blank(ctype.Int)
	notPowerOfTwo := term.NonZero(term.BitAnd(alignment, term.Sub(alignment, term.Const(w, 1))))
	invalid := term.Or(notPowerOfTwo, term.Ult(alignment, term.Const(w, uint64(l.unit.VoidPointer.Size()))))
	l.ifElse(invalid, func() { l.fill(&code, integer(errInvalid)) }, func() {
		block := l.allocate(c, request{bytes: bytes, reported: c.used})
		failed := term.And(term.Truth(c.used), term.Not(l.truth(block)))
		l.fill(&code, choose(failed, errNoMemory, 0))
		l.ifElse(failed, nothing, func() { l.store(l.pointee(c, 0, l.unit.VoidPointer), block) })
	})
	return code
}

// siteOf returns the site of a call. A new one starts with the cheapest plan, which review corrects.
func (l *lowerer) siteOf(c call, r request) *site {
	key := slot{frame: l.call.frame, expr: c.site, symbol: c.callee}
	s := l.sites[key]
	if s == nil {
		name := l.uniqueName(l.blockName(c), nil)
		o := &alias.Object{Name: name, Storage: alias.Heap, Owner: l.thread}
		l.memory.Add(o)
		s = &site{variable: &variable{object: o, name: name, frame: l.call.frame}, onStack: r.onStack}
		s.latest, s.requested = l.word(name+"$address"), l.word(name+"$size")
		if r.bytes.IsConst() {
			s.size = r.bytes
		}
		l.sites[key], l.siteAt[o], l.variableAt[o], l.allSites = s, s, s.variable, append(l.allSites, s)
		l.follow(s)
	}
	l.needLayout(s.variable)
	return s
}

// word returns a hidden local that is as wide as a pointer.
func (l *lowerer) word(name string) *term.Term {
	return l.hidden(name, alias.Automatic, term.Bits(l.unit.VoidPointer.Width)).Var.Term
}

// blockName names blocks after the function and the line that ask for them. One that returns void * is taken for a wrapper.
func (l *lowerer) blockName(c call) string {
	function, line := c.name(), l.place.Line
	for f := l.call.frame; f.caller != nil && isUntyped(f.function.Type.Elem); f = f.caller {
		function, line = f.function.Name, f.line
	}
	return fmt.Sprintf("%s@%d", function, line)
}

func isUntyped(t *ctype.Type) bool { return t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Void }

// heap is what lowering knows of the objects that come and go.
type heap struct {
	sites      map[slot]*site
	siteAt     map[*alias.Object]*site
	allSites   []*site // oldest first
	variableAt map[*alias.Object]*variable
	// threadEntries has the node at which each thread starts, in the latest pass.
	threadEntries map[*alias.Thread]*ir.Node
	// filling is the object that realloc is copying to, which is not the program's use of its result.
	filling *alias.Object
}

func newHeap() heap {
	return heap{
		sites: map[slot]*site{}, siteAt: map[*alias.Object]*site{},
		variableAt: map[*alias.Object]*variable{}, threadEntries: map[*alias.Thread]*ir.Node{},
	}
}
