package counter

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"bboom/lang"
)

// BenchmarkCheck runs the protocols of docs/performance.md, or the files that $BBOOM_BENCH matches,
// for any number of threads and exhaustively for 20.
func BenchmarkCheck(b *testing.B) {
	const native = "../testdata/corpus/native/"
	patterns := []string{"../testdata/boolean/*.bp", native + "increment-cas.bp", native + "moesi.bp", native + "ticket.bp"}
	if chosen := os.Getenv("BBOOM_BENCH"); chosen != "" {
		patterns = []string{chosen}
	}
	var paths []string
	for _, pattern := range patterns {
		matches, err := filepath.Glob(pattern)
		if len(matches) == 0 {
			b.Fatalf("nothing matches %s (%v)", pattern, err)
		}
		paths = append(paths, matches...)
	}
	for _, path := range paths {
		program, err := lang.ParseFile(path)
		if err != nil {
			b.Fatal(err)
		}
		for _, options := range []Options{{Threads: lang.AnyThreads}, {Threads: 20, Exhaustive: true}} {
			b.Run(fmt.Sprintf("%s/n=%s", filepath.Base(path), options.Threads), func(b *testing.B) {
				for b.Loop() {
					if result, err := Check(b.Context(), program, options); err != nil || result.Verdict == lang.Unknown {
						b.Fatal(result.Reason, err)
					}
				}
			})
		}
	}
}
