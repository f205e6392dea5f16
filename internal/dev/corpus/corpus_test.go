package corpus

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bboom/internal/base/report"
)

func write(t *testing.T, table string) string {
	path := filepath.Join(t.TempDir(), "t.tsv")
	if err := os.WriteFile(path, []byte(table), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// A missing file would count as refused, which passes in many rows.
func TestEveryTableNamesFilesThatExist(t *testing.T) {
	tables, _ := filepath.Glob("../../../testdata/corpus/*.tsv")
	if len(tables) == 0 {
		t.Fatal("no tables")
	}
	for _, table := range tables {
		rows, err := Read(table)
		if err != nil {
			t.Error(err)
		}
		for _, row := range rows {
			if _, err := os.Stat(filepath.Join(filepath.Dir(table), row.File)); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestWhichAnswersPass(t *testing.T) {
	safe, warned, refused := answer{Outcome: Safe}, answer{Outcome: Safe, Warnings: []string{"w"}}, answer{Outcome: Refused}
	race := answer{Outcome: Unsafe, Threads: 2, Violation: "race"}
	for _, c := range []struct {
		cells      string
		pass, fail answer
	}{
		{"never", safe, race},
		{"never", warned, answer{Outcome: "unknown"}},
		{">4", safe, refused},
		{"some", race, safe},
		{"2", race, answer{Outcome: Unsafe, Threads: 3}},
		{"refused", refused, safe},
		{"vacuous", warned, safe},
		{"2\t\tdeadlock|race", race, answer{Outcome: Unsafe, Threads: 2, Violation: "assertion"}},
		{"2\t\t\trefused", refused, warned},
		{"2\t\t\trefused,warned", warned, safe},
	} {
		rows, err := Read(write(t, strings.Join(columns, "\t")+"\na.c\t"+c.cells+"\n"))
		if err != nil {
			t.Fatal(err)
		}
		row := rows[0]
		if err := row.judge(row.Questions[0], c.pass); err != nil {
			t.Errorf("%q: %v", c.cells, err)
		}
		if row.judge(row.Questions[0], c.fail) == nil {
			t.Errorf("%q lets %+v pass", c.cells, c.fail)
		}
	}
}

func TestABadTableIsRefusedWithItsPlace(t *testing.T) {
	for table, want := range map[string]string{
		"file\tfails_from\n":                                 "has no rows",
		"file\tflags\na.c\t-x\n":                             "t.tsv:1: the columns must be",
		"file\tfails_from\na.c\t1\nb.c\t0\n":                 `t.tsv:3: fails_from cannot be "0"`,
		"file\tfails_from\na.c\t1\t-x\n":                     "t.tsv:2: the row has more cells",
		strings.Join(columns, "\t") + "\na.c\t1\t\t\tsafe\n": `t.tsv:2: also cannot hold "safe"`,
	} {
		if _, err := Read(write(t, table)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWhichAnswersMeetAnExpectation(t *testing.T) {
	proved, bounded := answer{Outcome: Safe, Threads: report.Any}, answer{Outcome: Safe, Threads: 3}
	deadlock := answer{Outcome: Unsafe, Threads: 2, Violation: "deadlock"}
	for _, c := range []struct {
		want       string
		pass, fail answer
	}{
		{"safe for any n", proved, bounded},
		{"safe", bounded, proved},
		{"safe", bounded, answer{Outcome: Safe, Threads: 3, Warnings: []string{"w"}}},
		{"deadlock", deadlock, answer{Outcome: Unsafe, Threads: 2, Violation: "range"}},
		{"deadlock from n = 2", deadlock, answer{Outcome: Unsafe, Threads: 3, Violation: "deadlock"}},
	} {
		if err := c.pass.meets(c.want); err != nil {
			t.Error(err)
		}
		if c.fail.meets(c.want) == nil {
			t.Errorf("%q lets %+v pass", c.want, c.fail)
		}
	}
}
