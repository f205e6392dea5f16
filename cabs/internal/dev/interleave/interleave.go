// Package interleave runs every schedule of a small pthreads program. It shares no code with sapa, not even a parser.
//
// gcc compiles the program with -fsanitize=thread, which puts a call before each access to memory. In place of the
// sanitizer, the program is linked with the C files in runtime/, where each such call and each function of pthreads
// is a step of a coroutine. A search then takes the steps in every order, and applies the definitions of docs/c.md
// to each state.
//
// What it finds is real. It can miss what needs an input above the number of threads, another order of operands than
// gcc's, a local of an inner block, or a malloc that fails. Thread-local variables are not modelled.
package interleave

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Findings is a set of the things that some run meets.
type Findings uint8

// The findings. The first four are failures.
const (
	Assertion Findings = 1 << iota
	Race
	Deadlock
	Memory
	// Undefined is other undefined behaviour, which sapa may follow further than we do.
	Undefined
	// Bound says that a thread was kept from running, and Standstill that all the others then came to wait.
	Bound
	Standstill
	// Incomplete says that there were too many states.
	Incomplete
)

var findingNames = strings.Fields("assertion race deadlock memory undefined bound standstill incomplete")

func (f Findings) String() string {
	var names []string
	for i, name := range findingNames {
		if f&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, "+")
}

//go:embed runtime
var runtime embed.FS

// Explorer is gcc with the compiled runtime.
type Explorer struct{ gcc, runtime string }

// New compiles the runtime into an empty folder. gcc must build for x86-64.
func New(ctx context.Context, gcc, dir string) (*Explorer, error) {
	if err := os.CopyFS(dir, runtime); err != nil {
		return nil, err
	}
	e := &Explorer{gcc, filepath.Join(dir, "runtime.o")}
	build := []string{"-O2", "-fno-strict-aliasing", "-fno-stack-protector", "-fcf-protection=none", "-fno-pie", "-r", "-o", e.runtime}
	sources, _ := fs.Glob(runtime, "runtime/*.c") // the pattern is well formed
	for _, source := range sources {
		build = append(build, filepath.Join(dir, source))
	}
	return e, e.compile(ctx, "", build...)
}

func (e *Explorer) compile(ctx context.Context, source string, args ...string) error {
	gcc := exec.CommandContext(ctx, e.gcc, args...)
	gcc.Stdin = strings.NewReader(source)
	if out, err := gcc.CombinedOutput(); err != nil {
		return fmt.Errorf("gcc: %w\n%s", err, out)
	}
	return nil
}

// Program is the path of an executable that searches its own schedules.
type Program string

// replaced are the functions whose models have other names, since the search needs the real ones.
var replaced = strings.Fields("main malloc calloc free memset memcpy exit")

// Build compiles a program into a folder, with some more of gcc's flags.
func (e *Explorer) Build(ctx context.Context, dir, source string, flags ...string) (Program, error) {
	object, binary := filepath.Join(dir, "program.o"), filepath.Join(dir, "program")
	args := []string{"-fsanitize=thread,bounds", "-fno-builtin", "-fno-stack-protector", "-fno-pie", "-pipe", "-c", "-o", object, "-xc", "-"}
	for _, name := range replaced {
		args = append(args, "-D"+name+"=model_"+name)
	}
	if err := e.compile(ctx, source, append(args, flags...)...); err != nil {
		return "", err
	}
	return Program(binary), e.compile(ctx, "", "-no-pie", "-Wl,-z,now", "-o", binary, object, e.runtime)
}

// Explore searches with at most some threads besides main, and stops after some states.
func (p Program) Explore(ctx context.Context, threads, states int) (Findings, error) {
	search := exec.CommandContext(ctx, string(p), strconv.Itoa(threads), strconv.Itoa(states))
	search.Dir = filepath.Dir(string(p)) // for a core file
	out, err := search.Output()
	if state := search.ProcessState; state != nil && !state.Exited() { // the program crashed, or loops
		return Undefined | Incomplete, ctx.Err()
	}
	if err != nil {
		return 0, err
	}
	found, err := strconv.ParseUint(strings.TrimSpace(string(out)), 10, 8)
	return Findings(found), err
}
