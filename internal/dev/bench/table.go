package main

import (
	"fmt"
	"io"

	"bboom/internal/dev/peer"
)

func (c comparison) writeTable(w io.Writer, limits peer.Limits) {
	rumur := c.series[0].largest()
	fmt.Fprintf(w, "### %s\n\n", c.name)
	fmt.Fprintf(w, "| Tool | Time at n = %d | Memory | Speed against Rumur | Largest n in %g s | Time | Memory | Stopped by |\n", rumur.threads, limits.Time.Seconds())
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|---|")
	for _, s := range c.series {
		common, largest, stop := "– | – | –", "– | – | –", "nothing: no more was tried"
		if r, ok := s.at(rumur.threads); ok {
			common = fmt.Sprintf("%s | %s | %s", seconds(r.Time), mebibytes(r.Memory), ratio(float64(rumur.Time)/float64(r.Time)))
		}
		if r := s.largest(); r.threads > 0 {
			largest = fmt.Sprintf("%d | %s | %s", r.threads, seconds(r.Time), mebibytes(r.Memory))
		}
		if s.failed != nil {
			stop = fmt.Sprintf("%s limit at n = %d", s.failed.Limit, s.failed.threads)
		}
		fmt.Fprintf(w, "| %s | %s | %s | %s |\n", s.name, common, largest, stop)
	}
	fmt.Fprintln(w)
}

func ratio(r float64) string {
	if r >= 100 {
		return fmt.Sprintf("%.0f×", r)
	}
	return fmt.Sprintf("%.3g×", r)
}
