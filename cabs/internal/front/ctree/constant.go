package ctree

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctype"
)

// Evaluate returns the value of a constant expression of a word type, extended to 64 bits by its sign.
// As in gcc, the address of a member of a constant pointer is one, which is how offsetof was once written.
func (e *Expr) Evaluate() (value uint64, constant bool) {
	if !e.Type.IsWord() {
		return 0, false
	}
	value, constant = e.compute()
	if e.Type.IsBool() {
		return truth(value != 0), constant
	}
	return e.Type.Wrap(value), constant
}

func truth(holds bool) uint64 {
	if holds {
		return 1
	}
	return 0
}

func (e *Expr) compute() (uint64, bool) {
	switch e.Kind {
	case Constant:
		return e.Value, true
	case Address:
		return e.Args[0].address()
	case Convert, Unary, Binary, Advance, Distance, Logical, Choice:
		if first, constant := e.Args[0].Evaluate(); constant {
			return e.computeFrom(first)
		}
	}
	return 0, false
}

func (e *Expr) computeFrom(first uint64) (uint64, bool) {
	last := e.Args[len(e.Args)-1]
	switch {
	case e.Kind == Convert, e.Kind == Choice && first != 0 && len(e.Args) == 2:
		return first, true
	case e.Kind == Unary:
		return map[Operator]uint64{"-": -first, "~": ^first, "!": truth(first == 0)}[e.Op], true
	case e.Kind == Choice && first != 0:
		return e.Args[1].Evaluate()
	case e.Kind == Logical && (first != 0) == (e.Op == "||"):
		return truth(first != 0), true
	}
	second, constant := last.Evaluate()
	switch operands := e.Args[0].Type; {
	case !constant || e.Kind == Choice:
		return second, constant
	case e.Kind == Logical:
		return truth(second != 0), true
	case e.Kind == Advance:
		return cpp.Compute(string(e.Op), first, second*uint64(operands.Elem.Size()), false)
	case e.Kind == Distance:
		return cpp.Compute("/", e.Type.Wrap(first-second), uint64(operands.Elem.Size()), true)
	case e.Op.Shifts() && second >= uint64(operands.Width):
		return 0, false
	default:
		return cpp.Compute(string(e.Op), first, second, operands.Signed)
	}
}

func (e *Expr) address() (uint64, bool) {
	switch e.Kind {
	case Deref:
		return e.Args[0].Evaluate()
	case Member:
		base, constant := e.Args[0].address()
		return base + uint64(e.Field.Offset), constant
	case Index:
		base, constant := e.Args[0].Evaluate()
		if e.Args[0].Type.Kind == ctype.Array {
			base, constant = e.Args[0].address()
		}
		index, known := e.Args[1].Evaluate()
		return base + index*uint64(e.Type.Size()), constant && known
	}
	return 0, false
}
