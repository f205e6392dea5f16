package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/internal/base/text"
)

// threadLibrary is what the passes learn of how a program uses it. What a program does not use costs it no step.
type threadLibrary struct {
	serials      bool // it asks who is the serial thread of a barrier
	mainMayEnd   bool // by pthread_exit, so that the last thread ends the process
	inspected    []attributeName
	callBackSite map[*alias.Thread]*ctree.Expr
	ending       endings
}

// endings is what lowering knows of the end of the thread at hand.
type endings struct {
	thread, process bool // it is within the destructors of keys; within the handlers of atexit
	cleanups        []cleanup
}

// foreignLocks can make threads wait for each other. Taken to do nothing, they would hide a deadlock and invent a race.
var foreignLocks = text.WordSet("flockfile ftrylockfile flock lockf semop semtimedop")

// clocked maps the timed waits that name a clock to those that do not.
var clocked = map[string]string{
	"pthread_mutex_clocklock": "pthread_mutex_timedlock", "pthread_cond_clockwait": "pthread_cond_timedwait", "sem_clockwait": "sem_timedwait",
	"pthread_rwlock_clockrdlock": "pthread_rwlock_timedrdlock", "pthread_rwlock_clockwrlock": "pthread_rwlock_timedwrlock",
}

func (l *lowerer) threadLibraryCall(c call, name string) (value, bool) {
	if timed := clocked[name]; timed != "" && len(c.args) > 2 {
		clock := len(c.args) - 2
		name, c.args = timed, slices.Delete(slices.Clone(c.args), clock, clock+1)
	}
	if foreignLocks[name] && (l.options.Checks.Deadlock || l.options.Checks.Races) {
		l.refuseAt(c.site.Pos, "races and deadlocks cannot be checked with %s, which is not supported", name)
	}
	return firstOf(c, name, l.threadCall, l.exitCall, l.cleanupCall, l.keyCall, l.attributeCall, l.schedulingCall,
		l.mutexCall, l.readWriteCall, l.conditionCall, l.barrierCall, l.semaphoreCall, l.c11Call)
}

// callBack calls a function that the program handed to the library earlier, which the source has no call of.
func (l *lowerer) callBack(function value, args ...value) {
	if l.callBackSite == nil {
		l.callBackSite = map[*alias.Thread]*ctree.Expr{}
	}
	if l.callBackSite[l.thread] == nil {
		l.callBackSite[l.thread] = &ctree.Expr{Kind: ctree.Call, Type: ctype.VoidType, Pos: l.call.frame.function.End}
	}
	l.dispatch(function, func(callee *ctree.Symbol) { l.invoke(call{site: l.callBackSite[l.thread], callee: callee, args: args}) })
}

// loopWhile lowers a loop of the library's own.
func (l *lowerer) loopWhile(test func() *term.Term, body func()) {
	head, more, done := l.newLabel(), l.newLabel(), l.newLabel()
	l.arrive(head)
	l.fork(test(), more, done)
	l.startAt(more)
	body()
	l.jump(head)
	l.startAt(done)
}
