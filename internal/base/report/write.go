package report

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"io"
)

// WriteJSON writes the result as one line, a step at a time, since a trace can run to many megabytes.
func (r Result) WriteJSON(w io.Writer) error {
	var part bytes.Buffer
	var fault error
	encoder, steps := json.NewEncoder(&part), r.Trace
	encoder.SetEscapeHTML(false)
	taken := func(err error) []byte { // valid until the next
		fault = cmp.Or(fault, err)
		return bytes.TrimSuffix(part.Next(part.Len()), []byte("\n"))
	}
	// The writer keeps its first error for Flush.
	out := bufio.NewWriterSize(w, min(1<<16, 1<<10+len(steps)<<8))
	write := func(parts ...[]byte) {
		for _, p := range parts {
			_, _ = out.Write(p)
		}
	}
	r.Trace = []Step{} // the last field
	write(bytes.TrimSuffix(taken(encoder.Encode(r)), []byte("]}")))
	// Most of a long trace is the same few statements, so each is quoted once.
	const key = `"statement":`
	quoted, separator := map[string][]byte{}, []byte{}
	var step Step
	for _, step = range steps {
		if quoted[step.Statement] == nil {
			quoted[step.Statement] = append([]byte(key), taken(encoder.Encode(step.Statement))...)
		}
		statement := quoted[step.Statement]
		step.Statement = ""
		before, after, _ := bytes.Cut(taken(encoder.Encode(&step)), []byte(key+`""`))
		write(separator, before, statement, after)
		separator = append(separator[:0], ',')
	}
	write([]byte("]}\n"))
	return cmp.Or(fault, out.Flush())
}
