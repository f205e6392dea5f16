package lang_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"bboom/counter"
	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/lang"
)

// Each source has "§" at the place of its error.
var faultyNets = map[string][]struct{ source, message string }{
	"f.tts": {
		{"§# nothing\n", "the file is empty"},
		{"2§", "expected the number of local states, but found the end of the line"},
		{"§two 2", `expected the number of shared states, but found "two"`},
		{"§\x1b[32m2 2", "without a terminal's colour codes"},
		{"1 1 §-> 0 0", "the first line must hold just the numbers"},
		{"§2 0", "at least one shared and one local state"},
		{"2 §99999999999999999999", "larger than the limit of 10000000"},
		{"2 3\n§2 0 -> 0 0", "2 is not a shared state: the file's first line allows 0 to 1"},
		{"2 3\n0 0 -> 1 §3", "3 is not a local state"},
		{"2 3\n0 0 -> 1 1 1 ~> §3", "3 is not a local state"},
		{"2 3\n0 §-1 -> 1 1", `expected a local state, but found "-1"`},
		{"2 3\n0 0 §→ 1 1", `expected ->, +> or ~>, but found "→"`},
		{"2 3\n0 0 -> 1 §# 1", "expected a local state, but found the end of the line"},
		{"2 3\n0 0 -> 1 1 2 §-> 1", `expected ~>, but found "->"`},
		{"2 3\n0 0 +> 1 1 §2 ~> 1", "only an edge with -> can go on with pairs"},
		{"2 3\n0 0 -> 1 1§;", `expected the end of the edge, but found ";"`},
	},
	"f.spec": {
		{"§", "the file is empty"},
		{"vars §\x00", "does not look like a text file"},
		{"§rules", `expected "vars"`},
		{"vars é §é", `counter "é" is already declared`},
		{"vars x §1", "expected a counter's name"},
		{"vars x §init", `expected "rules"`},
		{"vars idle rules §idel >= 1", `there is no counter "idel"; did you mean "idle"?`},
		{"vars x rules x §= 0 ->", "a test for equality (a zero test) in a rule is not supported"},
		{"vars x rules x §= 2 ->", "a test for equality in a rule is not supported"},
		{"vars x rules x §in [1, 2] ->", `a test with "in" in a rule is not supported`},
		{"vars x rules x §<= 2 ->", `a test with "<=" in a rule is not supported`},
		{"vars x y rules x >= §y", "expected a number"},
		{"vars x rules x >= §100001", "larger than the limit of 100000"},
		{"vars x rules x >= 1 §x' = 1;", `expected "," or "->"`},
		{"vars x rules true -> x §= 1;", `expected "'"`},
		{"vars x rules true -> x' = 1, §x' = 2;", `this rule already assigns "x"`},
		{"vars x y rules true -> x' = x + §y;", `copying a counter is not supported: "y" also keeps its value`},
		{"vars x y rules true -> x' = y, y' = §y;", "copying a counter is not supported"},
		{"vars x rules true -> x' = x + §x;", "copying a counter is not supported"},
		{"vars x rules true -> x' = 2 §* x;", "multiplication is not supported"},
		{"vars x y rules true -> x' = x - §y, y' = 0;", "subtracting a counter is not supported"},
		{"vars x rules true -> x' = 1\n§true -> x' = 2;", `expected "," or ";"`},
		{"vars x rules true -> x' = 1;§", `expected "init", but the file ends`},
		{"vars x rules init x = 1, §x = 2", `counter "x" already has its first value`},
		{"vars x y rules init x = 1\n§y = 2", `expected "," or "target"`},
		{"vars x rules init x §<= 1", `expected "=", ">=" or "in"`},
		{"vars x rules init x in [§2, 1]", "this interval is empty"},
		{"vars x y rules init x = 60000, §y >= 60000", "more tokens at the start than the limit"},
		{"vars x rules init x = 0 target§", "expected a counter, but the file ends"},
		{"vars x rules init x = 0 target x §= 1", "a test for equality in a target is not supported"},
		{"vars x rules init x = 0 target x >= 1 §x >= 2", `expected "," or a new line`},
		{"vars x rules init x = 0 target x >= 1 invariants x = 1 §target x >= 0", `"target" is out of place`},
		{"vars x rules\n" + strings.Repeat("true -> x' = x + 100000;\n", 10) + "§true -> x' = x + 1; init x = 0 target x >= 1", "move more tokens in all than the limit"},
	},
}

