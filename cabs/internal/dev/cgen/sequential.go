package cgen

import (
	"slices"
	"strconv"
	"strings"
)

// DataModel gives the width of long and of pointers.
type DataModel string

// The data models of x86 Linux.
const (
	LP64  DataModel = "LP64"
	ILP32 DataModel = "ILP32"
)

// Sequential returns a program with one thread and no input, whose first line names the parts
// of C that it dwells on. It leaves two macros to its user, each used on a line of its own:
// OBSERVE(e) gets an integer result, and FINISH() stands at the end of main, which is always reached.
//
// With -fwrapv the program has no undefined or unspecified behaviour, because
//   - a statement has at most one side effect, apart from those that C sequences;
//   - every object is initialised, and every subscript, shift and divisor is brought into range;
//   - every pointer that other statements can see points to an aligned object that outlives it.
func Sequential(seed uint64, model DataModel) string {
	g := &sequential{writer: newWriter(seed), integers: standardIntegers(model)}
	g.chooseTopics()
	g.line("#include <stddef.h>")
	g.line("#include <stdint.h>")
	g.define("", g.anyInteger(), static)
	for range 2 {
		g.declare(g.anyInteger())
	}
	for _, t := range g.topics {
		if t.prepare != nil {
			t.prepare(g)
		}
	}
	g.block("int main(void)", g.main)
	return g.text.String()
}

type sequential struct {
	*writer
	scope
	topics    []topic
	integers  []integer
	records   []*record
	constants []string // enumerators
	// locals holds what must wait for the start of main.
	locals []func()
	names  int
	depth  int // of nested statements

	functions   functions
	atomicCells []place
	// cell and large are the types that most pointers point to.
	cell  integer
	large *record
}

// A topic is a part of C. A program has only a few, so that a fault in one does not hide the others.
type topic struct {
	name topicName
	// prepare declares what the statements need.
	prepare   func(*sequential)
	statement func(*sequential)
}

type topicName string

// The topics that also change what other topics write.
const (
	literals     topicName = "literals"
	bitFields    topicName = "bit-fields"
	layout       topicName = "layout"
	atomics      topicName = "atomics"
	initialisers topicName = "initialisers"
)

// allTopics has those that make types before those that could use them.
func allTopics() []topic {
	return []topic{
		{literals, nil, (*sequential).observeLiteral},
		{"enums", (*sequential).prepareEnums, (*sequential).observeEnum},
		{bitFields, (*sequential).prepareRecords, (*sequential).useBitField},
		{layout, (*sequential).prepareRecords, (*sequential).observeLayout},
		{initialisers, (*sequential).prepareInitialisers, (*sequential).initialiseInBlock},
		{"copies", (*sequential).prepareCopies, (*sequential).copyRecord},
		{"pointers", (*sequential).preparePointers, (*sequential).usePointer},
		{"pointer arithmetic", (*sequential).prepareArrays, (*sequential).walkArray},
		{"calls", (*sequential).prepareFunctions, (*sequential).call},
		{"types", (*sequential).prepareTyping, (*sequential).observeType},
		{atomics, (*sequential).prepareAtomics, (*sequential).atomicOperation},
		{"control", nil, (*sequential).control},
		{"scopes", (*sequential).prepareRecords, (*sequential).shadow},
	}
}

func (g *sequential) chooseTopics() {
	all := allTopics()
	chosen := g.Perm(len(all))[:g.between(2, 4)]
	slices.Sort(chosen)
	var names []string
	for _, i := range chosen {
		g.topics = append(g.topics, all[i])
		names = append(names, string(all[i].name))
	}
	g.line("// %s", strings.Join(names, ", "))
}

func (g *sequential) has(name topicName) bool {
	return slices.ContainsFunc(g.topics, func(t topic) bool { return t.name == name })
}

const (
	linesOfStatements = 36
	finalObservations = 24
	maxDepth          = 2
)

func (g *sequential) main() {
	for _, declare := range g.locals {
		declare()
	}
	for end := g.lines + linesOfStatements; g.lines < end; {
		g.statement()
	}
	var all []string
	for _, v := range g.variables {
		all = append(all, integersIn(v.text, v.typ)...)
	}
	g.observeSome(all, finalObservations)
	g.line("FINISH();")
	g.line("return 0;")
}

func (g *sequential) statement() {
	if g.depth >= maxDepth || g.oneIn(4) {
		g.update(g.integerPlace())
		return
	}
	g.depth++
	choose(g.writer, g.topics).statement(g)
	g.depth--
}

func (g *sequential) statements() {
	for range g.between(1, 2) {
		g.statement()
	}
}

func (g *sequential) observe(expression string) { g.line("OBSERVE(%s);", expression) }

// observeSome observes a sample of some expressions, in their order.
func (g *sequential) observeSome(expressions []string, most int) {
	sample := g.Perm(len(expressions))[:min(most, len(expressions))]
	slices.Sort(sample)
	for _, i := range sample {
		g.observe(expressions[i])
	}
}

func (g *sequential) fresh(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}
