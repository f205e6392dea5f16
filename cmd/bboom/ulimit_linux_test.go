package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"bboom/internal/dev/testenv"
)

// limited runs bboom, which TestMain has put on PATH, under a ulimit.
func limited(t *testing.T, limit, arguments, input string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-c", fmt.Sprintf("ulimit %s && exec bboom %s", limit, arguments))
	// With glibc's reserves for each thread, Go itself now and then fails to start.
	command.Stdin, command.Env = strings.NewReader(input), append(os.Environ(), "GOMAXPROCS=2", "MALLOC_ARENA_MAX=1")
	return command
}

func stars(section string, count int) string {
	var names []string
	for i := range count {
		names = append(names, fmt.Sprint("v", i))
	}
	return fmt.Sprintf("%s %s = *; 1: assert v0 || !v0 || %s;", section, strings.Join(names, " = *, "), strings.Join(names, " ^ "))
}

func TestAUlimitGivesUnknown(t *testing.T) {
	const data, space = "-d 200000", "-v 1600000"
	// No order of the variables keeps the middle of this small.
	tangle := strings.TrimSuffix(stars("shared", 101), ";") + "; assume 1"
	for i := range 300 {
		tangle += fmt.Sprintf(" && (v%d | !v%d | v%d)", i%101, (i*i+7)%101, (i*37+i/101*11+3)%101)
	}
	tangle += "; assert v0;"
	for _, c := range []struct{ limit, arguments, input, want string }{
		{data, "check - -n 2", "assert 1;", `\Asafe for`},
		{data, "check - -n 2 --engine explicit", stars("shared", 200), `\Aunknown: the memory limit of 195 MiB \(ulimit -d\) was reached; no run of`},
		{data, "check - -n 2 --engine counter --max-memory 9G", tangle, `\Aunknown: the memory limit of 195 MiB \(ulimit -d\) was reached; `},
		{data, "--threadbound 2 -", tangle, `(?m)^unknown: the memory limit of 195 MiB`},
		// These ask for more at once than any margin covers.
		{space, "check - -n 100000 --engine explicit --json", stars("local", 15_000), `\A\{"format":1,"verdict":"unknown","threads":100000,.*\(ulimit -v\) was reached; .*\}\n\z`},
		{data, "graph - -n 500", stars("local", 15_000), `\Aunknown: the memory limit of 195 MiB \(ulimit -d\) was reached\n\z`},
	} {
		command := limited(t, c.limit, c.arguments, c.input)
		out, _ := command.CombinedOutput()
		code := command.ProcessState.ExitCode()
		if !regexp.MustCompile(c.want).Match(out) || (code == 3) != strings.Contains(c.want, "unknown") || code != 3 && code != 0 {
			t.Errorf("%s: exit code %d\n%.500s", c.arguments, code, out)
		}
	}
}

func TestASignalReachesTheWorkUnderAUlimit(t *testing.T) {
	command := limited(t, "-d 4000000", "sim ../../testdata/boolean/race.bp", "")
	command.Stdin = nil
	commands, _ := command.StdinPipe()
	answers, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	fmt.Fprintln(commands, "moves")
	if line, err := bufio.NewReader(answers).ReadString('\n'); line != "> moves\n" || command.Process.Signal(syscall.SIGTERM) != nil {
		t.Fatalf("got %q, %v", line, err)
	}
	if err := command.Wait(); command.ProcessState.ExitCode() != 128+int(syscall.SIGTERM) {
		t.Errorf("got %v", err)
	}
}
