package cfront

import (
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// intrinsicCall lowers the functions that libc/src/intrinsics.h declares and explains.
func (l *lowerer) intrinsicCall(c call, name string) (value, bool) {
	name, intrinsic := strings.CutPrefix(name, "__model_")
	if !intrinsic || !l.inModel() {
		return value{}, false
	}
	return firstOf(c, name, l.unknownValue, l.memoryIntrinsic, l.clockIntrinsic, l.noteIntrinsic)
}

func (c call) literal(i int) string { return c.operands[i].AsText().Bytes() }

func (l *lowerer) unknownValue(c call, name string) (value, bool) {
	switch t := c.site.Type; {
	case strings.HasPrefix(name, "any_"):
		return l.arbitrary(t, l.modelled+"()"), true
	case strings.HasPrefix(name, "inexact_") && isInert(t):
		return constant(t, 0), true
	case strings.HasPrefix(name, "inexact_"):
		return l.inexact(t, l.modelled+"()"), true
	case name == "chosen_once":
		return l.chosenOnce("$"+c.literal(0), indexOf(0), t), true
	case name == "library_memory":
		return value{typ: t, bits: l.memory.Outside(l.arbitrary(t, "").bits), targets: alias.From(alias.Library)}, true
	}
	return value{}, false
}

// chosenOnce returns any value, but the same one for each name and key.
func (l *lowerer) chosenOnce(name string, key *term.Term, t *ctype.Type) value {
	chosen := l.hidden(name+"$chosen", alias.Static, term.ArrayOf(1)).Var.Term
	values := l.hidden(name, alias.Static, term.ArrayOf(t.Width)).Var.Term
	v := l.blankFor(l.modelled, t)
	bits := term.Ite(term.NonZero(term.Select(chosen, key)), term.Select(values, key), l.input(v.bits.Sort(), t.Signed, l.modelled+"()"))
	l.step(term.True, ir.Assign{Var: v.bits, Value: bits},
		ir.Assign{Var: values, Value: term.Store(values, key, bits)}, ir.Assign{Var: chosen, Value: term.Store(chosen, key, term.Const(1, 1))})
	return v
}

func (l *lowerer) memoryIntrinsic(c call, name string) (value, bool) {
	switch name {
	case "fill":
		to := l.stretchAt(c, 0, c.args[1].bits)
		l.cover(to, func(w word) { l.write(w.in(to), l.arbitrary(w.bare(), l.modelled+"()")) })
	case "scribble":
		l.scribble(c.args[0], c.args[1].bits)
	case "terminate":
		l.terminate(term.True, c.args[0], c.args[1].bits)
	case "read_string":
		l.readString(c.site, c.args[0], nil)
	case "read_bytes":
		l.readBytes(l.stretchAt(c, 0, c.args[1].bits))
	case "swap":
		one, other := l.stretchAt(c, 0, c.args[2].bits), l.stretchAt(c, 1, c.args[2].bits)
		l.cover(one, func(w word) {
			a, b := l.read(w.in(one), true), l.read(w.in(other), true)
			l.write(w.in(one), b)
			l.write(w.in(other), a)
		})
	case "given":
		l.noteUse(c.args[0].bits, c.args[0].targets)
		return fromCondition(l.truth(c.args[0])), true
	case "element":
		base, count, size := c.args[0], c.args[1], c.args[2].bits
		base.typ = l.unit.PointerTo(ctype.Char)
		if size.IsConst() && size.Int() > 0 {
			base.typ = l.unit.PointerTo(ctype.ArrayOf(ctype.Char, size.Int()))
		} else {
			count.bits = term.Mul(count.bits, size)
		}
		element := l.advance(base, count, "+")
		element.typ = l.unit.VoidPointer
		return element, true
	default:
		return value{}, false
	}
	return void, true
}

func (l *lowerer) noteIntrinsic(c call, name string) (value, bool) {
	switch name {
	case "error_if":
		l.setErrnoIf(l.truth(c.args[0]), c.args[1])
	case "error_any":
		l.disturbErrno()
	case "guard":
		l.guard(l.truth(c.args[0]), l.modelled+": "+c.literal(1))
	case "rely_on":
		l.relyOn(c.literal(0))
	case "options_are_any":
		words := c.args[0].targets.Targets()
		_, literal := l.literalAt(c.args[1])
		return flag(len(words) == 1 && l.isAnyVector(words[0].Object) && literal == term.True), true
	case "colons_after":
		options, _ := l.literalAt(c.args[0])
		return colonsAfter(options, c.args[1].bits), true
	case "write_files":
		l.uses(&l.writesFiles)
	case "read_from":
		if standard := l.truth(c.args[0]); l.writesFiles && standard != term.True {
			l.assume(term.Or(standard, term.NonZero(l.inexactInput(term.Bits(1), false, "reading a file that the program may have written"))))
		}
	default:
		return value{}, false
	}
	return void, true
}

func (l *lowerer) setErrnoIf(failed *term.Term, number value) {
	if l.errno != nil {
		l.writeIf(failed, l.errno.lvalue(), number)
	}
}

// waiting are the functions after which a clock cannot show just any later time.
var waiting = text.WordSet(`sleep usleep nanosleep clock_nanosleep thrd_sleep select poll pause sem_timedwait sem_clockwait cnd_timedwait
	mtx_timedlock pthread_cond_timedwait pthread_cond_clockwait pthread_mutex_timedlock pthread_mutex_clocklock
	pthread_rwlock_timedrdlock pthread_rwlock_timedwrlock pthread_timedjoin_np`)

func (l *lowerer) waited() *term.Term {
	return l.hidden("$waited", alias.Static, term.Bits(1)).Var.Term
}

func (l *lowerer) noteWaiting(name string) {
	if l.clocked && waiting[name] {
		l.assign(l.waited(), term.Const(1, 1))
	}
}

func (l *lowerer) clockIntrinsic(c call, name string) (value, bool) {
	if name != "time_bits" && name != "no_earlier" {
		return value{}, false
	}
	l.uses(&l.clocked)
	v := l.blankFor(l.modelled, c.site.Type)
	sort := v.bits.Sort()
	if name == "time_bits" {
		l.assign(v.bits, term.Ite(term.NonZero(l.waited()), l.inexactInput(sort, false, "the time after a wait"), l.input(sort, false, "")))
		return v, true
	}
	clocks, clock, reading := l.hidden("$clocks", alias.Static, term.ArrayOf(sort.Width)).Var.Term, c.args[0].bits, c.args[1].bits
	later := term.Ite(term.Ult(reading, term.Select(clocks, clock)), term.Select(clocks, clock), reading)
	l.step(term.True, ir.Assign{Var: v.bits, Value: later}, ir.Assign{Var: clocks, Value: term.Store(clocks, clock, later)})
	return v, true
}
