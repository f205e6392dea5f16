package cgen

import "fmt"

func (g *sequential) control() {
	g.oneOf(g.branch, g.loop, g.loop, g.switchStatement, g.switchStatement, g.jump, g.jump)
}

func (g *sequential) branch() {
	g.block("if ("+g.condition()+")", g.statements)
	if g.oneIn(2) {
		g.block("else", g.statements)
	}
}

// loop runs a few rounds. Its counter is not in scope, so no statement changes it.
func (g *sequential) loop() {
	i, rounds := g.fresh("i"), g.between(1, 4)
	body := func() {
		g.line("%s += %s;", g.integerPlace().text, i)
		g.line("if (%s) %s;", g.pick(g.condition(), i+" == 1"), g.pick("break", "continue"))
		g.statement()
	}
	if g.oneIn(2) {
		g.block(fmt.Sprintf(g.pick("for (int %s = 0; %[1]s < %d; %[1]s++)", "for (unsigned char %s = %d; %[1]s != 255; --%[1]s)"), i, rounds), body)
		return
	}
	g.line("int %s = %d;", i, rounds)
	if g.oneIn(2) {
		g.block("while ("+i+"--)", body)
		return
	}
	g.block("do", body)
	g.line("while (--%s);", i)
}

func (g *sequential) switchStatement() {
	labels := []string{"case 0", "case 1", "case -1", "case 2 ... 3", "case -2", "default"}
	// The negative labels match an unsigned value only after their conversion to its type.
	value := g.pick(g.expression(1)+" % 4", "("+g.anyInteger().name+")(("+g.expression(0)+" & 3) - 2)")
	g.block("switch ("+value+")", func() {
		for _, i := range g.Perm(len(labels))[:g.between(2, 4)] {
			effect := g.effect(g.integerPlace()) + ";" + g.pick(" break;", "")
			if g.oneIn(5) {
				g.line("if (%s) { %s: %s }", g.condition(), labels[i], effect)
			} else {
				g.line("%s: %s", labels[i], effect)
			}
		}
	})
}

// jump passes no declaration of a variable that is used after the label.
func (g *sequential) jump() {
	label := g.fresh("label")
	jump := func() { g.line("if (%s) goto %s;", g.condition(), label) }
	g.oneOf(func() {
		g.block("for (int i = 0; i < 2; i++)", func() {
			g.statement()
			jump()
		})
		g.statement()
		g.line("%s:;", label)
	}, func() {
		jump()
		g.block(g.pick("if ("+g.condition()+")", "while (0)"), func() {
			g.statement()
			g.line("%s:;", label)
			g.statement()
		})
	}, func() {
		rounds := g.fresh("rounds")
		g.line("int %s = 0;", rounds)
		g.line("%s:;", label)
		g.statement()
		g.line("if (++%s < %d) goto %s;", rounds, g.between(2, 3), label)
	})
}
