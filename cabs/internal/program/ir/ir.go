// Package ir is the thread template that a C program is lowered to: one
// control-flow graph over shared and local variables, with every call inlined.
//
// No dereference is left in it. A pointer is a bit-vector that holds an address,
// structs are split into their fields, and an access through a pointer is a case
// split over its possible targets (Morris's axiom). So the paper's Loc is
// term.Vars, and its targets are the variables that a step assigns.
//
// Threads interleave node by node. Every variable starts at a constant; all
// other freedom lies in the schedule, in Branch nodes and in inputs.
package ir

import (
	"fmt"
	"slices"
	"strings"

	"bboom/cabs/internal/logic/term"
	"bboom/internal/base/text"
)

// Program is a thread template.
type Program struct {
	Entry *Node
	Nodes []*Node // all that Entry reaches; Nodes[i].ID is i

	// Replicated says that every thread starts at Entry, and no node is a Spawn.
	// Otherwise one thread does, main, which the thread bound does not count.
	Replicated bool

	Vars       []*Var       // those that nodes or predicates mention, inputs included
	Predicates []*term.Term // the user's
	Objects    []Object     // ordered by address
	Warnings   []string
	// Assumptions are what a proof takes for granted of this program in particular, each a short phrase.
	Assumptions []string
	// Unchecked says which assertions no thread can get to, or that there are none. It qualifies a safe verdict.
	Unchecked []string

	// Source is the program that this one was specialised from, or nil.
	Source *Program

	byTerm map[*term.Term]*Var
}

// Class says who sees a variable.
type Class uint8

// The classes of variables.
const (
	Shared Class = iota
	Local        // each thread has a copy; a child starts with its parent's values
	Input        // takes any value, afresh each time that a node which reads it runs
)

// Var is a bit-vector or an array of them. An Input may also be a Bool.
type Var struct {
	// Term's name is unique, and made of C's names and of . $ # :: [ ].
	Term  *term.Term
	Class Class
	Init  *term.Term // free of variables; nil for an Input
	// NamesChild says that this local has, at a Spawn, the number of the thread that is started.
	NamesChild bool

	// Label is what a trace calls the variable, with [] for each index. It is
	// empty for one that the user did not write.
	Label string
	// Extents are the dimensions of an array, which is stored row by row.
	Extents []uint64
	// Blocks is nil unless the variable is an array over the blocks of an object. Extents are then those of one block.
	Blocks *Blocks
	// Inexact, unless it is empty, names what an Input stands in for. A failure that rests on it may be invented.
	Inexact string
	// CountsThreads marks a ghost that grows before each Spawn and that only the child takes back. All that matters is whether it is 0.
	CountsThreads bool
	// MarksEnded says that this is the array on which joins wait. A thread writes only the cell
	// at its own number, as it ends, and no two threads have one number. Until then the cell is 0.
	MarksEnded bool
}

// Kind says what a node does.
type Kind uint8

// The kinds of nodes.
const (
	// Step waits until Cond holds, and in the same instant does all of Assigns.
	// Cond and the values read the state before the step, and the same inputs.
	Step Kind = iota
	// Branch goes to any one of Next. With none, the thread is stuck for good.
	Branch
	// Assert fails if Cond can be false. Cond may read inputs.
	Assert
	// Spawn starts a thread at Child, unless the thread bound is reached.
	Spawn
	// End ends the thread. It never lies within an atomic section.
	End
	// AtomicBegin stops all other threads until AtomicEnd. Sections never nest,
	// and a node lies within one on all paths or on none.
	AtomicBegin
	// AtomicEnd lets the other threads run again.
	AtomicEnd
)

// Node is one indivisible action of a thread.
type Node struct {
	ID        int
	Kind      Kind
	Cond      *term.Term // of a Step, where it may be True, or of an Assert
	Assigns   []Assign   // of a Step; each to a different variable
	Next      []*Node    // exactly one, but any number for Branch and none for End
	Child     *Node      // of a Spawn
	Message   string     // of an Assert: what its failure means
	Purpose   Purpose    // of an Assert
	Violation Violation  // of an Assert, unless it Guards
	Event     *Event     // of a Step
	Accesses  []Access   // of a Step
	// Allocates, unless it is nil, is the local that this Step gives the address of a new block. Specialising does not keep it true.
	Allocates *term.Term
	// Limit, unless it is nil, says that this Step's Cond is no wait of the program's, but leaves out runs that are not modelled.
	Limit *Limit
	// Pauses marks the ghost Step by which a thread stops for good before an access, so that another may race with it.
	Pauses bool
	Bet    Bet
	// Alone marks a Step that can run only when no other thread has anything left to do but End.
	Alone bool

	Place  Place // the C statement that the node is part of
	Source *Node // the node of Program.Source that this one stands for
}

