package text

import (
	"strings"
	"testing"
)

func TestOffsetsAndSpotsOfEachMark(t *testing.T) {
	long := strings.Repeat("😀é\u200b", 400)
	source := "\ufeff#\t#\r\n😀#\r#\u2028#\r\r\n#\n" + long + "#" + long + "#"
	want := []Spot{{0, 1}, {0, 3}, {1, 2}, {2, 0}, {2, 2}, {4, 0}, {5, 1600}, {5, 3201}}
	decoded, spots := Decode([]byte(source)), SpotsOf(source)
	offset := 0
	for _, spot := range want {
		offset += strings.Index(decoded[offset:], "#")
		if spots.AtOffset(offset) != spot || spots.Offset(spot) != offset {
			t.Errorf("offset %d is at %v, and %v at offset %d", offset, spots.AtOffset(offset), spot, spots.Offset(spot))
		}
		offset++
	}
	if end := spots.Offset(Spot{Line: 0, Character: 99}); end != len("#\t#") {
		t.Errorf("a spot past the first line is at offset %d", end)
	}
}
