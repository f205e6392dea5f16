package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"bboom/internal/dev/testenv"
)

func TestAUlimitGivesUnknown(t *testing.T) {
	command := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-c",
		"ulimit -d 170000 && exec sapa check ../../examples/c/stack-cas.c --mode oblivious -n 12 --json")
	command.Env = append(os.Environ(), "GOMAXPROCS=2", "BBOOM="+testenv.Bboom(t))
	out, _ := command.Output()
	var result struct{ Verdict, Reason string }
	if err := json.Unmarshal(out, &result); err != nil || command.ProcessState.ExitCode() != 3 ||
		result.Verdict != "unknown" || !strings.Contains(result.Reason, "(ulimit -d) was reached") {
		t.Errorf("%v, %v\n%s", command.ProcessState, err, out)
	}
}
