package export_test

import (
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/internal/dev/testenv"
	"bboom/internal/view/export"
)

func TestPeersFindNoDeadlockInACorrectLock(t *testing.T) {
	for _, tool := range []string{"rumur", "spin", "cc"} {
		testenv.Tool(t, tool)
	}
	for _, acquire := range []string{
		"atomic { assume !held; held = 1; }",
		"atomic { mine, held = held, 1; while (mine) { skip; } }",
		"atomic { mine = *; goto a, b; a: assume 0; b: assume mine && !held; held = 1; }",
		"atomic { skip; mine = 1 constrain ![mine]; }",
		"atomic { [ok] = *; mine = 1 constrain [ok] && !held; held = 1; }",
	} {
		t.Run(acquire, func(t *testing.T) {
			t.Parallel()
			source := "shared held = 0; local mine = 0, ok = 0; top: " + acquire + " held, mine = 0, 0; goto top;"
			model, err := export.Murphi(template.Of(parse(t, source)), export.Options{Threads: 3})
			if err != nil {
				t.Fatal(err)
			}
			const rumur = "rumur --threads 1 --output m.c FILE && cc -w -std=c11 m.c -lpthread && ./a.out"
			if out := runOn(t, model.Text, rumur); !strings.Contains(out, "No error found") {
				t.Errorf("%.2000s", out)
			}
			// Without its end labels, Spin reports a state in which no process can move.
			strict := strings.ReplaceAll(string(promela(t, source, 3).Text), " end", " at")
			if out := runOn(t, []byte(strict), "spin -a FILE && cc -w pan.c && ./a.out -w16"); !strings.Contains(out, "errors: 0") {
				t.Errorf("%.2000s", out)
			}
		})
	}
}

func TestASectionTooLargeToGuardIsNamed(t *testing.T) {
	parity := strings.ReplaceAll(list("v#", 40), ",", " ^")
	model := promela(t, "shared "+list("v# = 0", 40)+";\n1: atomic { while ("+parity+") { skip; } }", 2)
	if warnings := model.Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "the atomic section of line 2") {
		t.Errorf("got %q", warnings)
	}
}
