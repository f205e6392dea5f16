package lang_test

import (
	"slices"
	"strings"
	"testing"

	"bboom/internal/core/template"
)

func TestUnreadVariablesDrawWarnings(t *testing.T) {
	const declares = ` is never read, and this declares it (an assignment here needs a label); did you mean "flag"?`
	for source, want := range map[string][]string{
		"shared flag = 0; flga = 1; assert !flag;":               {`f.bp:1:18: "flga"` + declares},
		"local flag = 0; Flag = *; assert !flag;":                {`f.bp:1:17: "Flag"` + declares},
		"shared flag = 0; local b = 0; flg = 1; assert b==flag;": {`f.bp:1:31: "flg"` + declares},
		"shared flag = 0, flga = 0; 1: flga = 1; assert !flag;":  {`f.bp:1:18: "flga" is never read; did you mean "flag"?`},
		"local a = 0; b = 0; 1: [a], b = 1, 1;":                  {`f.bp:1:7: "a" is never read`, `f.bp:1:14: "b" is never read`},
		"local a = 0, b = 0; 1: [a] = [b] constrain '[a];":       nil,
		"decl flag, flga; void main() begin assert(!flag); end":  nil,
	} {
		if got := template.Of(mustParse(t, source)).Warnings; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestANearMissStandsOutAmongManyUnreadVariables(t *testing.T) {
	got := template.Of(mustParse(t, "shared flag = 0; flga = 1; local "+numbered("v# = 0;", 5_000)+"assert !flag;")).Warnings
	if len(got) != 11 || !strings.HasSuffix(got[0], `did you mean "flag"?`) || !strings.HasSuffix(got[10], "with 4990 other variables") {
		t.Errorf("got %q", got)
	}
}
