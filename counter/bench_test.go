package counter

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"bboom/lang"
)

// BenchmarkCheck runs the examples, or the files that $BBOOM_BENCH matches, for any number of threads and exhaustively for 20.
func BenchmarkCheck(b *testing.B) {
	pattern := os.Getenv("BBOOM_BENCH")
	if pattern == "" {
		pattern = "../examples/*.bp"
	}
	paths, err := filepath.Glob(pattern)
	if err != nil {
		b.Fatal(err)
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