func optionsFor(name string) (options lang.Options) {
	if strings.HasSuffix(name, ".tts") {
		options.Target = "0|0,0"
	}
	return options
}

func TestNetErrorsHaveAPlaceAndACause(t *testing.T) {
	for name, cases := range faultyNets {
		for _, c := range cases {
			before, after, _ := strings.Cut(c.source, "§")
			lines := strings.Split(before, "\n")
			place := fmt.Sprintf("%s:%d:%d: ", name, len(lines), 1+len([]rune(lines[len(lines)-1])))
			_, err := optionsFor(name).Parse(name, []byte(before+after))
			if err == nil || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), c.message) {
				t.Errorf("%q: want %s%s, got %v", c.source, place, c.message, err)
			}
		}
	}
}

func TestOptionsAreChecked(t *testing.T) {
	const net = "2 2\n"
	for _, c := range []struct {
		name, source string
		options      lang.Options
		message      string
	}{
		{"f.tts", net, lang.Options{}, "f.tts has no target"},
		{"f.tts", net, lang.Options{Target: "1"}, `--target:1:2: expected "|"`},
		{"f.tts", net, lang.Options{Target: "2|0"}, "--target:1:1: 2 is not a shared state"},
		{"f.tts", net, lang.Options{Target: "1|0,"}, "--target:1:5: expected a local state"},
		{"f.tts", net, lang.Options{Target: "1|0/1"}, "--target:1:4: expected the end of a target"},
		{"f.tts", net, lang.Options{Target: "1|0\n1|1"}, "--target:2:1: there must be just one line"},
		{"f.tts", net, lang.Options{Target: "1|0", Initial: "0/2"}, "--initial:1:3: 2 is not a local state"},
		{"f.tts", net, lang.Options{Target: "1|0", Initial: " "}, "--initial:1:1: expected a start"},
		{"f.tts", net, lang.Options{Target: "1|0", AllInMain: true}, "--all-in-main applies only to a Boolean program"},
		{"f.spec", "", lang.Options{Initial: "0/0"}, "--initial applies only to a thread transition system"},
		{"f.spec", "", lang.Options{Constants: lang.Constants{"N": 1}}, "-D applies only to"},
		{"f.bp", "skip;", lang.Options{Target: "0|0"}, "--target applies only to"},
		{"f.bp", "skip;", lang.Options{Dialect: "bebop"}, "--dialect is cprover or getafix"},
	} {
		if _, err := c.options.Parse(c.name, []byte(c.source)); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%+v: want %s, got %v", c.options, c.message, err)
		}
	}
}

