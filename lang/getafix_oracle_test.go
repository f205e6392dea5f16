package lang_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bboom/counter"
	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/view/export"
	"bboom/lang"
)

var getafixPrograms = flag.Int("getafix", 400, "the number of random programs in Getafix's reading")

// This file has a syntax tree, a printer and an interpreter of its own for Getafix's programs.

// valuation has a bit for each of oracleNames, and as many more for their primed copies.
type valuation uint8

// The last is a local of each thread.
var oracleNames = [...]string{"atomic", "a", "{b > 0}", "l"}

const (
	flagBit  valuation = 1
	localBit valuation = 8
	primes             = len(oracleNames)
)

type formula struct {
	op       string
	variable int
	args     []*formula
}

var tightness = map[string]int{"=>": 1, "|": 2, "^": 3, "&": 4, "=": 5, "!=": 5}

// print has only the parentheses that Getafix needs.
func (f *formula) print(least int) string {
	switch {
	case f.op == "read":
		return strings.Repeat("'", f.variable/primes) + oracleNames[f.variable%primes]
	case f.op == "!":
		return "!" + f.args[0].print(6)
	case f.args == nil:
		return f.op
	}
	left, right := tightness[f.op], tightness[f.op]+1
	if f.op == "=>" {
		left, right = right, left
	}
	written := f.args[0].print(left) + " " + f.op + " " + f.args[1].print(right)
	if tightness[f.op] < least {
		return "(" + written + ")"
	}
	return written
}

func (f *formula) values(v valuation) (all []bool) {
	switch f.op {
	case "T", "F":
		return []bool{f.op == "T"}
	case "*", "?":
		return []bool{false, true}
	case "read":
		return []bool{v>>f.variable&1 == 1}
	}
	for _, x := range f.args[0].values(v) {
		if f.op == "!" {
			all = append(all, !x)
			continue
		}
		for _, y := range f.args[1].values(v) {
			all = append(all, f.op == "&" && x && y || f.op == "|" && (x || y) || f.op == "=>" && (!x || y) ||
				f.op == "=" && x == y || (f.op == "^" || f.op == "!=") && x != y)
		}
	}
	return all
}

func (f *formula) may(v valuation, value bool) bool { return slices.Contains(f.values(v), value) }

func (f *formula) primed() (bits valuation) {
	if f.op == "read" && f.variable >= primes {
		bits = 1 << (f.variable - primes)
	}
	for _, arg := range f.args {
		bits |= arg.primed()
	}
	return bits
}

type command struct {
	kind        string
	targets     []int
	values      []*formula
	cond        *formula
	body, other []*command
	label       string
}

func printBlock(block []*command) string {
	var out strings.Builder
	for _, c := range block {
		switch c.kind {
		case "assign":
			var targets, values []string
			for i, target := range c.targets {
				targets, values = append(targets, oracleNames[target]), append(values, c.values[i].print(0))
			}
			fmt.Fprintf(&out, "%s := %s;\n", strings.Join(targets, ", "), strings.Join(values, ", "))
		case "assume", "constrain":
			fmt.Fprintf(&out, "%s(%s);\n", c.kind, c.cond.print(0))
		case "if":
			fmt.Fprintf(&out, "if %s then\n%selse\n%sfi\n", c.cond.print(0), printBlock(c.body), printBlock(c.other))
		case "while":
			fmt.Fprintf(&out, "while %s do\n%sod\n", c.cond.print(0), printBlock(c.body))
		case "label":
			fmt.Fprintf(&out, "%s: skip;\n", c.label)
		default:
			fmt.Fprintf(&out, "%s;\n", c.kind)
		}
	}
	return out.String()
}

// concurrentProgram is random. Most leave the flag unread and assign it constants, as real ones do.
type concurrentProgram struct {
	*rand.Rand
	readsFlag, computesFlag bool
	// flagStarts is its declared value.
	flagStarts   string
	init, helper []*command
	threads      [][]*command
}

func (p *concurrentProgram) pick(words string) string {
	all := strings.Fields(words)
	return all[p.IntN(len(all))]
}

