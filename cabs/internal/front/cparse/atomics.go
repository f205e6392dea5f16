package cparse

import (
	"strconv"
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// atomicShape is the prototype of an atomic builtin, in letters: the result, a colon, and the parameters.
//
//	v a value of the object's type   p a pointer to one   a an amount to compute with
//	i an int                         b a _Bool            z a size   q any pointer
type atomicShape struct {
	name, letters string
	// size is that in a name such as __atomic_load_4, or 0.
	size int64
}

var (
	atomicShapes = map[string]string{
		"__atomic_load_n": "v:pi", "__atomic_load": ":ppi", "__atomic_store_n": ":pvi", "__atomic_store": ":ppi",
		"__atomic_exchange_n": "v:pvi", "__atomic_exchange": ":pppi",
		"__atomic_compare_exchange_n": "b:ppvbii", "__atomic_compare_exchange": "b:pppbii",
		"__atomic_test_and_set": "b:pi", "__atomic_clear": ":pi", "__atomic_thread_fence": ":i", "__atomic_signal_fence": ":i",
		"__atomic_always_lock_free": "b:zq", "__atomic_is_lock_free": "b:zq",
		"__sync_bool_compare_and_swap": "b:pvv", "__sync_val_compare_and_swap": "v:pvv",
		"__sync_lock_test_and_set": "v:pv", "__sync_lock_release": ":p", "__sync_synchronize": ":",
	}
	sizeSuffix = text.Pattern(`^(.*)_(1|2|4|8)$`)
)

func init() {
	for _, op := range []string{"add", "sub", "and", "nand", "or", "xor"} {
		atomicShapes["__atomic_fetch_"+op], atomicShapes["__atomic_"+op+"_fetch"] = "v:pai", "v:pai"
		atomicShapes["__sync_fetch_and_"+op], atomicShapes["__sync_"+op+"_and_fetch"] = "v:pa", "v:pa"
	}
}

func atomicShapeOf(name string) (shape atomicShape, known bool) {
	if parts := sizeSuffix().FindStringSubmatch(name); parts != nil {
		name = parts[1]
		shape.size, _ = strconv.ParseInt(parts[2], 10, 64) // the pattern admits only digits
		if atomicShapes[name+"_n"] != "" {
			name += "_n"
		}
	}
	shape.name, shape.letters = name, atomicShapes[name]
	return shape, shape.letters != ""
}

// atomicType returns the prototype that a builtin has for its first argument, or nil if that does not suit it.
func (p *parser) atomicType(shape atomicShape, args []*ctree.Expr) *ctype.Type {
	types := map[rune]*ctype.Type{'i': ctype.Int, 'b': ctype.Bool, 'z': p.SizeT, 'q': p.VoidPointer}
	if len(args) > 0 && args[0].Type.Kind == ctype.Pointer {
		object := args[0].Type.Elem
		if shape.size != 0 {
			object = p.IntegerOf(8*int(shape.size), false)
		}
		if object.Kind == ctype.Void { // for a flag
			object = ctype.UChar
		}
		if object.IsComplete() && object.Kind != ctype.Array {
			types['p'], types['v'] = p.PointerTo(object), object.Unqualified()
		}
		switch object.Kind {
		case ctype.Integer:
			types['a'] = types['v']
		case ctype.Pointer:
			types['a'] = p.SizeT
		}
	}
	t, inResult := ctype.FunctionOf(ctype.VoidType), true
	for _, letter := range shape.letters {
		switch {
		case letter == ':':
			inResult = false
		case types[letter] == nil:
			return nil
		case inResult:
			t.Elem = types[letter]
		default:
			t.Params = append(t.Params, types[letter])
		}
	}
	t.Variadic = strings.HasPrefix(shape.name, "__sync_") // they may list variables to protect
	return t
}
