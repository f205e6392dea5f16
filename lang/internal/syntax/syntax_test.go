package syntax

import "testing"

func TestRecognise(t *testing.T) {
	for source, want := range map[string]Dialect{
		"/* void */ shared a = 0;": Broadcast,
		"decl: skip;":              Broadcast,
		"dfs = 1;":                 Broadcast,
		"bool a = 0;":              Broadcast,
		"// shared\ndecl a;":       CProver,
		"dfs void main()":          CProver,
		"bool main()":              CProver,
		"bool<2> f()":              CProver,
	} {
		if got := Recognise(source); got != want {
			t.Errorf("%q: got dialect %d", source, got)
		}
	}
}

func TestAWordIsAKeywordOnlyInItsPlace(t *testing.T) {
	for _, c := range []struct {
		dialect       Dialect
		source, kinds string
	}{
		{Broadcast, "skip; skip /* c */ = skip;", "K.I.I."},
		{Broadcast, "if: goto if, while;", "L.KI.I."},
		{Broadcast, "a = b ? skip : assert; 1: assert assert;", "I.I.I.I.L.KI."},
		{Broadcast, "constrain = constrain constrain choose(choose", "I.IKK.I"},
		{CProver, "void end() begin dead dead; dead(); end", "KI..KKI.I...K"},
		{CProver, "goto T else T", "KIKK"},
	} {
		kinds, scanner := "", NewScanner(c.source, c.dialect)
		for token, err := scanner.Next(); err == nil && !token.EOF(); token, err = scanner.Next() {
			kinds += map[int]string{int(Ident): "I", int(Keyword): "K", int(Label): "L", int(Punct): "."}[int(token.Type)]
		}
		if kinds != c.kinds {
			t.Errorf("%q: got %s, want %s", c.source, kinds, c.kinds)
		}
	}
}

func TestWarningOfMixedSymbols(t *testing.T) {
	for expr, want := range map[string]int{"a ∧ b ⊕ c": 1, "a ⊕ b ∧ c": 1, "a ∧ (b ⊕ c)": 0, "a ∧ b ⇒ a ⊕ c": 0, "a && b ^ c": 0} {
		if file, err := Parse("assert "+expr+";", Options{}); err != nil || len(file.Warnings) != want {
			t.Errorf("%s: got %+v, %v", expr, file, err)
		}
	}
}
