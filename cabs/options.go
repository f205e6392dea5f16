package cabs

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/internal/base/text"
)

// Options are the flags of the sapa command. The zero value gives its defaults.
type Options struct {
	// Threads bounds the threads besides main. Zero means Any.
	Threads Threads

	// Linked are the program's other files.
	Linked []File
	// Arguments are main's, after the program's name. If they are nil, and not just empty, they are any.
	Arguments []string

	Defines     []string // NAME or NAME=VALUE
	IncludeDirs []string
	// Entry names a function that all threads run, in place of main.
	Entry string
	// AtomicStatements makes each full expression one step, rather than each access to shared memory.
	AtomicStatements bool
	// Checks has what counts as a failure besides assertions: races, deadlock, memory, bounds, pointers, division, overflow, or all.
	Checks []string
	// DataModel is LP64 or ILP32.
	DataModel string

	// Predicates are C expressions to start from.
	Predicates    []string
	Mode          Mode
	MaxCubeLength int // zero means DefaultCubeLength
	Solver        Solver
	// Bboom is the path of the model checker. If it is empty, $BBOOM is tried, then the running program's folder, then PATH.
	Bboom string
	// MaxMemory, unless zero, is the bytes that the model checker may use, and that concrete searches keep well below.
	// To limit its own process, the caller ends the context.
	MaxMemory uint64

	// OnProgram, if set, gets each Boolean program before it is checked. Its error ends the run.
	OnProgram func(round int, program string) error
	// OnRound, if set, gets a line of progress after each round.
	OnRound func(progress string)
}

// File is a C file.
type File struct {
	Path   string
	Source []byte
}

// DefaultCubeLength is the paper's bound on the predicates in one cube.
const DefaultCubeLength = 3

// Mode is a way to deal with predicates over both shared and local variables.
type Mode string

// The paper's method, and its three rivals. The last two are unsound.
const (
	Aware         Mode = "aware"
	Oblivious     Mode = "oblivious"
	MixedAsLocal  Mode = "mixed-as-local"
	MixedAsShared Mode = "mixed-as-shared"
)

var mixings = map[Mode]abstract.Mixing{
	Aware: abstract.Broadcast, Oblivious: abstract.Broadcast, MixedAsLocal: abstract.AsLocal, MixedAsShared: abstract.AsShared,
}

func (m Mode) sound() bool { return mixings[m] == abstract.Broadcast }

func (m Mode) warnings() []string {
	if m.sound() {
		return []string{}
	}
	return []string{fmt.Sprintf(`the mode %s is UNSOUND: it can miss failures, so its "safe" proves nothing`, m)}
}

// Solver names a decision procedure.
type Solver string

// The solvers. The last two must be on PATH.
const (
	Builtin Solver = "builtin"
	Z3      Solver = "z3"
	CVC5    Solver = "cvc5"
)

var solvers = map[Solver]func(context.Context) (*smt.Solver, error){
	Builtin: func(ctx context.Context) (*smt.Solver, error) { return smt.Builtin(ctx), nil },
	Z3:      smt.Z3.Start,
	CVC5:    smt.CVC5.Start,
}

func (s Solver) start(ctx context.Context) (*smt.Solver, error) {
	start, err := choose("solver", cmp.Or(s, Builtin), solvers)
	if err != nil {
		return nil, err
	}
	return start(ctx)
}

func choose[Name ~string, Value any](kind string, name Name, known map[Name]Value) (Value, error) {
	value, ok := known[name]
	if ok {
		return value, nil
	}
	var names []string
	for _, name := range slices.Sorted(maps.Keys(known)) {
		names = append(names, string(name))
	}
	return value, fmt.Errorf("there is no %s %q, only %s%s", kind, name, strings.Join(names, ", "), text.Suggest(string(name), names))
}

func (o Options) frontEnd() (cfront.Options, error) {
	front := cfront.Options{
		Defines: o.Defines, IncludeDirs: o.IncludeDirs, Predicates: o.Predicates, Entry: o.Entry, AtomicStatements: o.AtomicStatements,
		Arguments: o.Arguments,
	}
	if o.Arguments != nil && o.Entry != "" {
		return front, fmt.Errorf("the arguments after -- are for main, which does not run with --entry")
	}
	for _, file := range o.Linked {
		front.Linked = append(front.Linked, cfront.File(file))
	}
	var err error
	front.Checks, err = enabledChecks(o.Checks)
	if err != nil {
		return front, err
	}
	models := map[string]cfront.DataModel{"LP64": cfront.LP64, "ILP32": cfront.ILP32}
	front.DataModel, err = choose("data model", strings.ToUpper(cmp.Or(o.DataModel, "LP64")), models)
	return front, err
}

func (o Options) config() (verify.Config, error) {
	config := verify.Config{Threads: cmp.Or(o.Threads, Any), Oblivious: o.Mode == Oblivious, OnProgram: o.OnProgram, MaxMemory: o.MaxMemory}
	config.MaxCubeLength = cmp.Or(o.MaxCubeLength, DefaultCubeLength)
	if config.MaxCubeLength < 0 || config.Threads < Any {
		return config, fmt.Errorf("a negative cube length or number of threads")
	}
	if config.Oblivious && config.Threads > maxObliviousThreads {
		return config, fmt.Errorf("the mode %s copies each thread, and does so for at most %d", Oblivious, maxObliviousThreads)
	}
	if o.OnRound != nil {
		config.OnRound = func(r verify.Round) {
			o.OnRound(fmt.Sprintf("round %d: %s, %s: %s",
				r.Number, text.Count(r.Predicates, "predicate"), text.Count(r.Lemmas, "lemma"), r.Outcome))
		}
	}
	var err error
	config.Mixing, err = choose("mode", cmp.Or(o.Mode, Aware), mixings)
	return config, err
}

// maxObliviousThreads is far beyond what that mode can check, and keeps its copies within memory.
const maxObliviousThreads = 128
