package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// A ctype is a C type. Types that are equal in Go are the same in C.
type ctype interface {
	// declare wraps a declarator, which may be empty, in the type.
	declare(declarator string) string
}

// An integer is any integer type, enums included.
type integer struct {
	name string
	// bits is a width that a bit-field of the type may have.
	bits int
}

type array struct {
	element ctype
	length  int // zero leaves it to the initialiser
}

type pointer struct{ target ctype }

// A record is a struct.
type record struct {
	tag string // empty for an anonymous member
	// members leaves out unnamed bit-fields, which hold no value.
	members []member
}

type member struct {
	name     string // empty for an anonymous struct
	typ      ctype
	bitField bool
	packed   bool
}

var (
	boolType = integer{"_Bool", 1}
	charType = integer{"char", 8}
)

func standardIntegers(model DataModel) []integer {
	long := 64
	if model == ILP32 {
		long = 32
	}
	return []integer{
		boolType, charType, {"signed char", 8}, {"unsigned char", 8}, {"short", 16}, {"unsigned short", 16},
		{"int", 32}, {"unsigned", 32}, {"long", long}, {"unsigned long", long}, {"long long", 64}, {"unsigned long long", 64},
	}
}

func (g *sequential) anyInteger() integer { return choose(g.writer, g.integers) }

func (t integer) declare(declarator string) string {
	return strings.TrimSpace(t.name + " " + declarator)
}

func (t *record) declare(declarator string) string {
	return strings.TrimSpace("struct " + t.tag + " " + declarator)
}

func (t array) declare(declarator string) string {
	if t.length == 0 {
		return t.element.declare(declarator + "[]")
	}
	return t.element.declare(fmt.Sprintf("%s[%d]", declarator, t.length))
}

func (t pointer) declare(declarator string) string {
	if is[array](t.target) {
		return t.target.declare("(*" + declarator + ")")
	}
	return t.target.declare("*" + declarator)
}

func is[T ctype](t ctype) bool {
	_, ok := t.(T)
	return ok
}

func isText(t ctype) bool {
	a, ok := t.(array)
	return ok && is[integer](a.element) && strings.HasSuffix(a.element.declare(""), "char")
}

func holdsPointer(t ctype) bool {
	switch t := t.(type) {
	case array:
		return holdsPointer(t.element)
	case *record:
		return slices.ContainsFunc(t.members, func(m member) bool { return holdsPointer(m.typ) })
	}
	return is[pointer](t)
}

// shortArray is the greatest length of an array whose elements are all used.
const shortArray = 6

// usedIndices has the elements of an array that most accesses keep to, so that writes and reads meet.
func (t array) usedIndices() []int {
	if t.length > shortArray {
		return []int{0, t.length / 2, t.length - 1}
	}
	return []int{0, 1, 2, 3, 4, 5}[:t.length]
}

// selector is what follows a struct to name the member.
func (m member) selector() string {
	if m.name == "" {
		return ""
	}
	return "." + m.name
}

// integersIn lists the integers that an object holds or points to.
func integersIn(object string, t ctype) []string {
	var all []string
	switch t := t.(type) {
	case integer:
		return []string{object}
	case pointer:
		return integersIn("(*"+object+")", t.target)[:1]
	case array:
		for _, i := range t.usedIndices() {
			all = append(all, integersIn(fmt.Sprintf("%s[%d]", object, i), t.element)...)
		}
	case *record:
		for _, m := range t.members {
			all = append(all, integersIn(object+m.selector(), m.typ)...)
		}
	}
	return all
}
