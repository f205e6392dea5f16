package cfront

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/libc"
	"bboom/cabs/internal/logic/term"
	"bboom/internal/base/text"
)

const noFormat = -1

// printing gives the functions that only write output, each with the index of its format.
var printing = map[string]int{
	"printf": 0, "printk": 0, "__CPROVER_printf": 0, "warn": 0, "warnx": 0, "vprintf": 0, "vwarn": 0, "vwarnx": 0,
	"fprintf": 1, "dprintf": 1, "err": 1, "errx": 1, "syslog": 1, "vfprintf": 1, "vdprintf": 1, "verr": 1, "verrx": 1,
	"puts": noFormat, "fputs": noFormat, "putchar": noFormat, "putc": noFormat, "fputc": noFormat, "perror": noFormat, "fflush": noFormat,
}

var writesCount = text.Pattern(`(^|[^%])(%%)*%[-+ #'I\d$*.hlLqjzZt]*n`)

// printingCall evaluates only the arguments that have effects, may fail a check, or may be written through.
func (l *lowerer) printingCall(c call) (value, bool) {
	c = plain(c)
	format, prints := printing[c.name()]
	if !prints || format >= len(c.operands) {
		return value{}, false
	}
	checked, literal := l.options.Checks != Checks{}, format == noFormat || c.operands[format].AsText() != nil
	c.args = make([]value, len(c.operands))
	var operands []func()
	for i, arg := range c.operands {
		c.args[i] = void
		switch {
		case !literal && i >= format && arg.Type.Kind == ctype.Pointer || checked && arg.AsText() == nil && !isStream(arg):
			operands = append(operands, func() { c.args[i] = l.value(arg) })
		case arg.Effects:
			operands = append(operands, func() { l.discard(arg) })
		}
	}
	l.unordered(operands...)
	l.printout(c, format).read()
	l.disturbErrno()
	if c.callee.NoReturn {
		l.exitProcess()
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
	return e.Kind == ctree.Variable && !e.Symbol.Defined && e.Type.Kind == ctype.Pointer && e.Type.Elem.IsRecord()
}

// printout is what a call prints.
type printout struct {
	*lowerer
	items []item
	known bool // if not, the items are just the strings that it may read
}

// item is a directive with its argument, which is void if it has none or that was not evaluated.
type item struct {
	libc.Directive
	site  *ctree.Expr
	value value
	limit *term.Term // on the characters of a string, or nil
}

// printout matches the arguments of a call to its format.
func (l *lowerer) printout(c call, format int) printout {
	if format == noFormat {
		if c.name() == "perror" && len(c.args) == 1 && c.args[0].bits == l.size(0) {
			return printout{lowerer: l}
		}
		return l.stringsOf(c, 0)
	}
	listed, pointer := strings.HasPrefix(c.name(), "v"), l.argument(c, format)
	text, when := l.literalAt(pointer)
	if literal := c.operand(format).AsText(); literal != nil { // which need not have been evaluated
		text, when = literal.Bytes(), term.True
	}
	switch {
	case when != nil && writesCount().MatchString(text):
		l.refuseAt(c.operand(format).Pos, "the conversion %%n is not supported")
	case l.mayWriteCount(pointer) && (listed || slices.ContainsFunc(c.args[format+1:], isWritable)):
		l.refuseAt(c.operand(format).Pos, "this format could hold the conversion %%n, which is not supported")
	case listed && l.options.Checks != Checks{}:
		l.relyOn("the strings in a va_list are safe to print")
	}
	directives, err := libc.PrintFormat(text)
	if when != term.True || err != nil || listed {
		return l.stringsOf(c, format)
	}
	p, next := printout{lowerer: l, known: true}, format
	take := func() (*ctree.Expr, value) {
		next++
		if next >= len(c.args) {
			return nil, void
		}
		return c.operand(next), c.args[next]
	}
	for _, d := range directives {
		i := item{Directive: d, value: void}
		if d.Width == libc.FromArgument {
			take()
		}
		if d.Precision >= 0 {
			i.limit = l.size(int(d.Precision))
		} else if d.Precision == libc.FromArgument {
			if _, precision := take(); precision.typ.IsWord() {
				i.limit = l.convert(precision, l.unit.SizeT).bits // a negative one is no limit
			}
		}
		if d.Verb != 0 && !d.Is("%m") {
			i.site, i.value = take()
		}
		p.items = append(p.items, i)
	}
	return p
}

// stringsOf takes each pointer to characters, from an argument on, for a string.
func (l *lowerer) stringsOf(c call, from int) printout {
	p := printout{lowerer: l}
	for i := from; i < len(c.args); i++ {
		if t := c.args[i].typ; t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Integer && t.Elem.Width == ctype.Char.Width {
			p.items = append(p.items, item{Directive: libc.Directive{Verb: 's'}, site: c.operand(i), value: c.args[i]})
		}
	}
	return p
}

// read reads the strings, for the checks alone.
func (p printout) read() {
	for _, i := range p.items {
		if i.Is("s") && i.value.typ.IsWord() && p.options.Checks != (Checks{}) {
			p.indivisible(func() { p.readString(i.site, i.value, i.limit) })
		}
	}
}

func (l *lowerer) mayWriteCount(format value) bool {
	return format.targets.IsForeign() || slices.ContainsFunc(format.targets.Targets(), func(t alias.Target) bool {
		text, known := l.strings[t.Object]
		return !known || writesCount().MatchString(text)
	})
}

func isWritable(v value) bool {
	return slices.ContainsFunc(v.targets.Targets(), func(t alias.Target) bool { return !t.Object.ReadOnly })
}
