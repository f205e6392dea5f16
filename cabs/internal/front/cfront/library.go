package cfront

import (
	"cmp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// overriding are the functions whose meaning is fixed, whatever body the file gives them.
var overriding = []string{"reach_error", "__VERIFIER_error", "__VERIFIER_atomic_begin", "__VERIFIER_atomic_end",
	"__CPROVER_atomic_begin", "__CPROVER_atomic_end"}

// ignored are the functions that change nothing that is modelled, and return 0.
var ignored = strings.Fields(`sleep usleep sched_yield pthread_yield srand srandom _mm_pause _mm_mfence ia32_pause prefetch
	__CPROVER_parameter_predicates __CPROVER_return_predicates __CPROVER_fence
	pthread_detach pthread_mutex_destroy pthread_spin_destroy pthread_rwlock_destroy sem_destroy
	pthread_cond_init pthread_cond_destroy pthread_cond_signal pthread_cond_broadcast
	pthread_attr_init pthread_attr_destroy pthread_attr_setdetachstate pthread_attr_setscope pthread_attr_setstacksize
	pthread_mutexattr_init pthread_mutexattr_destroy pthread_condattr_init pthread_condattr_destroy
	pthread_rwlockattr_init pthread_rwlockattr_destroy`)

// unmodelled gives, for each feature that a function without a body cannot stand in for, its functions.
var unmodelled = map[string][]string{
	"the heap":                   strings.Fields("malloc calloc realloc free alloca aligned_alloc posix_memalign strdup strndup mmap"),
	"a jump between functions":   strings.Fields("setjmp _setjmp sigsetjmp __sigsetjmp longjmp _longjmp siglongjmp"),
	"a variable argument list":   strings.Fields("va_start va_arg"),
	"a second process":           strings.Fields("fork vfork clone"),
	"cancelling a thread":        strings.Fields("pthread_cancel pthread_kill"),
	"a barrier":                  strings.Fields("pthread_barrier_init pthread_barrier_wait"),
	"thread-specific data":       strings.Fields("pthread_key_create pthread_getspecific pthread_setspecific"),
	"a choice made by the types": strings.Fields("choose_expr"),
}

const randMax = 1<<31 - 1

func (l *lowerer) libraryCall(c call) value {
	c, name := l.asPOSIX(c, strings.TrimPrefix(c.name(), "__builtin_"))
	for feature, functions := range unmodelled {
		if slices.Contains(functions, name) {
			l.refuseAt(c.site, "%s is not supported (%s)", feature, name)
		}
	}
	if slices.Contains(ignored, name) {
		return l.integer(0)
	}
	for _, family := range []func(call, string) (value, bool){l.verifierCall, l.standardCall, l.threadCall, l.lockCall, l.atomicCall} {
		if v, ok := family(c, name); ok {
			return v
		}
	}
	// Taking one of these to do nothing would silently check another program.
	for _, prefix := range []string{"__CPROVER_", "__VERIFIER_", "__atomic_", "__sync_", "pthread_", "thrd_", "mtx_", "cnd_", "tss_"} {
		if strings.HasPrefix(name, prefix) {
			l.refuseAt(c.site, "%s is not supported", name)
		}
	}
	return l.unknownCall(c)
}

// c11Names maps <threads.h> to pthreads, where both return 0 for success and cannot fail.
var c11Names = map[string]string{
	"thrd_create": "pthread_create", "thrd_join": "pthread_join", "thrd_exit": "pthread_exit",
	"thrd_current": "pthread_self", "thrd_equal": "pthread_equal", "thrd_detach": "pthread_detach", "thrd_yield": "sched_yield",
	"mtx_init": "pthread_mutex_init", "mtx_lock": "pthread_mutex_lock", "mtx_unlock": "pthread_mutex_unlock",
	"mtx_destroy": "pthread_mutex_destroy", "cnd_init": "pthread_cond_init", "cnd_wait": "pthread_cond_wait",
	"cnd_signal": "pthread_cond_signal", "cnd_broadcast": "pthread_cond_broadcast", "cnd_destroy": "pthread_cond_destroy",
}

func (l *lowerer) asPOSIX(c call, name string) (call, string) {
	switch {
	case name == "thrd_create" && len(c.args) > 1:
		c.args = slices.Insert(slices.Clone(c.args), 1, l.integer(0))
	case name == "mtx_init" && l.truth(l.argument(c, 1)) != term.False:
		l.refuseAt(c.site, "only mtx_plain mutexes are supported")
	}
	return c, cmp.Or(c11Names[name], name)
}

func (l *lowerer) argument(c call, i int) value {
	if i >= len(c.args) {
		l.refuseAt(c.site, "%s needs more arguments", c.name())
	}
	return c.args[i]
}

func (l *lowerer) verifierCall(c call, name string) (value, bool) {
	switch name {
	case "reach_error", "__VERIFIER_error":
		l.fail("call of " + name)
	case "__VERIFIER_assert", "assert":
		l.assert(l.truth(l.argument(c, 0)), "assertion")
	case "__VERIFIER_assume", "__CPROVER_assume", "assume_abort_if_not":
		l.indivisible(func() { l.assume(l.truth(l.argument(c, 0))) })
	case "__VERIFIER_atomic_begin", "__CPROVER_atomic_begin":
		l.section(ir.AtomicBegin)
	case "__VERIFIER_atomic_end", "__CPROVER_atomic_end":
		l.section(ir.AtomicEnd)
	default:
		suffix, ok := strings.CutPrefix(name, "__VERIFIER_nondet_")
		if !ok {
			return value{}, false
		}
		return l.arbitrary(l.nondetType(c, suffix), name+"()"), true
	}
	return l.integer(0), true
}

// nondetType is the declared result, or else the type that the name ends in.
func (l *lowerer) nondetType(c call, suffix string) cc.Type {
	u, declared := l.unit, resultOf(c.callee)
	named := map[string]cc.Type{
		"char": u.Char, "uchar": u.UChar, "short": u.Short, "ushort": u.UShort, "uint": u.UInt, "unsigned": u.UInt,
		"long": u.Long, "ulong": u.ULong, "longlong": u.LongLong, "ulonglong": u.ULongLong, "size_t": u.SizeT,
		"pointer": u.PVoid, "float": u.Float, "double": u.Double, "bool": l.boolType(),
	}[suffix]
	if named != nil && (declared.Kind() == cc.Int && l.unit.Scope.Nodes[c.name()] == nil || named.Kind() == cc.Bool) {
		return named
	}
	return declared
}

func (l *lowerer) boolType() cc.Type {
	return l.unit.Scope.Nodes["__sapa_bool"][0].(*cc.Declarator).Type()
}

func (l *lowerer) standardCall(c call, name string) (value, bool) {
	switch name {
	case "abort", "exit", "_exit", "_Exit", "quick_exit", "trap":
		// Whatever the other threads do after this, they could have done just before it.
		l.indivisible(l.halt)
		return l.integer(0), true
	case "unreachable":
		l.fail("call of __builtin_unreachable")
		return l.void(), true
	case "rand", "random":
		t, in := l.tempFor(name, intWidth, true), l.input(term.Bits(intWidth), true, name+"()")
		l.step(term.Ule(in, term.Const(intWidth, randMax)), ir.Assign{Var: t, Value: in})
		return l.convert(value{typ: l.unit.Int, bits: t}, resultOf(c.callee)), true
	case "abs", "labs", "llabs":
		t := map[string]cc.Type{"abs": l.unit.Int, "labs": l.unit.Long, "llabs": l.unit.LongLong}[name]
		v := l.convert(l.argument(c, 0), t)
		negated := l.binary("-", l.integer(0), v)
		return value{typ: t, bits: term.Ite(term.Slt(v.bits, l.constant(t, 0).bits), negated.bits, v.bits)}, true
	case "__errno_location":
		errno := l.hidden("$errno", alias.ThreadLocal, term.Bits(intWidth))
		errno.Shape, errno.Object.Size = shapeOf(l.unit.Int, nil), l.unit.Int.Size()
		return l.addressOf((&variable{object: errno.Object}).lvalue(), l.unit.Int.Pointer()), true
	}
	return value{}, false
}
