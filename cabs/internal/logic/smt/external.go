package smt

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"bboom/cabs/internal/logic/term"
	"bboom/internal/base/child"
)

// Program is an outside solver.
type Program struct {
	name        string
	args        []string
	limitOption string // bounds the milliseconds of one question; 0 is no bound
}

// The outside solvers.
var (
	Z3   = Program{"z3", []string{"-smt2", "-in"}, ":timeout"}
	CVC5 = Program{"cvc5", []string{"--lang=smt2", "--incremental"}, ":tlimit-per"}
)

var milliseconds = map[Effort]int{Glance: 100, Brief: 1000, Thorough: 0}

const preamble = `(set-option :produce-models true)
(set-option :produce-unsat-assumptions true)
(set-logic QF_ABV)
(push 1)`

// Start runs the program, which it looks for on PATH.
func (p Program) Start(ctx context.Context) (*Solver, error) {
	running, kill := context.WithCancel(ctx)
	cmd := child.Command(running, p.name, p.args...)
	e := &external{Program: p, script: script{names: map[*term.Term]string{}}}
	e.stop = func() {
		kill()
		_ = cmd.Wait() // it reports only our own signal
	}
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		e.stdin, err = cmd.StdinPipe()
	}
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		kill()
		return nil, fmt.Errorf("cannot run the solver %s: %w", p.name, err)
	}
	e.stdout = bufio.NewReader(stdout)
	e.printf(preamble)
	return &Solver{ctx: ctx, backend: e}, nil
}

type external struct {
	Program
	script
	stdin  io.Writer
	stdout *bufio.Reader
	stop   func()
}

func (e *external) check(_ context.Context, effort Effort, conditions []*term.Term) (Result, error) {
	assumed := e.list(slices.Concat(conditions, []*term.Term{term.True})) // cvc5 wants at least one
	e.printf("(set-option %s %d)", e.limitOption, milliseconds[effort])
	reply, err := e.ask("(check-sat-assuming (" + assumed + "))")
	switch answer := strings.Join(reply, " "); {
	case err != nil:
		return Result{}, err
	case answer == "sat":
		model, err := e.model()
		return Result{Status: Sat, Model: model}, err
	case answer == "unsat":
		blamed, err := e.ask("(get-unsat-assumptions)")
		innocent := func(c *term.Term) bool { return !slices.Contains(blamed, e.names[c]) }
		return Result{Status: Unsat, Core: slices.DeleteFunc(slices.Clone(conditions), innocent)}, err
	case answer == "unknown":
		return Result{}, nil
	}
	return Result{}, e.unexpected(reply)
}

func (e *external) unexpected(reply []string) error {
	return fmt.Errorf("the solver %s answered %q", e.Program.name, strings.Join(reply, " "))
}

// ask sends what is pending and a command, and returns the words of the reply without its parentheses.
func (e *external) ask(command string) ([]string, error) {
	e.printf("%s", command)
	_, err := e.pending.WriteTo(e.stdin)
	var reply, line string
	for err == nil && (reply == "" || strings.Count(reply, "(") > strings.Count(reply, ")")) {
		line, err = e.stdout.ReadString('\n')
		reply += line
	}
	if err != nil {
		return nil, fmt.Errorf("the solver %s has stopped: %w", e.Program.name, err)
	}
	words := strings.Fields(strings.NewReplacer("(", " ", ")", " ").Replace(reply))
	if len(words) > 0 && words[0] == "error" {
		return nil, e.unexpected(words)
	}
	return words, nil
}

func (e *external) model() (term.Valuation, error) {
	model := term.Valuation{}
	if len(e.leaves) == 0 {
		return model, nil
	}
	reply, err := e.ask("(get-value (" + e.list(e.leaves) + "))")
	if err != nil {
		return nil, err
	}
	if len(reply) != 2*len(e.leaves) {
		return nil, e.unexpected(reply)
	}
	for i, leaf := range e.leaves {
		bits, err := strconv.ParseUint(asGoLiteral.Replace(reply[2*i+1]), 0, 64)
		if err != nil {
			return nil, e.unexpected(reply)
		}
		if leaf.Op() == term.OpVar {
			model[leaf] = term.Value{Bits: bits}
			continue
		}
		// The leaves of an index come before the read, so it can be evaluated.
		array := leaf.Arg(0)
		if model[array].Cells == nil {
			model[array] = term.Value{Cells: map[uint64]uint64{}}
		}
		model[array].Cells[model.Eval(leaf.Arg(1)).Bits] = bits
	}
	return model, nil
}

var asGoLiteral = strings.NewReplacer("#", "0", "true", "1", "false", "0")

func (e *external) forget() {
	if len(e.names) > 0 {
		e.printf("(pop 1)\n(push 1)")
		e.names, e.leaves = map[*term.Term]string{}, nil
	}
}

func (e *external) close() { e.stop() }
