// Package cfront lowers a C program to a thread template.
//
// Lowering and the points-to analysis need each other: a call through a pointer
// is inlined for each target, and a read is a step of its own only if it may be
// shared. So the program is lowered again and again, with what the passes before
// have learnt, until a pass learns nothing. Only that last graph is kept.
package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// MaxFileSize is the most bytes that a C file or header may have.
const MaxFileSize = cpp.MaxFileSize

// Inlining can make a small file exponentially large, and pointers slow to settle.
const (
	maxNodes  = 200_000
	maxPasses = 200
	maxCases  = 100_000 // of all accesses in a pass, besides the first of each
)

// DataModel gives the widths of long and of pointers.
type DataModel uint8

// The data models.
const (
	LP64 DataModel = iota
	ILP32
)

// Checks are what counts as a failure, besides assertions.
type Checks struct{ Races, Deadlock, Memory, Bounds, Pointers, Division, Overflow bool }

func (c Checks) has(kind ir.Violation) bool {
	return map[ir.Violation]bool{
		ir.Race: c.Races, ir.Deadlock: c.Deadlock, ir.Memory: c.Memory,
		ir.Bounds: c.Bounds, ir.Pointers: c.Pointers, ir.Division: c.Division, ir.Overflow: c.Overflow,
	}[kind]
}

// Options say how a file is read and modelled.
type Options struct {
	Defines          []string // NAME or NAME=VALUE
	IncludeDirs      []string
	Predicates       []string // C expressions
	Entry            string   // the function that all threads run, in place of main
	AtomicStatements bool
	Checks           Checks
	DataModel        DataModel
	// Arguments are main's, after the program's name. If they are nil, and not just empty, they are any.
	Arguments []string
	// Linked are the program's other files.
	Linked []File
}

// File is the name and the bytes of a C file.
type File = cparse.File

// Load lowers the bytes of a C file. Any error is a *text.Error.
func Load(path string, source []byte, options Options) (program *ir.Program, err error) {
	config := cparse.Config{Defines: options.Defines, IncludeDirs: options.IncludeDirs, Linked: options.Linked, Model: ctype.LP64}
	if options.DataModel == ILP32 {
		config.Model = ctype.ILP32
	}
	unit, err := cparse.Parse(path, source, config)
	if err != nil {
		return nil, err
	}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case fatal:
			program, err = nil, fault.error
		case refusal:
			program, err = nil, fault.error
		default:
			panic(fault)
		}
	}()
	l := newLowerer(unit, options)
	entry := l.settle()
	for _, p := range options.Predicates {
		if err := l.addPredicate(p); err != nil {
			return nil, err
		}
	}
	return l.finish(entry), nil
}

// A refusal is raised for what is not modelled. It is an error only if the last
// pass can reach it. A fatal error ends lowering at once.
type (
	refusal struct{ error *text.Error }
	fatal   struct{ error *text.Error }
)

// lowerer holds what lasts through all passes.
type lowerer struct {
	unit    *cparse.Unit
	options Options
	memory  *alias.Memory
	symbols
	heap
	features
	threadLibrary
	library
	stale          bool // this pass has learnt something, besides what memory knows
	staticWarnings []placedWarning
	places         map[cpp.Pos]ir.Place
	pass
}

// features are what some part of the program needs, and all parts must then provide.
type features struct {
	concurrent   bool // it has more than one thread
	numbered     bool // it can tell threads apart
	joins        bool // it joins threads, so they must say when they end
	collects     bool // and with what result
	detaches     bool
	checksDetach bool // it looks at the result of that
}

// uses records a feature.
func (l *lowerer) uses(feature *bool) {
	l.stale = l.stale || !*feature
	*feature = true
}

// pass holds the graph under construction.
type pass struct {
	graph
	context
	worth
	temps      []*ir.Var
	threads    map[*ctree.Symbol]*ir.Node
	inlined    map[*ctree.Symbol]bool
	punned     map[*alias.Object]bool
	spareCases int
	predicates []*term.Term
}

// context is where in the program lowering is. Constructs save and restore it.
type context struct {
	place     ir.Place
	thread    *alias.Thread
	call      *activation
	depth     int                    // of calls, which the operands around them cannot interrupt
	bracketed bool                   // within a full expression that is one step
	pure      bool                   // in a predicate or a static initialiser, which may emit no node
	updating  bool                   // between the read and the write of one operator
	contested map[*alias.Object]bool // the private locals whose order matters in this full expression
	test      *note                  // of the innermost condition that leads here
}

func newLowerer(unit *cparse.Unit, options Options) *lowerer {
	return &lowerer{
		unit: unit, options: options, memory: alias.NewMemory(unit.VoidPointer.Width), symbols: newSymbols(), heap: newHeap(), library: newLibrary(unit.Model),
		features: features{concurrent: options.Entry != ""}, places: map[cpp.Pos]ir.Place{},
	}
}

// placeOf remembers its results, since every pass asks again.
func (l *lowerer) placeOf(at cpp.Pos) ir.Place {
	p, known := l.places[at]
	if !known {
		p = ir.Place{File: at.File.Name, Line: at.Line(), Col: at.Column(), Source: at.Source()}
		l.places[at] = p
	}
	return p
}

func (l *lowerer) settle() *ir.Node {
	for range maxPasses {
		l.pass = pass{graph: newGraph(), threads: map[*ctree.Symbol]*ir.Node{}, inlined: map[*ctree.Symbol]bool{}, punned: map[*alias.Object]bool{}}
		l.stale = false
		entry := l.start()
		settled := l.memory.Settled()
		l.review(entry, settled)
		if l.memory.Settled() && settled && !l.stale {
			return entry
		}
	}
	panic(fatal{l.place.Errorf("the targets of pointers are still growing after %d passes", maxPasses)})
}

// refuse abandons the full expression at hand.
func (l *lowerer) refuse(format string, args ...any) {
	panic(refusal{l.place.Errorf(format, args...)})
}

func (l *lowerer) refuseAt(at cpp.Pos, format string, args ...any) {
	if l.inModel() {
		l.refuse(format, args...)
	}
	panic(refusal{at.Errorf(format, args...)})
}

func (l *lowerer) must(err error) {
	if err != nil {
		l.refuse("%v", err)
	}
}

// attempt runs lower, and leaves a refusal in the graph. It reports whether there was none.
func (l *lowerer) attempt(lower func()) (ok bool) {
	saved, from := l.context, l.emit(&ir.Node{Kind: ir.Branch})
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case refusal:
			l.context = saved
			mark := l.newNode(&ir.Node{Kind: ir.Branch})
			l.notes[mark].refusal = fault.error
			from.Next, l.tail = append(from.Next, mark), mark
		default:
			panic(fault)
		}
	}()
	lower()
	return true
}

// warn records a warning, which is given once for each topic if its place can be reached.
func (l *lowerer) warn(topic, message string) {
	switch {
	case !l.pure:
		l.notes[l.emit(&ir.Node{Kind: ir.Branch})].warning = &warning{topic, message}
	case l.thread != nil: // in a static initialiser, which is lowered only once
		l.staticWarnings = append(l.staticWarnings, placedWarning{warning{topic, message}, l.place})
	}
}
