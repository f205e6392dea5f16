package oracle

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"bboom/cabs/internal/dev/cgen"
)

// A compiler is gcc.
type compiler struct {
	path string
	// runLimit is the time that a program gets.
	runLimit time.Duration
}

var errEndless = errors.New("it does not end in time under gcc")

// observe builds a program in a folder and runs it.
func (gcc compiler) observe(ctx context.Context, dir string, p program, flags ...string) (results, error) {
	binary, err := gcc.build(ctx, dir, p, append([]string{
		`-DOBSERVE(...)=__builtin_printf("%d %llu\n", __LINE__, (unsigned long long)(__VA_ARGS__))`,
		`-DFINISH()=__builtin_printf("end")`,
	}, flags...)...)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, gcc.runLimit)
	defer cancel()
	var complaints bytes.Buffer
	run := exec.CommandContext(ctx, binary)
	run.Stderr = &complaints
	out, err := run.Output()
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, errEndless
	case err != nil:
		return nil, fmt.Errorf("gcc's build: %w\n%s", err, &complaints)
	}
	return parseResults(string(out))
}

func (gcc compiler) build(ctx context.Context, dir string, p program, flags ...string) (string, error) {
	binary, width := filepath.Join(dir, p.name), "-m64"
	if p.model == cgen.ILP32 {
		width = "-m32"
	}
	build := exec.CommandContext(ctx, gcc.path, append([]string{"-std=gnu17", "-fwrapv", width, "-o", binary, "-xc", "-"}, flags...)...)
	build.Stdin = strings.NewReader(p.source)
	out, err := build.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("gcc: %w\n%s", err, errorLines(string(out)))
	}
	return binary, nil
}

// errorLines drops the warnings, of which generated programs draw many.
func errorLines(diagnostics string) string {
	var kept strings.Builder
	for line := range strings.Lines(diagnostics) {
		if strings.Contains(line, "error") || strings.Contains(line, "ld:") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}

func parseResults(output string) (results, error) {
	output, finished := strings.CutSuffix(output, "end")
	if !finished {
		return nil, errors.New("gcc's build did not reach FINISH")
	}
	all := results{}
	for text := range strings.Lines(output) {
		var line lineNumber
		var value uint64
		if _, err := fmt.Sscan(text, &line, &value); err != nil {
			return nil, fmt.Errorf("gcc's build printed %q: %w", text, err)
		}
		all[line] = append(all[line], value)
	}
	return all, nil
}
