package oracle

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"bboom/cabs/internal/dev/cgen"
)

// safeMath is csmith's library of arithmetic that avoids undefined behaviour.
const safeMath = "/usr/include/csmith/safe_math.h"

// csmithHeader stands in for csmith.h. It gives safeMath what that needs, and has no checksum.
// UNSAFE_FLOAT takes the guards, and their headers, from the floating-point functions, which are never called.
const csmithHeader = `#include <limits.h>
#include <stdint.h>
#define STATIC static
#define UNSAFE_FLOAT
#define FUNC_NAME(name) safe_##name
#define UNDEFINED(fallback) (fallback)
#define LOG_INDEX
#define LOG_EXEC
#include "` + safeMath + `"`

// csmithOptions keep to what sapa accepts, and to sizes that inlining every call can bear.
var csmithOptions = strings.Fields(`--no-unions --no-float --no-argc --concise
	--max-funcs 4 --max-block-depth 3 --max-block-size 4 --max-expr-complexity 5
	--max-array-dim 2 --max-array-len-per-dim 4 --max-struct-fields 5`)

const (
	// candidates is how many of csmith's seeds belong to one of ours.
	candidates = 64
	// leastResults keeps out the many programs that return at once, which would flatter the share decided.
	leastResults = 5
	mostLines    = 350
	// csmithRunLimit is far more than a program needs that sapa could follow to its end.
	csmithRunLimit = 500 * time.Millisecond
)

// csmithProgram returns the first candidate for a seed that is of a fair size and ends in time, with its results.
func csmithProgram(ctx context.Context, csmith string, gcc compiler, dir string, seed uint64) (program, results, error) {
	gcc.runLimit = csmithRunLimit
	for i := range uint64(candidates) {
		source, err := runCsmith(ctx, csmith, dir, seed*candidates+i, modelOf(seed))
		if err != nil {
			return program{}, nil, err
		}
		if strings.Count(source, "OBSERVE") < leastResults || strings.Count(source, "\n") > mostLines {
			continue
		}
		p := newProgram("csmith", seed, source)
		expected, err := gcc.observe(ctx, dir, p)
		if !errors.Is(err, errEndless) {
			return p, expected, err
		}
	}
	return program{}, nil, errors.New("each of csmith's programs is too small, too large or endless")
}

// runCsmith needs a folder, because csmith keeps a file platform.info where it runs.
func runCsmith(ctx context.Context, csmith, dir string, seed uint64, model cgen.DataModel) (string, error) {
	pointerSize := 8
	if model == cgen.ILP32 {
		pointerSize = 4
	}
	platform := fmt.Appendf(nil, "integer size = 4\npointer size = %d\n", pointerSize)
	if err := os.WriteFile(filepath.Join(dir, "platform.info"), platform, 0o600); err != nil {
		return "", err
	}
	generate := exec.CommandContext(ctx, csmith, append([]string{"--seed", strconv.FormatUint(seed, 10)}, csmithOptions...)...)
	generate.Dir = dir
	out, err := generate.Output()
	if err != nil {
		return "", fmt.Errorf("csmith: %w\n%s", err, out)
	}
	return observeGlobals(string(out))
}

var (
	checksumLoop = regexp.MustCompile(`for \((\w+) = 0; \w+ < (\d+);`)
	checksumCall = regexp.MustCompile(`transparent_crc\(([^,]+),`)
	subscript    = regexp.MustCompile(`\[([a-z]\w*)\]`)
	blankLines   = regexp.MustCompile(`\n\s*\n`)
)

// observeGlobals replaces csmith's main by one that observes each value of the checksum by itself.
func observeGlobals(source string) (string, error) {
	definitions, main, _ := strings.Cut(source, "int main (void)")
	_, checksum, ok := strings.Cut(main, "func_1();")
	if !ok {
		return "", errors.New("csmith's main has an unknown form")
	}
	definitions = strings.Replace(blankLines.ReplaceAllString(definitions, "\n"), `#include "csmith.h"`, csmithHeader, 1)
	lines := []string{definitions + "int main(void) {", "func_1();"}
	lengths := map[string]int{}
	for line := range strings.Lines(checksum) {
		if loop := checksumLoop.FindStringSubmatch(line); loop != nil {
			length, err := strconv.Atoi(loop[2])
			if err != nil {
				return "", err
			}
			lengths[loop[1]] = length
		}
		if call := checksumCall.FindStringSubmatch(line); call != nil {
			for _, value := range elements(call[1], lengths) {
				lines = append(lines, "OBSERVE("+value+");")
			}
		}
	}
	return strings.Join(append(lines, "FINISH();", "return 0;"), "\n    ") + "\n}\n", nil
}

// elements spells out an expression for all values of the loop counters in its subscripts.
func elements(expression string, lengths map[string]int) []string {
	counter := subscript.FindStringSubmatch(expression)
	if counter == nil {
		return []string{expression}
	}
	var all []string
	for i := range lengths[counter[1]] {
		all = append(all, elements(strings.Replace(expression, counter[0], fmt.Sprintf("[%d]", i), 1), lengths)...)
	}
	return all
}
