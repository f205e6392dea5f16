package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"bboom/cabs"
	"bboom/internal/base/text"
	"bboom/internal/cli"
)

const defaultTimeout = time.Minute

// common holds the flags that both commands take.
type common struct {
	options cabs.Options
	timeout cli.TimeoutFlag
}

func (c *common) register(command *cobra.Command) {
	command.Args = someFiles
	flags, o := command.Flags(), &c.options
	flags.SortFlags = false
	flags.StringArrayVarP(&o.Defines, "define", "D", nil, "define a macro, as `NAME[=VALUE]`")
	flags.StringArrayVarP(&o.IncludeDirs, "include", "I", nil, "look for headers in `DIR`")
	flags.StringVar(&o.Entry, "entry", "", "run `FUNC` in every thread, in place of main")
	flags.BoolVar(&o.AtomicStatements, "atomic-statements", false, "make each full expression one step, as the paper does")
	flags.StringArrayVarP(&o.Predicates, "predicate", "p", nil, "track a C `EXPRESSION` from the start")
	flags.StringSliceVar(&o.Checks, "check", nil, "also fail on a `LIST` of: races, deadlock, memory, bounds, pointers, division, overflow; or all")
	flags.StringVar(&o.DataModel, "data-model", "LP64", "the `MODEL` of long and pointers: LP64 or ILP32")
	flags.StringVar((*string)(&o.Mode), "mode", string(cabs.Aware), "the `METHOD`: aware, oblivious, or the unsound mixed-as-local or mixed-as-shared")
	flags.IntVar(&o.MaxCubeLength, "max-cube-length", cabs.DefaultCubeLength, "combine at most `K` predicates in a cube")
	flags.StringVar((*string)(&o.Solver), "solver", string(cabs.Builtin), "the solver's `NAME`: builtin, z3 or cvc5")
	c.timeout = cli.TimeoutFlag(defaultTimeout)
	flags.Var(&c.timeout, "timeout", "give up after this long; 0 for never")
	flags.Var((*cli.MemoryFlag)(&o.MaxMemory), "max-memory", "give up at this size, such as 2G (default: 3/4 of the machine's)")
}

// split returns the words before --, and those after it, which are nil if there is no --.
// With no file before it, -- only ends the flags.
func split(command *cobra.Command, words []string) (paths, arguments []string) {
	dash := command.ArgsLenAtDash()
	if dash <= 0 {
		return words, nil
	}
	return words[:dash], append([]string{}, words[dash:]...)
}

func someFiles(command *cobra.Command, words []string) error {
	if len(words) == 0 {
		return fmt.Errorf("give a C file, or several\nRun '%s --help' for usage", command.CommandPath())
	}
	return nil
}

// read returns the first file, and puts the others and main's arguments into the options.
// It makes sure that the flags are sane and that the output would replace no input.
func (c *common) read(command *cobra.Command, words []string, output string) (cabs.File, error) {
	if c.options.MaxCubeLength < 1 {
		return cabs.File{}, errors.New("--max-cube-length must be at least 1")
	}
	paths, arguments := split(command, words)
	files := make([]cabs.File, len(paths))
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			return cabs.File{}, fmt.Errorf("%s is given twice", path)
		}
		if err := cli.RefuseOverwrite(path, output); err != nil {
			return cabs.File{}, err
		}
		source, err := text.ReadFile(path, cabs.MaxFileSize)
		if err != nil && i > 0 && filepath.Ext(path) == "" {
			err = fmt.Errorf("%w; main's arguments go after --", err)
		}
		if err != nil {
			return cabs.File{}, err
		}
		files[i] = cabs.File{Path: path, Source: source}
	}
	c.options.Linked, c.options.Arguments = files[1:], arguments
	return files[0], nil
}
