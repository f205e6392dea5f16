package model

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/lang"
)

// eachBit writes a format for each bit of a word: # is its number.
func eachBit(width int, format, separator string) string {
	list := make([]string, width)
	for i := range list {
		list[i] = strings.ReplaceAll(format, "#", strconv.Itoa(i))
	}
	return strings.Join(list, separator)
}

// withWords declares the words named by some letters, with their bits shuffled, and the flags c and sel.
func withWords(t testing.TB, letters string, width int, body string) *template.Template {
	t.Helper()
	names := []string{"c", "sel"}
	for _, letter := range letters {
		names = append(names, strings.Fields(eachBit(width, string(letter)+"_#", " "))...)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	program, err := lang.Parse("test.bp", []byte("shared "+strings.Join(names, " = *, ")+" = *;\ntop: "+body))
	if err != nil {
		t.Fatal(err)
	}
	return template.Of(program)
}

// eachPair writes a format for each two of some letters, which replace A and B.
func eachPair(letters, format string) (text string) {
	for i, a := range letters {
		for _, b := range letters[:i] {
			text += strings.NewReplacer("A", string(a), "B", string(b)).Replace(format)
		}
	}
	return text
}

func TestTheBitsOfWordsAreInterleaved(t *testing.T) {
	const width, many = 32, "abdefghijklmnopq"
	copies := ""
	for _, letter := range many[1:] {
		copies += eachBit(width, "a_#", ", ") + " = " + eachBit(width, fmt.Sprintf("sel ? %c_# : a_#", letter), ", ") + ";"
	}
	for name, c := range map[string]struct{ letters, body string }{
		"a sum with a carry":   {"xyz", eachBit(width, "z_#, c = x_# ^ y_# ^ c, x_# & y_# | c & (x_# ^ y_#);", "\n")},
		"many words compared":  {many, eachPair(many, "assert "+eachBit(width, "A_# == B_#", " && ")+";")},
		"one register":         {many, copies},
		"a wide gate":          {"xyzuvw", eachBit(width, "x_#", ", ") + " = " + eachBit(width, "y_# ^ z_# ^ u_# ^ v_# ^ w_#", ", ") + ";"},
		"a wide gate, claimed": {"xyzuvw", "assert " + eachBit(width, "(x_# ^ y_# ^ z_# ^ u_# ^ v_# ^ w_#)", " && ") + ";"},
	} {
		m, latest, seen := New(withWords(t, c.letters, width, c.body), Unreduced), 0, 0
		for _, v := range m.Order {
			if _, number, isBit := strings.Cut(m.Vars[v].Name, "_"); isBit {
				bit, _ := strconv.Atoi(number)
				if bit < latest {
					t.Fatalf("%s: %s comes after bit %d", name, m.Vars[v].Name, latest)
				}
				latest, seen = bit, seen+1
			}
		}
		if seen != width*len(c.letters) {
			t.Errorf("%s: the order has %d bits of words", name, seen)
		}
	}
}

// BenchmarkOrder orders 10,000 variables in 100,000 statements.
func BenchmarkOrder(b *testing.B) {
	const letters, width = "abdef", 2000
	m := New(withWords(b, letters, width, strings.Repeat(eachPair(letters, eachBit(width, "A_#, c = A_# ^ B_# ^ c, B_# & c;", "\n")), 5)), Unreduced)
	for b.Loop() {
		m.Order = nil
		m.orderVariables()
	}
}
