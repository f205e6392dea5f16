package main

import (
	"errors"
	"fmt"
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
	command.Args = oneFile
	flags, o := command.Flags(), &c.options
	flags.SortFlags = false
	flags.StringArrayVarP(&o.Defines, "define", "D", nil, "define a macro, as `NAME[=VALUE]`")
	flags.StringArrayVarP(&o.IncludeDirs, "include", "I", nil, "look for headers in `DIR`")
	flags.StringVar(&o.Entry, "entry", "", "run `FUNC` in every thread, in place of main")
	flags.BoolVar(&o.AtomicStatements, "atomic-statements", false, "make each full expression one step, as the paper does")
	flags.StringArrayVarP(&o.Predicates, "predicate", "p", nil, "track a C `EXPRESSION` from the start")
	flags.StringSliceVar(&o.Checks, "check", nil, "also fail on a `LIST` of: bounds, pointers, division, overflow")
	flags.StringVar(&o.DataModel, "data-model", "LP64", "the `MODEL` of long and pointers: LP64 or ILP32")
	flags.StringVar((*string)(&o.Mode), "mode", string(cabs.Aware), "the `METHOD`: aware, oblivious, or the unsound mixed-as-local or mixed-as-shared")
	flags.IntVar(&o.MaxCubeLength, "max-cube-length", cabs.DefaultCubeLength, "combine at most `K` predicates in a cube")
	flags.StringVar((*string)(&o.Solver), "solver", string(cabs.Builtin), "the solver's `NAME`: builtin, z3 or cvc5")
	c.timeout = cli.TimeoutFlag(defaultTimeout)
	flags.Var(&c.timeout, "timeout", "give up after this long; 0 for never")
	flags.Var((*cli.MemoryFlag)(&o.MaxMemory), "max-memory", "give up at this size, such as 2G (default: 3/4 of the machine's)")
}

func oneFile(command *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one C file, not %d\nRun '%s --help' for usage", len(args), command.CommandPath())
	}
	return nil
}

// read returns the input, once it is sure that the flags are sane and that the output would not replace it.
func (c *common) read(input, output string) ([]byte, error) {
	if c.options.MaxCubeLength < 1 {
		return nil, errors.New("--max-cube-length must be at least 1")
	}
	if output != "" {
		if err := cli.RefuseOverwrite(input, output); err != nil {
			return nil, err
		}
	}
	return text.ReadFile(input, cabs.MaxFileSize)
}
