package libc_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/dev/testenv"
)

var rounds = flag.Int("rounds", 2, "programs of calls to compare with glibc")

const prelude = `#define _GNU_SOURCE
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#define SIGN(e) ({ int sign = (e); (sign > 0) - (sign < 0); })
#define AT(e) SEE(({ typeof(&*a) at = (e); at ? at - a : -1; }))
#define BYTES(o) for (unsigned i = 0; i < sizeof o; i++)
#define FILL(o, odd) BYTES(o) ((unsigned char *)&o)[i] = i * 37 + (i == odd)
#define DUMP(o) SEE(({ unsigned h = 0; BYTES(o) h = h * 31 + ((unsigned char *)&o)[i]; h; }))
static long long same(long long n) { return n; }
static int by_key(const void *a, const void *b) { return *(short *)a - *(short *)b; }
`

// gcc's build of random calls prints what they give. The models must give the same, whatever their inputs, and fail no check.
func TestExactModelsAgreeWithGlibc(t *testing.T) {
	for seed := range *rounds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c := cases{rand.New(rand.NewPCG(uint64(seed), 0))}
			var blocks []string
			for _, kind := range []struct {
				write func() string
				count int
			}{{c.stringFunction, 30}, {c.wideFunction, 6}, {c.character, 6}, {c.conversion, 15}, {c.formatted, 15}, {c.scanned, 15}, {c.bytes, 15}, {c.options, 5}, {c.sorted, 1}} {
				for range kind.count {
					blocks = append(blocks, "{ "+strings.Join(strings.Fields(kind.write()), " ")+" }\n")
				}
			}
			model, options := "-m64", cfront.Options{Checks: cfront.Checks{Bounds: true, Pointers: true, Overflow: true, Division: true, Memory: true}}
			if seed%2 == 1 {
				model, options = "-m32", cfront.Options{DataModel: cfront.ILP32}
			}
			seen := runUnderGCC(t, model, blocks)
			for i, block := range blocks {
				agree(t, c.Rand, options, expecting(block, seen[i]))
			}
		})
	}
}

// runUnderGCC returns what each block sees, as a list of numbers.
func runUnderGCC(t *testing.T, model string, blocks []string) []string {
	dir := t.TempDir()
	source := prelude + "#define SEE(e) printf(\"%lluULL,\", (long long)(e))\nint main(void) {\n" + strings.Join(blocks, `puts("");`) + "}"
	if err := os.WriteFile(filepath.Join(dir, "t.c"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command(testenv.GCC(t, model), model, "-w", "-fno-builtin", "-o", filepath.Join(dir, "t"), filepath.Join(dir, "t.c")).CombinedOutput()
	if err == nil {
		out, err = exec.Command(filepath.Join(dir, "t")).Output()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return strings.Split(string(out), "\n")
}

// Optimising headers put macros, inline functions and other names in the place of many functions.
func TestModelsServeGlibcsOwnHeaders(t *testing.T) {
	c := cases{rand.New(rand.NewPCG(0, 0))}
	block := `{ unsigned h = 0; for (int c = -128; c < 256; c++) h = h * 31 + (*__ctype_b_loc())[c] + tolower(c) + 3 * toupper(c); SEE(h); }`
	for _, write := range []func() string{c.stringFunction, c.conversion, c.formatted, c.scanned, c.bytes, c.options} {
		block += "{ " + write() + " } { " + write() + " }"
	}
	seen := runUnderGCC(t, "-m64", []string{block})[0]
	gcc := exec.Command(testenv.GCC(t, "-m64"), "-E", "-O2", "-D_FORTIFY_SOURCE=2", "-x", "c", "-")
	gcc.Stdin = strings.NewReader(expecting(block, seen))
	source, err := gcc.Output()
	if err != nil {
		t.Fatal(err)
	}
	agree(t, c.Rand, cfront.Options{}, string(source))
}

// expecting returns a program that asserts what a block sees, and then calls reach_error.
func expecting(block, seen string) string {
	return prelude + "#define SEE(e) ({ long long got = (e); assert(got == expected[next++]); })\n" +
		"const long long expected[] = {" + seen + "}; int main(void) { int next = 0; " + block + " reach_error(); }"
}

func agree(t *testing.T, random *rand.Rand, options cfront.Options, source string) {
	t.Helper()
	_, calls, _ := strings.Cut(source, "const long long expected")
	p, err := cfront.Load("t.c", []byte(source), options)
	if err != nil {
		t.Errorf("%v in\n%s", err, calls)
		return
	}
	if ending := execute(p, random); ending != "call of reach_error" {
		t.Errorf("%s in\n%s", ending, calls)
	}
}

// execute runs one thread with random inputs and choices, and says how that ends.
func execute(p *ir.Program, random *rand.Rand) string {
	values := map[*term.Term]term.Value{}
	eval := func(t *term.Term) term.Value {
		return term.Eval(t, func(v *term.Term) term.Value {
			if value, set := values[v]; set {
				return value
			}
			if initial := p.Var(v).Init; initial != nil {
				return term.Eval(initial, nil)
			}
			return term.Value{Bits: random.Uint64() & term.Mask(v.Width())}
		})
	}
	blocked := func(n *ir.Node) bool { return n.Cond != nil && eval(n.Cond).Bits == 0 }
	for n, steps := p.Entry, 0; steps < 1_000_000; steps++ {
		if n.Kind == ir.Assert && blocked(n) {
			return n.Message
		}
		var results []term.Value
		for _, a := range n.Assigns {
			results = append(results, eval(a.Value))
		}
		for i, a := range n.Assigns {
			values[a.Var] = results[i]
		}
		next := slices.DeleteFunc(slices.Clone(n.Next), func(m *ir.Node) bool { return m.Kind == ir.Step && blocked(m) })
		if len(next) == 0 {
			return "the run stops"
		}
		n = next[random.IntN(len(next))]
	}
	return "the run does not end"
}
