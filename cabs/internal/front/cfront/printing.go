package cfront

import (
	"regexp"
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

const noFormat = -1

// printing gives the functions that only write output, each with the index of its format.
var printing = map[string]int{
	"printf": 0, "printk": 0, "__CPROVER_printf": 0, "warn": 0, "warnx": 0,
	"fprintf": 1, "dprintf": 1, "__printf_chk": 1, "err": 1, "errx": 1, "__fprintf_chk": 2,
	"puts": noFormat, "fputs": noFormat, "putchar": noFormat, "putc": noFormat, "fputc": noFormat, "perror": noFormat, "fflush": noFormat,
}

var writesCount = regexp.MustCompile(`(^|[^%])(%%)*%[-+ #'I\d$*.hlLqjzZt]*n`)

// printingCall evaluates only the arguments that have effects, may fail a check, or may be written through.
func (l *lowerer) printingCall(c call) (value, bool) {
	format, prints := printing[c.name()]
	args := c.site.Args
	if !prints || format >= len(args) {
		return value{}, false
	}
	literal := format == noFormat || args[format].AsText() != nil
	if literal && format != noFormat && writesCount.MatchString(args[format].AsText().Bytes()) {
		l.refuseAt(args[format].Pos, "the conversion %%n is not supported")
	}
	values := make([]value, len(args))
	var operands []func()
	for i, arg := range args {
		switch {
		case !literal && i >= format && arg.Type.Kind == ctype.Pointer:
			operands = append(operands, func() { values[i] = l.value(arg) })
		case arg.Effects || l.options.Checks != (Checks{}) && arg.AsText() == nil && !isStream(arg):
			operands = append(operands, func() { l.discard(arg) })
		}
	}
	l.unordered(operands...)
	if !literal && l.mayWriteCount(values[format]) && slices.ContainsFunc(values[format+1:], isWritable) {
		l.refuseAt(args[format].Pos, "this format could hold the conversion %%n, which is not supported")
	}
	l.disturbErrno()
	if c.callee.NoReturn {
		l.indivisible(l.halt)
	}
	if !c.used {
		return void, true
	}
	return l.arbitrary(c.site.Type, ""), true
}

// isStream recognises stdout and its like, which no check is about.
func isStream(e *ctree.Expr) bool {
	for e.Kind == ctree.Convert || e.Kind == ctree.Read {
		e = e.Args[0]
	}
	return e.Kind == ctree.Variable && !e.Symbol.Defined
}

func (l *lowerer) mayWriteCount(format value) bool {
	return format.targets.IsForeign() || slices.ContainsFunc(format.targets.Targets(), func(t alias.Target) bool {
		text, known := l.strings[t.Object]
		return !known || writesCount.MatchString(text)
	})
}

func isWritable(v value) bool {
	return slices.ContainsFunc(v.targets.Targets(), func(t alias.Target) bool { return !t.Object.ReadOnly })
}
