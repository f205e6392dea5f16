package netstory

import (
	"fmt"

	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

// WithLegend appends to an exported model or a certificate of a net the comments that explain its variables in the file's terms.
func WithLegend(written []byte, t *template.Template, comment string) []byte {
	if t.Net == nil {
		return written
	}
	written = append(written, '\n')
	for _, line := range legend(t) {
		written = fmt.Appendln(written, comment, line)
	}
	return written
}

func legend(t *template.Template) []string {
	net, token := t.Net, t.Net.Kind.Token()
	lines := []string{
		fmt.Sprintf("Each %s of the file is a thread here. Each %s that moves several is a chain of steps.", token, net.Kind.Noun()),
		fmt.Sprintf("Threads of \"reserve\" stand for %ss that are yet to be made, and \"driver\" runs the transfers that need no %[1]s.", token),
		fmt.Sprintf("Values of state from %d on lie within a chain.", len(net.States)),
	}
	for value, shared := range net.States {
		if nets.Shared(value) != shared {
			lines = append(lines, fmt.Sprintf("state %d is the file's shared state %d.", value, shared))
		}
	}
	if len(t.Locals()) == 0 {
		return lines
	}
	for value, place := range net.Places {
		if net.Kind == nets.Counters {
			lines = append(lines, fmt.Sprintf("place %d is the counter %s.", value, net.Name(place)))
		} else if nets.Place(value) != place {
			lines = append(lines, fmt.Sprintf("place %d is the file's local state %d.", value, place))
		}
	}
	return append(lines, fmt.Sprintf("place %d is the reserve, and place %d the driver's.", len(net.Places), len(net.Places)+1))
}
