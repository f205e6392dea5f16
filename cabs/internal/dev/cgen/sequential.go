package cgen

import "fmt"

var integerTypes = []string{"_Bool", "char", "signed char", "unsigned char", "short", "unsigned short",
	"int", "unsigned", "long", "unsigned long", "long long", "unsigned long long"}

// Sequential returns a deterministic program that passes a checksum of its
// variables to the macro REPORT. With -fwrapv it has no undefined behaviour.
func Sequential(seed uint64) string {
	g := sequential{writer: newWriter(seed)}
	g.line("struct s { %s a; %s b[3]; int f : %d; unsigned g : %d; };", g.anyType(), g.anyType(), 2+g.IntN(20), 1+g.IntN(20))
	g.line("struct s u = {%s, {%s}, .g = 1}, v[2] = {[1].b[1] = %s, 5, -1}, *q = &v[1];", g.number(), g.number(), g.number())
	cell := g.anyType()
	g.line("%s m[2][3] = {%s, 2, 3, %s}, w[12] = {[9] = 7}, c = 1, *p = &c;", cell, g.number(), g.number())
	for _, name := range []string{"x", "y", "z"} {
		g.line("%s %s = %s;", g.anyType(), name, g.number())
	}
	g.block(fmt.Sprintf("%s f(%s x, %s y)", g.anyType(), g.anyType(), g.anyType()), func() {
		g.line("if (x < y) return x - y;")
		g.line("return x %s y;", g.pick("*", "^", "+", "=="))
	})
	g.block("int main(void)", func() {
		g.line("%s k = %s;", g.anyType(), g.number())
		g.statements(12, 2)
		g.line("unsigned long long sum = 0;")
		for _, place := range []string{"x", "y", "z", "k", "c", "u.a", "u.b[1]", "u.f", "u.g", "v[0].a", "v[1].b[2]", "v[1].f", "v[0].g"} {
			g.line("sum = sum * 31 + %s;", place)
		}
		g.line("for (int i = 0; i < 12; i++) { sum = sum * 31 + w[i]; sum += m[i %% 2][i %% 3]; }")
		g.line("REPORT(sum);")
	})
	return g.text.String()
}

type sequential struct{ *writer }

func (g sequential) anyType() string { return g.pick(integerTypes...) }

func (g sequential) number() string {
	return g.pick("0", "1", "2", "7", "-1", "-128", "127", "255", "'a'", "'\\377'", "40000", "2147483647", "0x80000000",
		"3u", "4294967296", "-5L", "0xffffffffffffffffULL", "sizeof(struct s)")
}

func (g sequential) index(length int) string {
	return fmt.Sprintf("(unsigned)%s %% %d", g.pick("x", "y", "k", "5"), length)
}

func (g sequential) place() string {
	return g.pick("x", "y", "z", "k", "k", "c", "(*p)", "p[0]", "u.a", "u.f", "u.g", "q->a", "q->f", "q->g",
		"u.b["+g.index(3)+"]", "q->b["+g.index(3)+"]", "v["+g.index(2)+"].b["+g.index(3)+"]",
		"m["+g.index(2)+"]["+g.index(3)+"]", "(*(w + "+g.index(12)+"))")
}

func (g sequential) expression(depth int) string {
	if depth == 0 {
		return g.pick(g.place(), g.place(), g.number())
	}
	a, b := g.expression(depth-1), g.expression(g.IntN(depth))
	return g.pick(
		fmt.Sprintf("(%s %s %s)", a, g.pick("+", "-", "*", "&", "|", "^"), b),
		fmt.Sprintf("(%s %s %s)", a, g.pick("<", "<=", ">", ">=", "==", "!=", "&&", "||", ","), b),
		fmt.Sprintf("(%s %s %s((%s & 15) + 2))", a, g.pick("/", "%"), g.pick("", "-"), b),
		fmt.Sprintf("(%s %s (%s & 31))", a, g.pick("<<", ">>"), b),
		fmt.Sprintf("(%s %s)", g.pick("-", "~", "!", "+", "("+g.anyType()+")"), a),
		fmt.Sprintf("(%s ? %s : %s)", g.expression(0), a, b),
		fmt.Sprintf("f(%s, %s)", a, b),
	)
}

func (g sequential) statements(count, depth int) {
	for range count {
		if depth > 0 && g.oneIn(4) {
			g.compound(depth)
		} else {
			g.simple()
		}
	}
}

func (g sequential) simple() {
	assign := func() {
		g.line("%s %s %s;", g.place(), g.pick("=", "=", "+=", "-=", "*=", "^=", "|="), g.expression(2))
	}
	g.oneOf(assign, assign, assign,
		func() { g.line("%s %s;", g.place(), g.pick("/= -3", "%= 5", ">>= 2", "<<= 3", "++", "--")) },
		func() { g.line("z = %s;", g.pick("x++", "--y", "u.f++", "++q->g", "(u.f = x)", "(k += y)", "(*p)--")) },
		func() { g.line("p = %s;", g.pick("&c", "w + "+g.index(12), "&m["+g.index(2)+"][1]", "&w[11] - 2")) },
		func() { g.line("%s;", g.pick("q = &u", "q = v + "+g.index(2), "v[0] = u", "u = *q")) },
	)
}

func (g sequential) compound(depth int) {
	body := func() { g.statements(2, depth-1) }
	g.oneOf(func() {
		g.block("if ("+g.expression(1)+")", body)
		g.block("else", body)
	}, func() {
		g.block("for (int i = 0; i < 3; i++)", func() {
			g.line("if (%s) %s;", g.expression(1), g.pick("break", "continue"))
			body()
		})
	}, func() {
		g.block("switch ("+g.expression(1)+" % 3)", func() {
			for _, label := range []string{"case 1", "default", "case -1", "case 0"} {
				g.line("%s:", label)
				g.simple()
				g.line("%s;", g.pick("break", ""))
			}
		})
	})
}
