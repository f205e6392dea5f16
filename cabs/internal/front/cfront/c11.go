package cfront

import (
	"slices"

	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// c11Names maps <threads.h> to pthreads.
var c11Names = map[string]string{
	"thrd_create": "pthread_create", "thrd_join": "pthread_join", "thrd_exit": "pthread_exit",
	"thrd_current": "pthread_self", "thrd_equal": "pthread_equal", "thrd_detach": "pthread_detach", "call_once": "pthread_once",
	"mtx_lock": "pthread_mutex_lock", "mtx_unlock": "pthread_mutex_unlock",
	"mtx_trylock": "pthread_mutex_trylock", "mtx_timedlock": "pthread_mutex_timedlock", "mtx_destroy": "pthread_mutex_destroy",
	"cnd_init": "pthread_cond_init", "cnd_wait": "pthread_cond_wait", "cnd_timedwait": "pthread_cond_timedwait",
	"cnd_signal": "pthread_cond_signal", "cnd_broadcast": "pthread_cond_broadcast", "cnd_destroy": "pthread_cond_destroy",
	"tss_create": "pthread_key_create", "tss_delete": "pthread_key_delete", "tss_get": "pthread_getspecific", "tss_set": "pthread_setspecific",
}

// The results of <threads.h>, and its flag for a recursive mutex.
const (
	thrdSuccess  = 0
	thrdBusy     = 1
	thrdError    = 2
	thrdTimedOut = 4
	mtxRecursive = 1
)

func (l *lowerer) c11Call(c call, name string) (value, bool) {
	switch {
	case name == "mtx_init":
		recursive := term.NonZero(term.BitAnd(l.argumentAs(c, 1, ctype.Int).bits, integer(mtxRecursive).bits))
		l.initMutex(l.lockOf(c, 0), mutexKind(choose(recursive, recursiveMutex, normalMutex).bits))
		return integer(thrdSuccess), true
	case c11Names[name] == "":
		return value{}, false
	case name == "thrd_create":
		l.argument(c, 2)
		c.args = slices.Insert(slices.Clone(c.args), 1, integer(0))
	}
	v, _ := l.threadLibraryCall(c, c11Names[name])
	if name == "thrd_current" || name == "thrd_equal" || name == "tss_get" {
		return v, true
	}
	code := integer(thrdError)
	for _, pair := range [][2]int64{{errTimedOut, thrdTimedOut}, {errBusy, thrdBusy}, {0, thrdSuccess}} {
		code.bits = term.Ite(term.Eq(v.bits, integer(pair[0]).bits), integer(pair[1]).bits, code.bits)
	}
	return code, true
}
