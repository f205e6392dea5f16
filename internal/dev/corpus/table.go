// Package corpus tests a command against known answers: the tables of testdata/corpus, and the comments in examples.
// The README in each of those folders explains its form.
package corpus

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/report"
)

// Outcome is what a command makes of a program: a verdict, or one of the constants below.
type Outcome string

// The outcomes that a table can name.
const (
	Safe    = Outcome(report.Safe)
	Unsafe  = Outcome(report.Unsafe)
	Warned  = Outcome("warned") // safe, with a warning
	Refused = Outcome("refused")
)

// Question is a value of -n with its right answer.
type Question struct {
	Threads report.Threads
	Want    Outcome
	// Fewest is how many threads the failure must have, or 0 if that is not known.
	Fewest report.Threads
}

// Row is a program with what is known of it.
type Row struct {
	// File is relative to the table's folder, as are the files in Flags.
	File  string
	Flags []string
	// Questions together confirm the column fails_from.
	Questions []Question
	// Violations has the kinds of failure that are right. If it is empty, all are.
	Violations []string
	// Also has the outcomes that pass besides the right one.
	Also []Outcome
}

var columns = []string{"file", "fails_from", "flags", "violation", "also"}

// Read returns the rows of a table. The header and each row may leave out the last columns.
func Read(path string) ([]Row, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// Cells are never quoted, so encoding/csv would misread a flag that holds a quotation mark.
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	if len(lines) < 2 {
		return nil, fmt.Errorf("%s has no rows", path)
	}
	header := cells(lines[0])
	if len(header) > len(columns) || !slices.Equal(header, columns[:len(header)]) {
		return nil, fmt.Errorf("%s:1: the columns must be %s", path, strings.Join(columns, ", "))
	}
	var rows []Row
	for i, line := range lines[1:] {
		row, err := parseRow(cells(line), len(header))
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func cells(line string) []string { return strings.Split(strings.TrimSuffix(line, "\r"), "\t") }

func parseRow(cells []string, width int) (Row, error) {
	if len(cells) > width {
		return Row{}, errors.New("the row has more cells than the header")
	}
	cells = append(cells, make([]string, len(columns)-len(cells))...)
	file, failsFrom, flags, violation, also := cells[0], cells[1], cells[2], cells[3], cells[4]
	questions, err := questionsFor(failsFrom)
	if err != nil {
		return Row{}, err
	}
	row := Row{File: file, Flags: strings.Fields(flags), Questions: questions, Violations: list(violation, '|')}
	for _, word := range list(also, ',') {
		if Outcome(word) != Refused && Outcome(word) != Warned {
			return Row{}, fmt.Errorf("also cannot hold %q", word)
		}
		row.Also = append(row.Also, Outcome(word))
	}
	return row, nil
}

func list(cell string, separator rune) []string {
	return strings.FieldsFunc(cell, func(r rune) bool { return r == separator })
}

var forAnyThreads = map[string]Outcome{"never": Safe, "some": Unsafe, "refused": Refused, "vacuous": Warned}

func questionsFor(failsFrom string) ([]Question, error) {
	if want, named := forAnyThreads[failsFrom]; named {
		return []Question{{Threads: report.Any, Want: want}}, nil
	}
	digits, onlySafe := strings.CutPrefix(failsFrom, ">")
	count, err := strconv.Atoi(digits)
	if err != nil || count < 1 {
		return nil, fmt.Errorf("fails_from cannot be %q", failsFrom)
	}
	n := report.Threads(count)
	if onlySafe {
		return []Question{{Threads: n, Want: Safe}}, nil
	}
	questions := []Question{{Threads: report.Any, Want: Unsafe, Fewest: n}, {Threads: n, Want: Unsafe}}
	if n > 1 {
		questions = append(questions, Question{Threads: n - 1, Want: Safe})
	}
	return questions, nil
}
