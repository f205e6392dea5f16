package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

func TestRun(t *testing.T) {
	for _, c := range []struct {
		run    func() error
		code   Exit
		stderr string
	}{
		{func() error { return nil }, 0, ""},
		{func() error { return ExitFor(report.Safe) }, 0, ""},
		{func() error { return ExitFor(report.Unsafe) }, 10, ""},
		{func() error { return ExitFor("") }, 3, ""},
		{func() error { return errors.New("bad") }, 1, "tool: bad"},
		{func() error { return text.ErrorList{{File: "f", Pos: text.Pos{Line: 1, Column: 2}, Message: "bad"}} }, 1, "f:1:2: bad"},
		{func() error { return fmt.Errorf("%w: ours", report.ErrInternal) }, 4, "tool: internal error: ours"},
		{func() error { panic("ours") }, 4, "tool: internal error: ours"},
	} {
		var stderr strings.Builder
		root := &cobra.Command{Use: "tool", RunE: func(*cobra.Command, []string) error { return c.run() }}
		root.SetArgs([]string{})
		root.SetErr(&stderr)
		code := execute(root)
		if first, _, _ := strings.Cut(stderr.String(), "\n"); code != c.code || first != c.stderr {
			t.Errorf("got %d, %q; want %d, %q", code, first, c.code, c.stderr)
		}
	}
}

func TestFlags(t *testing.T) {
	const refused = "refused"
	for flag, cases := range map[pflag.Value]map[string]string{
		&ThreadsFlag{Least: 1, Most: 9}: {"any": "any", "1": "1", "9": "9", "0": refused, "-1": refused, "10": refused, "": refused},
		new(TimeoutFlag):                {"30": "30s", "0.5": "500ms", "2m": "2m0s", "0": "", "-1s": refused, "soon": refused, "NaN": refused},
		new(MemoryFlag):                 {"2G": "2.0 GiB", "200m": "200 MiB", "1.5GiB": "1.5 GiB", "200": refused, "-1G": refused, "99999999T": refused},
	} {
		for value, want := range cases {
			got := refused
			if flag.Set(value) == nil {
				got = flag.String()
			}
			if got != want {
				t.Errorf("%s %q: got %q, want %q", flag.Type(), value, got, want)
			}
		}
	}
}

func TestLimitsEndTheContextWithTheirCause(t *testing.T) {
	defer debug.SetMemoryLimit(math.MaxInt64)
	held := make([]byte, 32<<20)
	defer runtime.KeepAlive(held)
	for want, limit := range map[string]func(context.Context) (context.Context, context.CancelFunc){
		"the time limit of 1µs was reached":      new(TimeoutFlag(1000)).Limit,
		"the memory limit of 16 MiB was reached": new(MemoryFlag(16 << 20)).Limit,
	} {
		ctx, cancel := limit(t.Context())
		<-ctx.Done()
		cancel()
		if context.Cause(ctx).Error() != want {
			t.Errorf("got %v, want %s", context.Cause(ctx), want)
		}
	}
}

func TestCtrlC(t *testing.T) {
	ctx, cancel := Interruptible(t.Context())
	defer cancel()
	self, err := os.FindProcess(os.Getpid())
	if err != nil || self.Signal(os.Interrupt) != nil {
		t.Skip("a process cannot interrupt itself here")
	}
	<-ctx.Done()
	if !errors.Is(context.Cause(ctx), ErrInterrupted) {
		t.Errorf("got %v", context.Cause(ctx))
	}
}

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Symlink(path, link)); err != nil {
		t.Skip(err)
	}
	if err := WriteFile(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	info, _ := os.Stat(path)
	if entries, _ := os.ReadDir(dir); string(data) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 2 {
		t.Errorf("got %q with mode %v among %v", data, info.Mode(), entries)
	}
	if RefuseOverwrite(path, link) == nil || RefuseOverwrite(path, path+"2") != nil {
		t.Error("RefuseOverwrite does not go by the identity of files")
	}
	for _, bad := range []string{dir, filepath.Join(dir, "missing", "file")} {
		if err := WriteFile(bad, nil); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+bad+": ") || strings.Count(err.Error(), dir) != 1 {
			t.Errorf("got %v", err)
		}
	}
}

func TestNoEscapesOffATerminal(t *testing.T) {
	var out strings.Builder
	progress := StartProgress(&out)
	progress.Set("busy")
	progress.Stop()
	if got := PaletteFor(&out).Paint(Bad, "x"); got != "x" || out.Len() > 0 {
		t.Errorf("got %q and %q", got, out.String())
	}
	if got := (Palette{enabled: true}).Paint(Bad, "x"); got != "\x1b[1;31mx\x1b[0m" {
		t.Errorf("got %q", got)
	}
}
