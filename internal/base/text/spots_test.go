package text

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"
)

// Each text has one X, which is looked for in the decoded text and in the lines of an editor.
func TestSpotsAreWhereAnEditorShowsACharacter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"a", " ", "\t", "\n", "\r\n", "\r", "é", "😀", "\ufeff", "\u200b", "\u200d", "\u2028", "\u0085", "\u00a0"}
	filler := func() (s string) {
		for range random.IntN(8) {
			s += pieces[random.IntN(len(pieces))]
		}
		return s
	}
	for range 3000 {
		before := filler()
		source := before + "X" + filler()
		lines := regexp.MustCompile("\r\n|\r|\n").Split(before, -1)
		spot := Spot{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
		decoded, _, _ := strings.Cut(Decode([]byte(source)), "X")
		lines = strings.Split(decoded, "\n")
		pos := Pos{len(lines), len([]rune(lines[len(lines)-1])) + 1}
		if spots := SpotsOf(source); spots.At(pos) != spot || spots.Offset(spot) != len(decoded) {
			t.Fatalf("in %q, X is at %v and %v, not %v and %v", source, spot, len(decoded), spots.At(pos), spots.Offset(spot))
		}
	}
}

func TestPlacesPastAnEndAreAtIt(t *testing.T) {
	spots := SpotsOf("ab\r\ncd")
	for pos, want := range map[Pos]Spot{{}: {0, 0}, {1, 9}: {0, 2}, {2, 3}: {1, 2}, {7, 1}: {1, 2}} {
		if got := spots.At(pos); got != want {
			t.Errorf("%v is at %v, want %v", pos, got, want)
		}
	}
}
