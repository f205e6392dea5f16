package cfront

import (
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// idle are the functions that change nothing that is modelled, and return 0.
var idle = text.WordSet(`sleep usleep sched_yield pthread_yield thrd_yield srand srandom _mm_pause _mm_mfence
	__builtin_ia32_pause __builtin_ia32_mfence __builtin_ia32_lfence __builtin_ia32_sfence __builtin_prefetch
	__builtin_va_start __builtin_va_end __builtin_va_copy
	__CPROVER_parameter_predicates __CPROVER_return_predicates __CPROVER_fence`)

// unmodelled gives, for each feature that a function without a body cannot stand in for, its functions.
var unmodelled = map[string]map[string]bool{
	"allocating this way":      text.WordSet("mmap sbrk malloc_usable_size"),
	"a jump between functions": text.WordSet("setjmp _setjmp sigsetjmp __sigsetjmp longjmp _longjmp siglongjmp getcontext setcontext swapcontext"),
	"a second process":         text.WordSet("fork vfork clone daemon"),
	"cancelling a thread":      text.WordSet("pthread_cancel pthread_kill"),
}

// Taking a function with one of these prefixes to do nothing would silently check another program.
var modelledFamilies = strings.Fields("__CPROVER_ __VERIFIER_ __builtin_ __atomic_ __sync_ pthread_ thrd_ mtx_ cnd_ tss_ sem_ getopt omp_ GOMP_")

// The values of errno that the models give, and that pthreads returns.
const (
	errNotOwner     = 1
	errNoEntry      = 2
	errAgain        = 11
	errBusy         = 16
	errExists       = 17
	errInvalid      = 22
	errRange        = 34
	errDeadlock     = 35
	errOverflow     = 75
	errNotSupported = 95
	errTimedOut     = 110
)

func (l *lowerer) libraryCall(c call) value {
	name := c.name()
	for feature, functions := range unmodelled {
		if functions[name] {
			l.refuseAt(c.site.Pos, "%s is not supported (%s)", feature, name)
		}
	}
	l.noteWaiting(name)
	if idle[name] {
		return integer(0)
	}
	if v, ok := firstOf(c, name, l.verifierCall, l.standardCall, l.heapCall, l.mathCall, l.threadLibraryCall, l.atomicCall, l.cLibraryCall); ok {
		return v
	}
	for _, prefix := range modelledFamilies {
		for _, spelling := range []string{name, c.callee.Name} {
			if strings.HasPrefix(spelling, prefix) {
				l.refuseAt(c.site.Pos, "%s is not supported", spelling)
			}
		}
	}
	return l.unknownCall(c)
}

// family lowers a call if it has a model for the function of a name.
type family func(c call, name string) (value, bool)

func firstOf(c call, name string, families ...family) (value, bool) {
	for _, model := range families {
		if v, ok := model(c, name); ok {
			return v, true
		}
	}
	return value{}, false
}

func (l *lowerer) argument(c call, i int) value {
	if i >= len(c.args) {
		l.refuseAt(c.site.Pos, "%s needs more arguments", c.name())
	}
	return c.args[i]
}

// argumentAs takes an argument as the type that the real function has for it, whatever the file declares.
func (l *lowerer) argumentAs(c call, i int, t *ctype.Type) value {
	return l.convert(l.argument(c, i), t)
}

// pointee returns the place of a type that an argument points to.
func (l *lowerer) pointee(c call, i int, t *ctype.Type) lvalue {
	return dereference(l.argumentAs(c, i, l.unit.PointerTo(t)))
}

func (l *lowerer) standardCall(c call, name string) (value, bool) {
	const randMax = 1<<31 - 1
	switch name {
	case "abort", "_exit", "_Exit", "quick_exit", "__builtin_trap":
		// Whatever the other threads do after this, they could have done just before it.
		l.indivisible(l.halt)
		return integer(0), true
	case "rand", "random":
		t, in := l.tempFor(name, intWidth, true), l.input(term.Bits(intWidth), true, name+"()")
		l.step(term.Ule(in, term.Const(intWidth, randMax)), ir.Assign{Var: t, Value: in})
		return value{typ: ctype.Int, bits: t}, true
	case "abs", "labs", "llabs":
		v := l.argumentAs(c, 0, map[string]*ctype.Type{"abs": ctype.Int, "labs": l.unit.Long, "llabs": l.unit.LongLong}[name])
		v.bits = term.Ite(term.Slt(v.bits, constant(v.typ, 0).bits), l.unary("-", v).bits, v.bits)
		return v, true
	case "__builtin_constant_p":
		return l.arbitrary(ctype.Bool, name+"()"), true
	case "__errno_location":
		if l.errno == nil {
			l.errno = l.newVariable("errno", ctype.Int, alias.ThreadLocal, nil)
		}
		return l.addressOf(l.errno.lvalue(), l.unit.PointerTo(ctype.Int)), true
	}
	return value{}, false
}

// disturbErrno is for a call that may set it to anything, as C lets most of its library do.
func (l *lowerer) disturbErrno() {
	if l.errno != nil {
		l.store(l.errno.lvalue(), l.arbitrary(ctype.Int, ""))
	}
}