func checkNet(t *testing.T, name, source string, options lang.Options, fails bool) {
	t.Helper()
	program, err := options.Parse(name, []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	result, err := counter.Check(t.Context(), program, counter.Options{Threads: lang.AnyThreads})
	if err == nil && fails {
		err = explicit.Replay(program, result)
	}
	if want := map[bool]lang.Verdict{false: lang.Safe, true: lang.Unsafe}[fails]; err != nil || result.Verdict != want {
		t.Errorf("%q with %+v: want %s, got %s (%v)", source, options, want, result.Verdict, err)
	}
}

func TestThreadSystemCorners(t *testing.T) {
	for _, c := range []struct {
		edges, initial, target string
		fails                  bool
	}{
		{"", "", "0|0,0", true},
		{"", "0|0", "0|0,0", false},
		{"", "0|0/0", "0|0,0", true},
		{"", "1", "1|", true},
		{"0 1 ~> 1 2", "0|", "1|", true},
		{"0 0 ~> 1 2", "", "1|0", false},
		{"0 0 -> 1 1 1 ~> 2", "", "1|2", false},
		{"0 0 -> 1 0 0 ~> 2", "", "1|0,2", true},
		{"0 0 -> 1 0 0 ~> 2", "", "1|0,0", false},
		{"0 0->1 0\t0~>2 0~>1 # both", "", "1|1,2", true},
		{"0 0 -> 1 0 1 ~> 2 2 ~> 1", "0|0,1,1,2", "1|1,2,2", true},
		{"0 0 -> 1 0 0 ~> 0 0 ~> 2", "", "1|0,0,2", true},
		{"0 0 +> 0 1", "0|0", "0|0,1,1,1", true},
		{"0 0 +> 1 1", "0|0", "1|1,1", false},
		{"0 0 -> 0 1", "", "0|7", false},
	} {
		checkNet(t, "<stdin>", "# counts\n2 3\n"+c.edges, lang.Options{Initial: c.initial, Target: c.target}, c.fails)
	}
}

func TestCounterSystemCorners(t *testing.T) {
	for _, c := range []struct {
		rules, start, target string
		fails                bool
	}{
		{"", "x = 0, y = 0, z = 0", "true", true},
		{"", "x = 0, y = 0", "z >= 3", true},
		{"", "x in [1, 2], y = 0, z > 0,", "x >= 2, z >= 5", true},
		{"", "x in [1, 2], y = 0, z = 0", "x > 2", false},
		{"", "x = 1, y = 0, z = 0", "x >= 1,\ny >= 1", false},
		{"", "x = 1, y = 0, z = 0", "y >= 1\nx >= 1", true},
		{"-> x' = x - 1, z' = z + 1", "x = 1, y = 0, z = 0", "z >= 2", false},
		{"true -> x' = y, y' = x;", "x = 2, y = 1, z = 0", "x >= 1, y >= 2", true},
		{"true -> x' = y, y' = x;", "x = 2, y = 1, z = 0", "x >= 2, y >= 2", false},
		{"true -> x' = x + y - 3, y' = 0, z' = 1;", "x = 1, y = 1, z = 0", "z >= 1", false},
		{"true -> x' = -3 + x + y, y' = 0, z' = 1;", "x = 1, y = 2, z = 0", "z >= 1", true},
		{"x >= 2 -> x' = 0, y' = y + 1;", "x >= 1, y = 0, z = 0", "y >= 2", false},
		{"x >= 1, y >= 1 -> x' = x - 1, y' = y + 1;", "x >= 1, y = 0, z = 0", "y >= 1", false},
		{"x >= 1 -> x' = 3; x >= 1 -> ;", "x = 1, y = 0, z = 0", "x >= 3", true},
		{"x >= 1, y >= 1 -> x' = x - 1, y' = y - 1, z' = 1;", "x = 1, y = 1, z = 0", "z >= 1", true},
		{"x >= 1 -> x' = 3;", "x = 1, y = 0, z = 0", "x >= 4", false},
		{"true -> x' = x + 1;", "x = 0, y = 0, z = 0", "x >= 1\ninvariants x = 1, y = 1", true},
	} {
		checkNet(t, "<stdin>", fmt.Sprintf("vars x, y z rules %s init %s target %s", c.rules, c.start, c.target), lang.Options{}, c.fails)
	}
}

// fuzzNet holds of any input: errors have a place, templates keep their contract, and a trace is a run of the file.
func fuzzNet(t *testing.T, name, source string, options lang.Options) {
	program, err := options.Parse(name, []byte(source))
	if fault, ok := errors.AsType[*lang.Error](err); err != nil {
		if !ok || fault.Line < 1 || fault.Column < 1 || fault.Error() == "" {
			t.Fatalf("an error without a place: %v", err)
		}
		return
	}
	lowered := template.Of(program)
	if len(lowered.Stmts) > 100 || lowered.FixedTokens()+lowered.LeastThreads() > 6 {
		return
	}
	checkContract(t, lowered)
	if _, err := explicit.Check(t.Context(), program, explicit.Options{Threads: lowered.LeastThreads() + 1}); err != nil {
		t.Fatal(err)
	}
}

func FuzzTTS(f *testing.F) {
	f.Add("# déjà vu\r\n3 6\n0 0 +> 1 1\n1 1 -> 1 2 0 ~> 3 0 ~> 4 # both\n1 3 ~> 2 5", "2|2,4,5", "0|0,0/1")
	f.Add("2 2\n0 0 -> 1 1", "1|", "0/0")
	f.Fuzz(func(t *testing.T, source, target, initial string) {
		fuzzNet(t, "f.tts", source, lang.Options{Target: " " + target, Initial: initial})
	})
}

func FuzzSpec(f *testing.F) {
	f.Add("vars a b é # déjà vu\nrules a >= 1, b > 0 -> a' = a + b - 2, b' = 0, é' = 1;\ntrue -> b' = b + 1\ninit a >= 1, b in [0, 1]\ntarget é >= 1,\na >= 1\nb >= 9\ninvariants a = 1")
	f.Add("vars a b rules a >= 2 -> a' = a - 1, b' = b + 2; init a = 2, b = 0 target b >= 2")
	f.Fuzz(func(t *testing.T, source string) { fuzzNet(t, "f.spec", source, lang.Options{}) })
}
