package doctest

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bboom/internal/dev/testenv"
)

var update = flag.Bool("update", false, "write the actual output into the pages")

const root = "../../.."

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n.*?```")
	commandLine  = regexp.MustCompile(`(?m)^\$ (.*)$`)
	duration     = regexp.MustCompile(`\d+\.\d+ s\b`)
)

// build returns a folder with both commands.
func build(t *testing.T) string {
	// The test cache knows only of files that this process looked at.
	_ = filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return nil
	})
	return testenv.Build(t, "bboom", "sapa")
}

// The commands of a page run in turn, in a copy of examples/tutorial; the README's run above a copy of examples.
// Only standard output is compared, and times are not.
func TestConsoleBlocks(t *testing.T) {
	shell, bin := testenv.Tool(t, "sh"), build(t)
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/commands.md", "docs/json.md", "docs/export.md", "docs/foreign.md"} {
		path, dir := filepath.Join(root, name), t.TempDir()
		page, err := os.ReadFile(path)
		if err != nil || !consoleBlock.Match(page) {
			t.Fatalf("%s has no console block (%v)", name, err)
		}
		from, to := filepath.Join(root, "examples", "tutorial"), dir
		if name == "README.md" {
			from, to = filepath.Join(root, "examples"), filepath.Join(dir, "examples")
		}
		if err := os.CopyFS(to, os.DirFS(from)); err != nil {
			t.Fatal(err)
		}
		actual := consoleBlock.ReplaceAllStringFunc(string(page), func(want string) string {
			got, complaints := "```console\n", &strings.Builder{}
			for _, match := range commandLine.FindAllStringSubmatch(want, -1) {
				command := exec.Command(shell, "-c", match[1])
				command.Dir, command.Stderr = dir, complaints
				command.Env = append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				out, err := command.Output()
				if err != nil && command.ProcessState.ExitCode() != 10 {
					t.Errorf("%s: %s: %v\n%s", name, match[1], err, complaints)
				}
				got += match[0] + "\n" + string(out)
			}
			got += "```"
			if duration.ReplaceAllString(got, "") == duration.ReplaceAllString(want, "") {
				return want
			}
			if !*update {
				t.Errorf("%s has\n%s\nbut the output is\n%s\n%s", name, want, got, complaints)
			}
			return got
		})
		if *update && !t.Failed() {
			if err := os.WriteFile(path, []byte(actual), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}
