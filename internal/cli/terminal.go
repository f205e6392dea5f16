package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"bboom/internal/base/text"
)

// IsTerminal reports whether w is a terminal that understands escape sequences.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// Palette colours text. The zero value leaves it plain.
type Palette struct{ enabled bool }

// PaletteFor returns colours if w is a terminal and NO_COLOR is not set.
func PaletteFor(w io.Writer) Palette {
	return Palette{enabled: IsTerminal(w) && os.Getenv("NO_COLOR") == ""}
}

// Style is the parameter of an ANSI graphics sequence.
type Style string

// The styles, by purpose.
const (
	Good    Style = "1;32"
	Bad     Style = "1;31"
	Caution Style = "1;33"
	Accent  Style = "36"
	Faint   Style = "2"
)

// Paint returns s in a style.
func (p Palette) Paint(style Style, s string) string {
	if !p.enabled || s == "" {
		return s
	}
	return "\x1b[" + string(style) + "m" + s + "\x1b[0m"
}

// Note prints a remark that is neither an error nor part of the result.
func Note(w io.Writer, message string) {
	fmt.Fprintln(w, PaletteFor(w).Paint(Caution, "note:"), text.Printable(message))
}

// Warn prints each warning on a line.
func Warn(w io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(w, PaletteFor(w).Paint(Caution, "warning:"), text.Printable(warning))
	}
}

// Progress keeps one status line up to date on a terminal, and prints nothing elsewhere.
type Progress struct {
	mu     sync.Mutex
	status string
	stop   chan struct{}
	done   sync.WaitGroup
}

// StartProgress shows the line on w until Stop. Quick runs end before it first appears.
func StartProgress(w io.Writer) *Progress {
	p := &Progress{status: "working", stop: make(chan struct{})}
	if IsTerminal(w) {
		p.done.Go(func() { p.draw(w) })
	}
	return p
}

// Set replaces the status. Any goroutine may call it.
func (p *Progress) Set(status string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.status = status
}

// Stop erases the line.
func (p *Progress) Stop() {
	close(p.stop)
	p.done.Wait()
}

func (p *Progress) draw(w io.Writer) {
	const eraseLine = "\r\x1b[K"
	start, drawn := time.Now(), false
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			p.mu.Lock()
			fmt.Fprintf(w, "%s%5.1f s  %.70s", eraseLine, time.Since(start).Seconds(), p.status)
			p.mu.Unlock()
			drawn = true
		case <-p.stop:
			if drawn {
				fmt.Fprint(w, eraseLine)
			}
			return
		}
	}
}
