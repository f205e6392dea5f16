package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"bboom/cabs"
	"bboom/internal/cli"
	"bboom/internal/core/template"
)

type checkFlags struct {
	common
	threads       cli.ThreadsFlag
	json          bool
	html, saveDir string
}

func checkCommand() *cobra.Command {
	f := checkFlags{threads: cli.ThreadsFlag{Threads: cabs.Any, Least: 1, Most: template.MaxThreads - 1}}
	command := &cobra.Command{
		Use:   "check FILE.c... [-- ARGUMENT...]",
		Short: "Prove that a C program cannot fail, or show how it does",
		Long: `Prove that a C program cannot fail, or show how it does.
Several files are linked as a C compiler would link them.
The words after -- are main's arguments. Without --, they are any.

Assertions are always checked, and --check adds any of these, or all:
  races      two threads are about to access the same memory, one to write, and not both atomically
  deadlock   every thread that has not ended waits for a lock, semaphore, barrier, condition or join
  memory     a freed block or an ended local is used, or free gets what it must not
  bounds     an access lies outside its array or block
  pointers   a null or invalid pointer is followed
  division   a divisor is zero
  overflow   signed arithmetic overflows, or a shift is too wide`,
		Example: `  sapa check prog.c
  sapa check prog.c --check all
  sapa check main.c queue.c -n 3 --check races,deadlock --html trace.html -- 4 fast`,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.VarP(&f.threads, "threads", "n", "the most threads that start besides main")
	f.register(command)
	flags.StringVar(&f.saveDir, "save-bps", "", "keep each round's Boolean program in `DIR`")
	flags.StringVar(&f.options.Bboom, "bboom", "", "the model checker's `PATH` (default $BBOOM, then beside sapa, then on PATH)")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	flags.StringVar(&f.html, "html", "", "also write the result as a web page to `FILE`")
	return command
}

func (f *checkFlags) run(command *cobra.Command, words []string) error {
	file, err := f.read(command, words, f.html)
	if err != nil {
		return err
	}
	f.options.Threads = f.threads.Threads
	if f.saveDir != "" {
		f.options.OnProgram = f.save
	}
	if stderr := command.ErrOrStderr(); !f.json {
		f.options.OnRound = func(progress string) { fmt.Fprintln(stderr, cli.PaletteFor(stderr).Paint(cli.Faint, progress)) }
	}
	memory := cli.MemoryFlag(f.options.MaxMemory)
	memory.SpareCollections()
	ctx, cancel := cli.Limits(command.Context(), f.timeout, memory)
	defer cancel()
	result, err := cabs.Check(ctx, file.Path, file.Source, f.options)
	if err != nil {
		return err
	}
	if err := f.print(command, result); err != nil {
		return err
	}
	if f.html != "" {
		if err := writePage(f.html, result); err != nil {
			return err
		}
	}
	return cli.ExitFor(result.Verdict)
}

func (f *checkFlags) save(round int, program string) error {
	if err := os.MkdirAll(f.saveDir, 0o777); err != nil {
		return fmt.Errorf("--save-bps: %w", err)
	}
	return cli.WriteFile(filepath.Join(f.saveDir, fmt.Sprintf("round-%03d.bp", round)), []byte(program))
}

func (f *checkFlags) print(command *cobra.Command, result *cabs.Result) error {
	if !f.json {
		cli.Warn(command.ErrOrStderr(), result.Warnings)
		return printResult(command.OutOrStdout(), result, f.options.Entry == "")
	}
	encoder := json.NewEncoder(command.OutOrStdout())
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

func writePage(path string, result *cabs.Result) error {
	page, err := result.HTML()
	if err != nil {
		return err
	}
	return cli.WriteFile(path, page)
}
