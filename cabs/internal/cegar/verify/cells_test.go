package verify

import (
	"os"
	"path/filepath"
	"testing"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/races"
	"bboom/internal/base/report"
)

func TestArbitraryCellsProveListsAndTables(t *testing.T) {
	paths, _ := filepath.Glob("../cells/testdata/*.c")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			p, err := cfront.Load(path, source, cfront.Options{Checks: cfront.Checks{Races: true, Memory: true}})
			if err == nil {
				p, err = races.Instrument(t.Context(), p)
			}
			if err != nil {
				t.Fatal(err)
			}
			config := Config{Options: abstract.Options{MaxCubeLength: 3}, Checker: fixture.Checker{}}
			q := question{graph: flow.Reduced(p, smt.Builtin(t.Context())), threads: report.Any, config: config}
			if proved, err := proveByCells(t.Context(), q); !proved {
				t.Errorf("no proof: %v", err)
			}
		})
	}
}
