package corpus

import (
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/cli"
)

// Check asks a command, bboom or sapa, every question of a table. Each row is a subtest.
// The command is a name on PATH or an absolute path.
func Check(t *testing.T, command, table string) {
	t.Helper()
	check(t, command, table, func(row Row) []Question { return row.Questions })
}

// CheckWith asks about n threads in the rows that Check asks only about any number.
// The programs that fail from "some" number must fail with n.
func CheckWith(t *testing.T, command, table string, n report.Threads) {
	t.Helper()
	check(t, command, table, func(row Row) []Question {
		if first := row.Questions[0]; first.Threads == report.Any && first.Fewest == 0 {
			return []Question{{Threads: n, Want: first.Want}}
		}
		return nil
	})
}

func check(t *testing.T, command, table string, questions func(Row) []Question) {
	t.Helper()
	rows, err := Read(table)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		t.Run(strings.Join(append([]string{row.File}, row.Flags...), " "), func(t *testing.T) {
			for _, q := range questions(row) {
				got, err := row.ask(t.Context(), command, filepath.Dir(table), q.Threads)
				if err == nil {
					err = row.judge(q, got)
				}
				if err != nil {
					t.Errorf("-n %s: %v", q.Threads, err)
				}
			}
		})
	}
}

// answer is the part of the JSON that a table speaks of.
type answer struct {
	Outcome   Outcome `json:"verdict"`
	Threads   report.Threads
	Violation string
	Reason    string
	Warnings  []string
}

func (r Row) ask(ctx context.Context, command, dir string, n report.Threads) (answer, error) {
	// The row's flags come last, so that a -n among them wins.
	run := exec.CommandContext(ctx, command, slices.Concat([]string{"check", r.File, "--json", "-n", n.String()}, r.Flags)...)
	var stderr strings.Builder
	run.Dir, run.Stderr = dir, &stderr
	stdout, err := run.Output()
	if run.ProcessState == nil {
		return answer{}, err
	}
	code := cli.Exit(run.ProcessState.ExitCode())
	if code == cli.ExitBadInput {
		return answer{Outcome: Refused, Reason: stderr.String()}, nil
	}
	var got answer
	if json.Unmarshal(stdout, &got) != nil || code != cli.ExitFor(report.Verdict(got.Outcome)) {
		return answer{}, fmt.Errorf("exit code %d, with the output\n%s%s", int(code), stdout, &stderr)
	}
	return got, nil
}

func (a answer) is(outcome Outcome) bool {
	return a.Outcome == outcome || outcome == Warned && a.Outcome == Safe && len(a.Warnings) > 0
}

func (r Row) judge(q Question, got answer) error {
	switch {
	case slices.ContainsFunc(r.Also, got.is):
		return nil
	case !got.is(q.Want):
		return fmt.Errorf("want %s, got %s %s", q.Want, got.Outcome, got.Reason)
	case q.Fewest > 0 && got.Threads != q.Fewest:
		return fmt.Errorf("the fewest threads that fail are %s, not %s", q.Fewest, got.Threads)
	case got.is(Unsafe) && len(r.Violations) > 0 && !slices.Contains(r.Violations, got.Violation):
		return fmt.Errorf("the violation is %s, not %q", strings.Join(r.Violations, " or "), got.Violation)
	}
	return nil
}