// formula reads the first so many names.
func (p *concurrentProgram) formula(names, depth int, mayPrime bool) *formula {
	f := &formula{op: p.pick("read read read read read read read read T F * ?"), variable: 1 + p.IntN(names-1)}
	if p.readsFlag && p.IntN(4) == 0 {
		f.variable = 0
	}
	if mayPrime {
		f.variable += primes * p.IntN(2)
	}
	if depth == 0 || p.IntN(4) == 0 {
		return f
	}
	f.op, f.args = p.pick("! & & & | ^ = != =>"), []*formula{p.formula(names, depth-1, mayPrime)}
	if f.op != "!" {
		f.args = append(f.args, p.formula(names, depth-1, mayPrime))
	}
	return f
}

func (p *concurrentProgram) assignment(names int, flagValue string) *command {
	c := &command{kind: "assign"}
	if flagValue != "" {
		c.targets, c.values = []int{0}, []*formula{{op: flagValue}}
		if p.computesFlag && p.IntN(3) == 0 {
			c.values[0] = p.formula(names, 1, false)
		}
	}
	if flagValue == "" || p.IntN(3) == 0 {
		c.targets, c.values = append(c.targets, 1+p.IntN(names-1)), append(c.values, p.formula(names, p.IntN(2), false))
	}
	return c
}

// pulse raises a variable and lowers it again, which others see only if they can run between the two.
func (p *concurrentProgram) pulse() []*command {
	target := []int{1 + p.IntN(2)}
	return []*command{{kind: "assign", targets: target, values: []*formula{{op: "T"}}}, {kind: "assign", targets: target, values: []*formula{{op: "F"}}}}
}

func (p *concurrentProgram) block(names, length int) (block []*command) {
	for range length {
		c := &command{kind: p.pick("assign pulse pulse section section section flag flag probe probe probe probe if while assume constrain helper() leave")}
		c.cond = p.formula(names, p.IntN(3), c.kind == "constrain")
		switch c.kind {
		case "assign":
			c = p.assignment(names, "")
		case "flag":
			c = p.assignment(names, p.pick("T F F"))
		case "pulse":
			block = append(block, p.pulse()...)
			continue
		case "section":
			block = slices.Concat(block, []*command{p.assignment(names, "T")}, p.pulse(), p.block(names, length/2))
			c = p.assignment(names, "F")
		case "probe":
			c.kind, c.body = "if", []*command{{kind: "label", label: p.pick("E0 E1 E2")}}
		case "if", "while":
			c.body, c.other = p.block(names, length/2), p.block(names, length/3)
		case "leave":
			c.kind = p.pick("return end_thread")
		case "helper()":
			if names < len(oracleNames) {
				continue
			}
		}
		block = append(block, c)
	}
	return block
}

func newConcurrentProgram(seed uint64) *concurrentProgram {
	p := &concurrentProgram{Rand: rand.New(rand.NewPCG(seed, 5))}
	p.readsFlag, p.computesFlag, p.flagStarts = p.IntN(4) == 0, p.IntN(4) == 0, p.pick("* * * F T")
	p.helper, p.init = p.block(3, 2), p.block(4, p.IntN(5)/3)
	if p.IntN(5) > 0 {
		p.init = slices.Insert(p.init, p.IntN(len(p.init)+1), &command{kind: "assign", targets: []int{1, 2}, values: []*formula{{op: "F"}, {op: "F"}}})
	}
	for range 2 + p.IntN(4)/3 {
		p.threads = append(p.threads, p.block(4, 1+p.IntN(4)))
	}
	return p
}

func (p *concurrentProgram) String() string {
	source := fmt.Sprintf("decl a, atomic := %s, {b > 0};\nvoid init() begin decl l;\n%send\nvoid helper() begin\n%send\n",
		p.flagStarts, printBlock(p.init), printBlock(p.helper))
	for i, body := range p.threads {
		source += fmt.Sprintf("void %s() begin decl l;\n%send\n", []string{"thread0", "main", "thread_2"}[i], printBlock(body))
	}
	return source
}

// control is what a thread has left to do, or nil.
type control struct {
	*command
	next, otherwise *control
}

