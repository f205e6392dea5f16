package export_test

import (
	"slices"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/view/export"
	"bboom/lang"
)

func TestBroadcastKeepsVerdicts(t *testing.T) {
	for _, c := range slices.Concat(corners(t), read(t, teachingCorpus+"*.bp", "../../../testdata/boolean/*.bp"), generated(t, 100**programs)) {
		source := string(export.Broadcast(template.Of(c.program)))
		if got, want := (instance{c.name, parse(t, source), c.Options}).answer(t), c.answer(t); got != want {
			t.Fatalf("got %s, want %s for %s\n%s", got, want, c, source)
		}
	}
}

func TestBroadcastKeepsErrorLabels(t *testing.T) {
	source := export.Broadcast(template.Of(parse(t, `void f(b) begin if b then second: skip; fi; if 0 then never: skip; fi; end
		void g() begin uncalled: skip; end void main() begin f(0); once: f(1); end`)))
	for label, want := range map[string]lang.Verdict{"once": lang.Unsafe, "second": lang.Unsafe, "never": lang.Safe, "uncalled": lang.Safe} {
		result, err := explicit.Check(t.Context(), parse(t, string(source)), explicit.Options{Threads: 1, ErrorLabel: label})
		if err != nil || result.Verdict != want {
			t.Errorf("%s: got %s, %v\n%s", label, result.Verdict, err, source)
		}
	}
}
