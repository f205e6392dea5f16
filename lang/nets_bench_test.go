package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"bboom/lang"
)

// A file of 1.5 MB, as the largest in use are, should take some tens of milliseconds.
func BenchmarkReadNet(b *testing.B) {
	const edges, rules = 80_000, 12_000
	var tts, spec strings.Builder
	fmt.Fprintf(&tts, "%d 750\n", edges+1)
	for i := range edges {
		fmt.Fprintf(&tts, "%d %d -> %d %d\n", i, i%2*(i%750), i+1, i*7%750)
	}
	spec.WriteString("vars\n")
	for i := range rules + 2 {
		fmt.Fprintf(&spec, "place%d ", i)
	}
	spec.WriteString("\nrules\n")
	for i := range rules {
		fmt.Fprintf(&spec, "place%d >= 1, place%d >= 1 ->\n  place%[1]d' = place%[1]d - 1,\n  place%[3]d' = place%[3]d + 1;\n", i, i+1, i+2)
	}
	spec.WriteString("init\nplace0 >= 1")
	for i := range rules + 1 {
		fmt.Fprintf(&spec, ", place%d = 0", i+1)
	}
	spec.WriteString("\ntarget place9 >= 2\n")
	for name, file := range map[string]struct{ text, target string }{"large.tts": {tts.String(), "9|1"}, "large.spec": {spec.String(), ""}} {
		b.Run(name, func(b *testing.B) {
			data := []byte(file.text)
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := (lang.Options{Target: file.target}).Parse(name, data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
