package lineup

import (
	"fmt"
	"testing"
)

// BenchmarkSearch checks safety and deadlock. A unit of work should take about 500 ns.
func BenchmarkSearch(b *testing.B) {
	for _, c := range []struct {
		name   string
		sizes  []int64
		unsafe bool
	}{
		{name: "filter", sizes: []int64{3, 6, 9}},
		{name: "szymanski", sizes: []int64{3, 8, 50}},
		{name: "philosophers-room", sizes: []int64{5, 14, 100}},
		{name: "philosophers", sizes: []int64{5, 50}, unsafe: true},
	} {
		for _, n := range c.sizes {
			b.Run(fmt.Sprintf("%s/N=%d", c.name, n), func(b *testing.B) {
				m, work := load(b, c.name, n), 0
				b.ReportAllocs()
				for b.Loop() {
					if run, _ := Search(m, m.EvenDivision(0), func(units int) { work += units }); (run != nil) != c.unsafe {
						b.Fatalf("a violation is %t", run != nil)
					}
				}
				b.ReportMetric(float64(work)/float64(b.N), "units/op")
			})
		}
	}
}
