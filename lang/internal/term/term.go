// Package term builds the template's expressions, which are total, from the source's, which can fail and choose.
//
// A [Builder] folds constants and knows the bounds of numbers. An [Outcome] is an expression with the ways in which
// it fails. Outcomes compose exactly, because each star is a choice of its own: what an operator can give depends only
// on what each operand can give.
package term

import (
	"slices"

	"bboom/internal/core/template"
)

// Expr is an expression of the template. Nodes are shared, so as a tree it may be far larger than in memory.
type Expr = template.Expr

// The Boolean constants.
var (
	True  = template.Apply(template.True)
	False = template.Apply(template.False)
)

// Star returns a new choice.
func Star() *Expr { return template.Apply(template.Star) }

// Truth returns True or False.
func Truth(holds bool) *Expr {
	if holds {
		return True
	}
	return False
}

// MaxWork bounds Builder.Work. Past it, what could take long gives up, and results mean nothing.
const MaxWork = 8_000_000

// Builder makes the expressions of one template.
type Builder struct {
	// Verbatim keeps the Boolean operators as they are given, with constants unfolded.
	Verbatim bool
	// Work counts the operators and operands that were built.
	Work int

	template *template.Template
	bounds   map[*Expr]Bounds
	traits   map[*Expr]trait
	ways     map[*Expr]ways
}

// NewBuilder returns a builder for a template, which may still gain variables.
func NewBuilder(t *template.Template) *Builder {
	return &Builder{template: t, bounds: map[*Expr]Bounds{}, traits: map[*Expr]trait{}, ways: map[*Expr]ways{}}
}

// Apply builds an expression as it is given.
func (b *Builder) Apply(op template.Op, args ...*Expr) *Expr {
	b.Work += 1 + len(args)
	return template.Apply(op, args...)
}

// Read returns the value of a variable.
func (b *Builder) Read(ref template.Ref) *Expr {
	b.Work++
	return &Expr{Op: template.Read, Ref: ref}
}

func isTruth(e *Expr) bool { return e.Op == template.True || e.Op == template.False }

// Not negates.
func (b *Builder) Not(e *Expr) *Expr {
	switch {
	case b.Verbatim:
	case isTruth(e):
		return Truth(e.Op == template.False)
	case e.Op == template.Not:
		return e.Args[0]
	}
	return b.Apply(template.Not, e)
}

// And is true of no operands. Like Or and Xor, it may keep their slice.
func (b *Builder) And(args ...*Expr) *Expr { return b.junction(template.And, args) }

// Or is false of no operands.
func (b *Builder) Or(args ...*Expr) *Expr { return b.junction(template.Or, args) }

func (b *Builder) junction(op template.Op, args []*Expr) *Expr {
	if b.Verbatim {
		return b.Apply(op, args...)
	}
	b.Work += len(args)
	decisive := Truth(op == template.Or)
	if slices.ContainsFunc(args, func(e *Expr) bool { return e.Op == decisive.Op }) {
		return decisive
	}
	return b.ofVariables(op, args, Truth(op == template.And))
}

// ofVariables applies an operator to the operands that are not constant, if there are any.
func (b *Builder) ofVariables(op template.Op, args []*Expr, neutral *Expr) *Expr {
	if slices.ContainsFunc(args, isTruth) {
		args = slices.DeleteFunc(slices.Clone(args), isTruth)
	}
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	}
	return b.Apply(op, args...)
}

// Xor is true of an odd number of true operands.
func (b *Builder) Xor(args ...*Expr) *Expr {
	if b.Verbatim {
		return b.Apply(template.Xor, args...)
	}
	odd := false
	for _, arg := range args {
		odd = odd != (arg.Op == template.True)
	}
	rest := b.ofVariables(template.Xor, args, False)
	if odd {
		return b.Not(rest)
	}
	return rest
}

// Ite is "cond ? then : otherwise", of Booleans or of numbers.
func (b *Builder) Ite(cond, then, otherwise *Expr) *Expr {
	switch {
	case b.Verbatim:
	case cond.Op == template.True || then == otherwise:
		return then
	case cond.Op == template.False:
		return otherwise
	case then.Op == template.True && otherwise.Op == template.False:
		return cond
	case then.Op == template.False && otherwise.Op == template.True:
		return b.Not(cond)
	}
	return b.Apply(template.Ite, cond, then, otherwise)
}