func (p *concurrentProgram) link(block []*command, next, caller *control) *control {
	for _, c := range slices.Backward(block) {
		here := &control{command: c, next: next}
		switch c.kind {
		case "if":
			here.next, here.otherwise = p.link(c.body, next, caller), p.link(c.other, next, caller)
		case "while":
			here.next, here.otherwise = p.link(c.body, here, caller), next
		case "helper()":
			here.next = p.link(p.helper, next, next)
		case "return":
			here.next = caller
		case "end_thread":
			here.next = nil
		}
		next = here
	}
	return next
}

func (c *control) steps(before valuation, visit func(*control, valuation)) {
	switch c.kind {
	case "assign", "constrain":
		for after := range valuation(1 << primes) {
			free, possible := valuation(0), true
			if c.kind == "constrain" {
				free, possible = c.cond.primed(), c.cond.may(before|after<<primes, true)
			}
			for i, target := range c.targets {
				free, possible = free|1<<target, possible && c.values[i].may(before, after>>target&1 == 1)
			}
			if possible && (before^after)&^free == 0 {
				visit(c.next, after)
			}
		}
	case "if", "while", "assume":
		if c.cond.may(before, true) {
			visit(c.next, before)
		}
		if c.cond.may(before, false) && c.kind != "assume" {
			visit(c.otherwise, before)
		}
	default:
		visit(c.next, before)
	}
}

// world has init as thread 0.
type world struct {
	shared valuation
	at     [4]*control
	locals [4]valuation
	// last is the thread that moved last, or 0.
	last int
}

// reachedLabels searches all states: init runs to its end, and then threads take turns only while the flag is 0.
func (p *concurrentProgram) reachedLabels() map[string]bool {
	reached, seen := map[string]bool{}, map[world]bool{}
	var explore func(w world)
	explore = func(w world) {
		if seen[w] {
			return
		}
		seen[w] = true
		for thread, c := range w.at {
			if c == nil || thread > 0 && w.at[0] != nil || w.shared&flagBit != 0 && w.last != 0 && w.last != thread {
				continue
			}
			reached[c.label] = true
			c.steps(w.shared|w.locals[thread], func(next *control, v valuation) {
				after := w
				after.shared, after.at[thread], after.locals[thread], after.last = v&^localBit, next, v&localBit, thread
				explore(after)
			})
		}
	}
	var start world
	for thread, body := range slices.Concat([][]*command{p.init}, p.threads) {
		start.at[thread] = p.link(body, nil, nil)
	}
	for choices := range localBit << len(start.locals) {
		start.shared = choices % localBit
		for thread := range start.locals {
			start.locals[thread] = choices >> thread & localBit
		}
		if (&formula{op: p.flagStarts}).may(0, start.shared&flagBit != 0) {
			explore(start)
		}
	}
	return reached
}

func TestGetafixAgreesWithAnInterpreter(t *testing.T) {
	verdicts := map[lang.Verdict]int{}
	for seed := range uint64(*getafixPrograms) {
		p := newConcurrentProgram(seed)
		source, reached := p.String(), p.reachedLabels()
		program := mustParse(t, source)
		checkContract(t, template.Of(program))
		for _, label := range slices.Compact(slices.Sorted(slices.Values(template.Of(program).Labels))) {
			want := map[bool]lang.Verdict{false: lang.Safe, true: lang.Unsafe}[reached[label]]
			agree := func(who string, result lang.Result, err error) {
				if err != nil || result.Verdict != want {
					t.Fatalf("seed %d, %s: %s says %s, %v, but %v are reached in\n%s", seed, label, who, result.Verdict, err, slices.Collect(maps.Keys(reached)), source)
				}
			}
			verdicts[want]++
			result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 1, ErrorLabel: label})
			agree("the explicit engine", result, err)
			if seed%8 == 0 {
				result, err = counter.Check(t.Context(), program, counter.Options{Threads: lang.AnyThreads, ErrorLabel: label})
				agree("the counter engine", result, err)
				marked, _ := template.Of(program).WithErrorLabel(label)
				result, err = explicit.Check(t.Context(), mustParse(t, string(export.Broadcast(marked))), explicit.Options{Threads: 1})
				agree("its translation", result, err)
			}
		}
	}
	if min(verdicts[lang.Safe], verdicts[lang.Unsafe]) < *getafixPrograms/5 {
		t.Errorf("the verdicts are too one-sided: %v", verdicts)
	}
}
