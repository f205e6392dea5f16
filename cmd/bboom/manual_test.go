package main

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestTheManualHasEveryFlag(t *testing.T) {
	manual := ""
	for _, path := range []string{"../../docs/commands.md", "../../docs/export.md", "../../docs/editors.md", "../../docs/playground.md"} {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		manual += string(page)
	}
	for _, command := range append(newRootCommand().Commands(), newBoomCommand("boom")) {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(manual, "--"+flag.Name) {
				t.Errorf("%s --%s is not in the manual", command.Name(), flag.Name)
			}
		})
	}
}
