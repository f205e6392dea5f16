package export_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/internal/dev/testenv"
	"bboom/internal/view/export"
	"bboom/lang"
)

// list joins copies of a pattern in which "#" counts from 0, and "@" is the next number round.
func list(pattern string, count int) string {
	items := make([]string, count)
	for i := range items {
		items[i] = strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint((i+1)%count)).Replace(pattern)
	}
	return strings.Join(items, ", ")
}

// runOn runs a shell command in a folder where FILE is the model.
func runOn(t *testing.T, model []byte, line string) string {
	t.Helper()
	line = strings.Replace(line, "spin -run", "spin -run -O0", 1) // optimising takes far longer than these searches
	command := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-c", line)
	command.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(command.Dir, "FILE"), model, 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := command.CombinedOutput()
	return fmt.Sprintf("%s%v", out, err)
}

func promela(t *testing.T, source string, threads lang.Threads) export.Translation {
	t.Helper()
	model, err := export.Promela(template.Of(parse(t, source)), export.Options{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range model.Warnings {
		if !strings.Contains(string(model.Text), "Warning: "+warning) {
			t.Errorf("the header lacks %q", warning)
		}
	}
	return model
}

func TestSpinAcceptsLargePrograms(t *testing.T) {
	testenv.Tool(t, "spin")
	for name, source := range map[string]string{
		"a long d_step":    "shared " + list("v# = 0", 2100) + "; 1: " + list("v#", 2100) + " = " + list("v@", 2100) + ";",
		"many d_steps":     "shared a = 0; 1: " + strings.Repeat("a = !a;", 2100),
		"a long ending":    "local " + list("v# = 0", 2100) + "; skip;",
		"a long merge":     "local " + list("v# = 0", 300) + "; 1: start_thread goto 1;",
		"a chain of gotos": strings.Repeat("skip;", 1100) + "assert 0;",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if out := runOn(t, promela(t, source, 2).Text, "spin -a FILE"); out != "<nil>" {
				t.Errorf("%.500s", out)
			}
		})
	}
}

func TestTheCommandInTheHeaderGivesTheVerdict(t *testing.T) {
	testenv.Tool(t, "spin")
	testenv.Tool(t, "gcc")
	// The wide statement is too long for a d_step, and its swap needs temporaries.
	swap := "shared a = 0, b = 1, " + list("v# = 0", 1000) + "; 1: a, b, " + list("v#", 1000) + " = b, a, " + list("1", 1000) + "; assert a && !b && v999;"
	for _, c := range []struct {
		source  string
		threads lang.Threads
		want    string
		warns   bool
	}{
		{"local a = 0; 1: assert !a; [a] = 1;", 254, "assertion violated", true},
		{"local " + list("v# = 0", 8) + "; 1: start_thread goto 1; assume 0;", 254, "errors: 0", true},
		{swap, 1, "errors: 0", false},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			model := promela(t, c.source, c.threads)
			out := runOn(t, model.Text, string(regexp.MustCompile(`spin -run .*`).Find(model.Text)))
			if warnings := model.Warnings; !strings.Contains(out, c.want) || (len(warnings) > 0) != c.warns {
				t.Errorf("%.50s: %q\n%.1000s", c.source, warnings, out)
			}
		})
	}
}

func TestTheCommandsInTheHeaderCheckEverything(t *testing.T) {
	testenv.Tool(t, "spin")
	testenv.Tool(t, "gcc")
	// Fairness to this many threads is past Spin's default.
	model := promela(t, "shared go = false; process p[8] { wait: await go; } process q { await false; } progress at wait leadsto go;", 1)
	commands := regexp.MustCompile(`spin -run .*`).FindAllString(string(model.Text), -1)
	if len(commands) != 2 {
		t.Fatalf("got %q", commands)
	}
	for i, want := range []string{`pan:1: invalid end state`, `pan:1: accept`} {
		if out := runOn(t, model.Text, commands[i]); !strings.Contains(out, want) {
			t.Errorf("%s:\n%.1000s", commands[i], out)
		}
	}
}

func TestWhatIsPastSpinsLimitsIsRefused(t *testing.T) {
	for source, want := range map[string]string{
		"process p[200] { skip; } process q[55] { skip; }":                                        "limit of 254, not 255",
		"process p[127] { wait: await self == 0; over: skip; } progress at wait leadsto at over;": "254 proctypes and claims",
		"shared int(0..5000) x = 0; x = * constrain 'x > x;":                                      "an option for each value",
	} {
		if _, err := export.Promela(template.Of(parse(t, source)), export.Options{Threads: 1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
