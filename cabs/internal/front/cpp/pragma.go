package cpp

import (
	"slices"
	"strings"
)

// harmlessPragmas change nothing that a run can show. They are matched by their first words.
var harmlessPragmas = []string{
	"GCC diagnostic", "GCC warning", "GCC system_header", "GCC poison", "GCC dependency", "GCC visibility",
	"GCC optimize", "GCC push_options", "GCC pop_options", "GCC reset_options", "GCC unroll", "GCC ivdep",
	"STDC", "message", "warning", "region", "endregion", "mark", "clang diagnostic", "clang loop", "unroll", "nounroll",
	"CPROVER check", "merger",
}

func (p *Preprocessor) pragma(at Pos, words []Token) {
	if len(words) == 0 {
		return
	}
	title := spell(words[:min(2, len(words))], false)
	switch first := words[0].Text; {
	case slices.Contains(harmlessPragmas, first) || slices.Contains(harmlessPragmas, title):
	case first == "once":
		p.once[identity(p.source().file.Name)] = true
	case first == "pack":
		p.pragmaPack(at, words[1:])
	case (first == "push_macro" || first == "pop_macro") && len(words) == 4 && words[2].Kind == String:
		p.stackMacro(unquote(words[2]), first == "push_macro")
	case title == "sapa unsupported":
		for _, name := range words[2:] {
			if p.macros[name.Text] == nil {
				p.macros[name.Text] = &macro{unsupported: true}
			}
		}
	case title == "GCC error":
		at.Fail("#error %s", spell(words[2:], false))
	default:
		at.Fail("#pragma %s is not supported", strings.TrimSuffix(title, "("))
	}
}

func (p *Preprocessor) pragmaOperator(operator Token) {
	operands := p.expandAll(operator.Pos, p.operands(operator))
	if len(operands) != 1 || operands[0].Kind != String {
		operator.Pos.Fail("_Pragma needs one string")
	}
	words := newLexer(newFile("_Pragma", []byte(unquote(operands[0])))).restOfLine()
	for i := range words {
		words[i].Pos = operator.Pos
	}
	p.pragma(operator.Pos, words)
}

func (p *Preprocessor) stackMacro(name string, push bool) {
	switch stack := p.pushed[name]; {
	case push:
		p.pushed[name] = append(stack, p.macros[name])
	case len(stack) > 0:
		p.macros[name], p.pushed[name] = stack[len(stack)-1], stack[:len(stack)-1]
	}
}

// packing is an entry on the stack of #pragma pack.
type packing struct {
	label string
	saved uint8
}

// pragmaPack obeys (), (N), (push[, label][, N]) and (pop[, label]). gcc expands no macro here.
func (p *Preprocessor) pragmaPack(at Pos, tokens []Token) {
	malformed := func() { at.Fail("#pragma pack%s is not supported", spell(tokens, false)) }
	if len(tokens) < 2 || !tokens[0].Is("(") || !tokens[len(tokens)-1].Is(")") {
		malformed()
	}
	var names []string
	pack, hasNumber := uint8(0), false
	for _, t := range tokens[1 : len(tokens)-1] {
		switch {
		case t.Is(","):
		case t.Kind == Name:
			names = append(names, t.Text)
		case slices.Contains([]string{"0", "1", "2", "4", "8", "16"}, t.Text):
			pack, hasNumber = uint8(t.Integer().Value), true
		default:
			malformed()
		}
	}
	if len(names) == 0 {
		p.pack = pack
		return
	}
	label := strings.Join(names[1:], ",")
	top := len(p.packs) - 1
	for label != "" && top >= 0 && p.packs[top].label != label {
		top--
	}
	switch {
	case names[0] == "push":
		p.packs = append(p.packs, packing{label, p.pack})
		if hasNumber {
			p.pack = pack
		}
	case names[0] == "pop" && top >= 0 && !hasNumber:
		p.pack, p.packs = p.packs[top].saved, p.packs[:top]
	default:
		malformed()
	}
}
