//go:build unix

package checker

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"bboom/cabs/internal/dev/fixture"
	"bboom/internal/base/report"
)

func fake(t *testing.T, script string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), executable)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFindTriesItsPlacesInOrder(t *testing.T) {
	named, fromEnvironment, onPath := fake(t, ""), fake(t, ""), fake(t, "")
	t.Setenv("PATH", filepath.Dir(onPath))
	for _, c := range []struct{ flag, environment, want string }{
		{named, fromEnvironment, named}, {"", fromEnvironment, fromEnvironment}, {"", "", onPath},
		{named + "-missing", fromEnvironment, ""}, {"", named + "-missing", ""},
	} {
		t.Setenv("BBOOM", c.environment)
		if got, err := Find(c.flag); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}

func TestOnlyAProperAnswerIsAVerdict(t *testing.T) {
	for script, complaint := range map[string]string{
		`echo '{"verdict": "safe", "threads": 3}'`:          "",
		`echo '{"verdict": "safe", "threads": 3}'; exit 10`: "exit status 10",
		`echo '{"verdict": "safe", "threads": 2}'`:          "no verdict",
		`echo '{}'`:             "no verdict",
		`true`:                  "no verdict",
		`echo oops >&2; exit 4`: "oops",
		`kill -KILL $$`:         "killed",
	} {
		result, err := Checker{Path: fake(t, script)}.Check(t.Context(), fixture.Written("skip;"), 3)
		if complaint == "" && (err != nil || result.Verdict != report.Safe) ||
			complaint != "" && (!errors.Is(err, report.ErrInternal) || !strings.Contains(err.Error(), complaint)) {
			t.Errorf("%s: got %v, %v", script, result.Verdict, err)
		}
	}
}

func TestTheContextEndsACheck(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := (Checker{Path: fake(t, "exec sleep 600")}).Check(ctx, fixture.Written(""), 1); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestTheMemoryLimitIsHandedOn(t *testing.T) {
	echo := fake(t, `echo "{\"verdict\": \"unknown\", \"reason\": \"$*\"}"; exit 3`)
	for limit, want := range map[uint64]string{0: "--timeout 0", 64 << 20: "--max-memory 67108864"} {
		result, err := Checker{Path: echo, MaxMemory: limit}.Check(t.Context(), fixture.Written(""), 1)
		if err != nil || !strings.HasSuffix(result.Reason, want) {
			t.Errorf("the arguments were %q, %v", result.Reason, err)
		}
	}
}

func TestAProgramThatIsNotWrittenHasNoVerdict(t *testing.T) {
	unwritten := errors.New("no room")
	_, err := Checker{Path: fake(t, "exec sleep 600")}.Check(t.Context(), func() (string, error) { return "", unwritten }, 1)
	if !errors.Is(err, unwritten) {
		t.Errorf("got %v", err)
	}
}
