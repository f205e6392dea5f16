package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/lang"
)

// engine is the value of --engine.
type engine string

const (
	autoEngine     engine = "auto"
	counterEngine  engine = "counter"
	explicitEngine engine = "explicit"
)

var engineNames = []string{string(autoEngine), string(counterEngine), string(explicitEngine)}

func (e *engine) String() string { return string(*e) }
func (e *engine) Type() string   { return strings.Join(engineNames, "|") }

func (e *engine) Set(value string) error {
	if !slices.Contains(engineNames, value) {
		return fmt.Errorf("the engines are %s%s", strings.Join(engineNames, ", "), text.Suggest(value, engineNames))
	}
	*e = engine(value)
	return nil
}

// claim is a verdict for one number of threads.
type claim struct {
	threads report.Threads
	verdict report.Verdict
}

// claims returns what a second engine can check of a result. Of an answer for any number, that is a sample.
func claims(result report.Result, asked report.Threads) []claim {
	switch {
	case result.Verdict == report.Unknown:
		return nil
	case asked != report.Any:
		return []claim{{asked, result.Verdict}}
	case result.Verdict == report.Safe:
		return []claim{{1, report.Safe}, {2, report.Safe}, {3, report.Safe}}
	case result.Threads > 1:
		return []claim{{result.Threads - 1, report.Safe}, {result.Threads, report.Unsafe}}
	}
	return []claim{{1, report.Unsafe}}
}

// confirm has the other engine check a result. If that one cannot finish, a safe verdict becomes unknown.
func (f *checkFlags) confirm(ctx context.Context, program *lang.Program, result report.Result, progress func(string)) (report.Result, error) {
	other := explicitEngine
	if f.engine == explicitEngine {
		other = counterEngine
	}
	var counts []string
	for _, c := range claims(result, f.threads.Threads) {
		second, err := f.runEngine(ctx, other, program, c.threads, progress)
		unfinished := fmt.Sprintf("the cross-check of %s did not finish: %s", text.Count(c.threads, "thread"), second.Reason)
		switch {
		case err != nil:
			return second, err
		case second.Verdict == c.verdict:
			counts = append(counts, c.threads.String())
		case second.Verdict != report.Unknown:
			return second, fmt.Errorf("%w: the engines disagree for %s: %s says %s, and %s says %s",
				report.ErrInternal, text.Count(c.threads, "thread"), f.engine, c.verdict, other, second.Verdict)
		case result.Verdict == report.Unsafe: // the replayed trace stands by itself
			result.Warnings = append(result.Warnings, unfinished)
			return result, nil
		default:
			second.Threads, second.Reason = f.threads.Threads, fmt.Sprintf("%s; the %s engine says safe", unfinished, f.engine)
			return second, nil
		}
	}
	if len(counts) > 0 {
		result.Method += fmt.Sprintf("; the %s engine agrees for n = %s", other, strings.Join(counts, ", "))
	}
	return result, nil
}
