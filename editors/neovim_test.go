package editors_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"bboom/internal/dev/testenv"
)

// Neovim gets the file as the manual tells users to install it, and then plays testdata/session.lua.
func TestNeovim(t *testing.T) {
	nvim, bin, home := testenv.Tool(t, "nvim"), testenv.Build(t, "bboom"), t.TempDir()
	for from, to := range map[string]string{"neovim": ".config/nvim/plugin", "testdata": "."} {
		if err := os.CopyFS(filepath.Join(home, to), os.DirFS(from)); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	editor := exec.CommandContext(ctx, nvim, "--headless", "-n", "race.bp", "-c", "luafile session.lua", "-c", "qall!")
	editor.Dir, editor.Env = home, []string{"HOME=" + home, "LANG=C.UTF-8", "PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}
	output, err := editor.CombinedOutput()
	got, _ := os.ReadFile(filepath.Join(home, "transcript.txt"))
	want, _ := os.ReadFile("testdata/session.txt")
	if err != nil || len(got) == 0 || string(got) != string(want) {
		t.Errorf("the transcript is\n%s\nwant\n%s\n%v\n%s", got, want, err, output)
	}
}
