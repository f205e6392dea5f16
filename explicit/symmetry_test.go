package explicit

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/dev/progen"
)

// crowd returns a program of few local states in which copies chase each other round, so that sorting keeps reseating them.
func crowd(random *rand.Rand) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	value := func() string { return pick("0", "1", "2") }
	guard := func() string {
		return pick("true", "s == "+value(), "s != "+value(), "x == s", "x != "+value(), "count([x] == x) "+pick("==", ">")+" "+pick("0", "1"))
	}
	effect := func() string {
		return pick("x = (x + 1) % 3;", "x = "+value()+";", "s = (s + 1) % 3;", "s, x = x, s;", "s = "+value()+";", "x = *;", "skip;", "y = x;", "s = y;",
			"[x] = ([x] + 1) % 3;", "[x] = [x] == x ? s : [x];", "[x] = [x] == "+value()+" && * ? "+value()+" : [x];")
	}
	process := func(header string) string {
		branches := make([]string, 1+random.IntN(3))
		for i := range branches {
			branches[i] = fmt.Sprintf("{ atomic { await %s; %s %s } %s %s }",
				guard(), effect(), pick("", effect()), pick("", "", "y = (y + 1) % 3;"), pick("", "", "", "", "break;"))
		}
		return fmt.Sprintf("process %s { l: while (true) { either %s or { await false; } } }\n", header, strings.Join(branches, " or "))
	}
	side := func() string {
		return pick("x == "+value(), "x != "+value(), "s == "+value(), "!at l", "count([x] == "+value()+") > "+pick("0", "1", "2"))
	}
	return fmt.Sprintf("shared int(0..2) s = 0; local int(0..2) x = %s, y = 1;\n%s%sprogress %s leadsto %s || %s;",
		pick("0", "*"), process("p[any]"), pick("", "", process("q"), process("q[any]")), side(), side(), side())
}

func TestSymmetryKeepsStarvation(t *testing.T) {
	random, answers := rand.New(rand.NewPCG(12, 34)), map[string]int{}
	for range *programs {
		got, _ := answer(t, crowd(random), Options{Threads: 3, Checks: report.CheckProgress})
		answers[got]++
	}
	if answers["safe"] < *programs/10 || answers["starvation"] < *programs/10 {
		t.Errorf("too few of one answer: %v", answers)
	}
	t.Log(answers)
}

// An invariant takes a Boolean program to the search by whole steps, which must agree with the one by statements.
func TestBooleanProgramsKeepTheirVerdictsBesideProperties(t *testing.T) {
	compared := 0
	for seed := range progen.Seed(*programs / 2) {
		source, options := progen.Program(seed), Options{Threads: report.Threads(2 + seed%4/3)}
		if strings.Contains(source, "void main") {
			continue
		}
		want := check(t, source, options)
		if _, got := answer(t, source+"invariant true;", options); got.Verdict != want.Verdict || fmt.Sprint(got.Warnings) != fmt.Sprint(want.Warnings) {
			t.Fatalf("seed %d: %+v, want %+v\n%s", seed, got, want, source)
		}
		options.Checks = report.CheckProgress
		answer(t, source+"progress !x leadsto x;", options)
		compared++
	}
	if compared == 0 {
		t.Error("no program was compared")
	}
}
