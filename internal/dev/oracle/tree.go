package oracle

import "slices"

// Program is the syntax tree of one file.
type Program struct {
	constants []constant
	enums     []*dataType
	// shared and locals are declared at the top level.
	shared, locals []*variable
	macros         []*macro
	// processes has one without a name if the file has statements of its own.
	processes  []*process
	properties []*property
	// propertiesFirst puts the properties before the statements.
	propertiesFirst bool
}

// value is an integer, the index of one of an enum's names, or a Boolean as 0 or 1.
type value int64

type constant struct {
	name  string
	value *expr
}

type typeKind uint8

const (
	booleanKind typeKind = iota
	integerKind
	enumKind
)

type dataType struct {
	kind     typeKind
	min, max value
	// from and to spell the bounds of an integer type.
	from, to *expr
	// name and members are an enum's.
	name    string
	members []string
}

var boolean = &dataType{kind: booleanKind, max: 1}

func (t *dataType) size() value { return t.max - t.min + 1 }

type variable struct {
	name string
	*dataType
	// length is 0 unless this is an array.
	length value
	// initial has one value for all cells, or one for each.
	initial []*expr
}

func (v *variable) cells() value { return max(v.length, 1) }

type macro struct {
	name       string
	parameters []string
	body       *block
}

type multiplicity uint8

const (
	single multiplicity = iota
	numbered
	anyNumber
)

type process struct {
	name string
	multiplicity
	// copies is set for a numbered process.
	copies *expr
	locals []*variable
	body   *block
}

// property is an invariant or, if it has a goal, a claim of progress.
type property struct{ condition, goal *expr }

type block struct{ stmts []*stmt }

// stmtKind is the word or sign that marks a statement, where there is one.
type stmtKind string

const (
	assignStmt   stmtKind = "="
	addStmt      stmtKind = "+="
	subtractStmt stmtKind = "-="
	incStmt      stmtKind = "++"
	decStmt      stmtKind = "--"
	skipStmt     stmtKind = "skip"
	breakStmt    stmtKind = "break"
	exitStmt     stmtKind = "end_thread"
	beginStmt    stmtKind = "atomic_begin"
	finishStmt   stmtKind = "atomic_end"
	gotoStmt     stmtKind = "goto"
	spawnStmt    stmtKind = "start_thread goto"
	awaitStmt    stmtKind = "await"
	assumeStmt   stmtKind = "assume"
	assertStmt   stmtKind = "assert"
	ifStmt       stmtKind = "if"
	whileStmt    stmtKind = "while"
	forStmt      stmtKind = "for"
	eitherStmt   stmtKind = "either"
	atomicStmt   stmtKind = "atomic"
	blockStmt    stmtKind = "{}"
	callStmt     stmtKind = "()"
)

type stmt struct {
	kind   stmtKind
	labels []string
	// condition is also the constraint of an assignment.
	condition *expr
	targets   []*expr
	// values are also the bounds of a for, and the arguments of a call.
	values []*expr
	// counter is the variable of a for.
	counter      string
	destinations []string
	callee       *macro
	blocks       []*block
}

// operator is the word or sign that marks an expression, where there is one. Infix operators have no names.
type operator string

const (
	numberOp  operator = "number"
	nameOp    operator = "name"
	passiveOp operator = "[name]"
	starOp    operator = "star"
	notOp     operator = "!"
	minusOp   operator = "minus"
	primeOp   operator = "'"
	ternaryOp operator = "?:"
	chooseOp  operator = "choose"
	countOp   operator = "count"
	atOp      operator = "at"
	forallOp  operator = "forall"
	existsOp  operator = "exists"
)

type expr struct {
	op     operator
	number value
	// name is also a label, or the variable of a quantifier.
	name string
	// operands has a name's index, if any, and a quantifier's bounds and body.
	operands []*expr
}

// walk visits the statements in a block, outer ones first, and goes inside those for which visit is true.
// It does not follow calls.
func (b *block) walk(visit func(*stmt) bool) {
	for _, s := range b.stmts {
		if visit(s) {
			for _, inner := range s.blocks {
				inner.walk(visit)
			}
		}
	}
}

func (b *block) has(kind stmtKind) (found bool) {
	b.walk(func(s *stmt) bool {
		found = found || s.kind == kind
		return !found
	})
	return found
}

// blocks lists every block of the program.
func (p *Program) blocks() (all []*block) {
	for _, m := range p.macros {
		all = append(all, m.body)
	}
	for _, process := range p.processes {
		all = append(all, process.body)
	}
	for _, body := range slices.Clone(all) {
		body.walk(func(s *stmt) bool {
			all = append(all, s.blocks...)
			return true
		})
	}
	return all
}

// Fixed reports whether no process has any number of copies, so that there is no thread count to choose.
func (p *Program) Fixed() bool { return p.openProcesses() == 0 }

func (p *Program) openProcesses() (open int) {
	for _, process := range p.processes {
		if process.multiplicity == anyNumber {
			open++
		}
	}
	return open
}
