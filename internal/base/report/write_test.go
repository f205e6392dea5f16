package report

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestWriteJSONIsTheStoredForm(t *testing.T) {
	for steps := range 3 {
		result := New(Unsafe, 2)
		for line := range steps {
			result.Trace = append(result.Trace, Step{Line: line, Statement: "a = b & \"c\"", Changes: []Change{{Name: "a", Value: true}}})
		}
		var got, want strings.Builder
		encoder := json.NewEncoder(&want)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(result); err != nil || result.WriteJSON(&got) != nil || got.String() != want.String() {
			t.Errorf("got %s, want %s (%v)", &got, &want, err)
		}
	}
}
