package oracle

// Shorthands for building trees.

func number(n value) *expr { return &expr{op: numberOp, number: n} }

func name(of string, index ...*expr) *expr { return &expr{op: nameOp, name: of, operands: index} }

func passive(of string, index ...*expr) *expr { return &expr{op: passiveOp, name: of, operands: index} }

func star() *expr { return &expr{op: starOp} }

func at(label string) *expr { return &expr{op: atOp, name: label} }

func apply(op operator, operands ...*expr) *expr { return &expr{op: op, operands: operands} }

func infix(left *expr, op operator, right *expr) *expr { return apply(op, left, right) }

func not(e *expr) *expr { return apply(notOp, e) }

func count(e *expr) *expr { return apply(countOp, e) }

func quantified(op operator, counter string, from, to, body *expr) *expr {
	return &expr{op: op, name: counter, operands: []*expr{from, to, body}}
}

// plus adds an offset, and writes none that is zero or negative.
func plus(e *expr, offset value) *expr {
	switch {
	case offset > 0:
		return infix(e, "+", number(offset))
	case offset < 0:
		return infix(e, "-", number(-offset))
	}
	return e
}

func sequence(stmts ...*stmt) *block { return &block{stmts} }

func bare(kind stmtKind) *stmt { return &stmt{kind: kind} }

// assign takes targets and values by turns.
func assign(pairs ...*expr) *stmt {
	s := bare(assignStmt)
	for i := 0; i < len(pairs); i += 2 {
		s.targets, s.values = append(s.targets, pairs[i]), append(s.values, pairs[i+1])
	}
	return s
}

func update(target *expr, kind stmtKind, amount ...*expr) *stmt {
	return &stmt{kind: kind, targets: []*expr{target}, values: amount}
}

func conditional(kind stmtKind, condition *expr, blocks ...*block) *stmt {
	return &stmt{kind: kind, condition: condition, blocks: blocks}
}

func await(condition *expr) *stmt { return conditional(awaitStmt, condition) }

func when(condition *expr, then ...*stmt) *stmt {
	return conditional(ifStmt, condition, sequence(then...))
}

func enclose(kind stmtKind, stmts ...*stmt) *stmt {
	return &stmt{kind: kind, blocks: []*block{sequence(stmts...)}}
}

func atomic(stmts ...*stmt) *stmt { return enclose(atomicStmt, stmts...) }

func group(stmts ...*stmt) *stmt { return enclose(blockStmt, stmts...) }

func either(branches ...*block) *stmt { return &stmt{kind: eitherStmt, blocks: branches} }

func forEach(counter string, from, to *expr, body *block) *stmt {
	return &stmt{kind: forStmt, counter: counter, values: []*expr{from, to}, blocks: []*block{body}}
}

func jump(kind stmtKind, destinations ...string) *stmt {
	return &stmt{kind: kind, destinations: destinations}
}

func call(callee *macro, arguments ...*expr) *stmt {
	return &stmt{kind: callStmt, callee: callee, values: arguments}
}

func labelled(label string, s *stmt) *stmt {
	s.labels = append(s.labels, label)
	return s
}