// Purpose says why a program has an Assert.
type Purpose uint8

// The purposes.
const (
	Written Purpose = iota // by the user
	Checks                 // that behaviour is defined, as the user asked
	Guards                 // what is modelled: its failure is a refusal, and no verdict
)

// Assign gives a variable a value. An array is assigned whole, by term.Store.
type Assign struct {
	Var   *term.Term
	Value *term.Term
}

// Place is a statement of the C source.
type Place struct {
	File      string
	Line, Col int
	Function  string
	Source    string // the line
}

// Text returns the source line, trimmed.
func (p Place) Text() string { return strings.TrimSpace(p.Source) }

func (p Place) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Col) }

// Errorf returns an error at the place.
func (p Place) Errorf(format string, args ...any) *text.Error {
	return &text.Error{File: p.File, Pos: text.Pos{Line: p.Line, Column: p.Col}, Message: fmt.Sprintf(format, args...), Source: p.Source}
}

// Terms returns the terms that n reads.
func (n *Node) Terms() []*term.Term {
	var terms []*term.Term
	if n.Cond != nil {
		terms = append(terms, n.Cond)
	}
	for _, a := range n.Assigns {
		terms = append(terms, a.Value)
	}
	for _, a := range n.Accesses {
		terms = append(terms, a.Terms()...)
	}
	return terms
}

// Successors returns Next, and then Child if there is one.
func (n *Node) Successors() []*Node {
	if n.Child == nil {
		return n.Next
	}
	return []*Node{n.Next[0], n.Child}
}

// Threaded reports whether the thread bound matters to the program.
func (p *Program) Threaded() bool {
	return p.Replicated || slices.ContainsFunc(p.Nodes, func(n *Node) bool { return n.Kind == Spawn })
}

// Var describes a variable term; it returns nil for one that is not the program's.
func (p *Program) Var(variable *term.Term) *Var { return p.byTerm[variable] }

// Inputs returns the inputs that n reads.
func (p *Program) Inputs(n *Node) []*term.Term {
	var inputs []*term.Term
	for _, v := range term.Vars(n.Terms()...) {
		if p.Var(v).Class == Input {
			inputs = append(inputs, v)
		}
	}
	return inputs
}

// Index fills Nodes from Entry, in depth-first order so that a node tends to be
// followed by its successor, and Vars with those of declared that are mentioned.
func (p *Program) Index(declared []*Var) {
	p.Nodes, p.Vars, p.byTerm = nil, nil, map[*term.Term]*Var{}
	terms := append([]*term.Term(nil), p.Predicates...)
	seen := map[*Node]bool{}
	for stack := []*Node{p.Entry}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[n] {
			continue
		}
		seen[n], n.ID = true, len(p.Nodes)
		p.Nodes = append(p.Nodes, n)
		terms = append(terms, n.Terms()...)
		if n.Event != nil && p.Source == nil {
			terms = append(terms, n.Event.Terms()...)
		}
		for _, a := range n.Assigns {
			terms = append(terms, a.Var)
		}
		next := n.Successors()
		for i := len(next) - 1; i >= 0; i-- {
			stack = append(stack, next[i])
		}
	}
	mentioned := map[*term.Term]bool{}
	for _, v := range term.Vars(terms...) {
		mentioned[v] = true
	}
	for _, v := range declared {
		if mentioned[v.Term] {
			p.Vars = append(p.Vars, v)
			p.byTerm[v.Term] = v
		}
	}
}

// Waive turns an Assert into a Step that does nothing, so that a thread goes on where it would fail.
func (n *Node) Waive() { *n = Node{Kind: Step, Cond: term.True, Next: n.Next, Place: n.Place} }
