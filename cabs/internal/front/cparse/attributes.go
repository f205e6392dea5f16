package cparse

import (
	"strings"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

var (
	// harmlessAttributes give warnings, guide the optimiser or the calling convention, or promise what a right program does anyway.
	harmlessAttributes = text.WordSet(`access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold common const deprecated
		designated_init externally_visible fallthrough fastcall flatten format format_arg gcc_struct hot leaf malloc may_alias
		no_icf no_instrument_function no_profile_instrument_function no_reorder no_sanitize no_sanitize_address no_sanitize_thread
		no_sanitize_undefined no_split_stack no_stack_protector noclone nocommon noinline noipa nonnull nonstring noplt nothrow
		optimize pure regparm retain returns_nonnull returns_twice sentinel stdcall target tls_model unused used visibility
		warn_if_not_aligned warn_unused_result warning`)
	// bracketedAttributes are harmless too, and are written in [[ ]].
	bracketedAttributes = text.WordSet(`maybe_unused nodiscard noreturn`)
	// modelledAttributes have a case in attribute. A union that is transparent is refused where that matters.
	modelledAttributes = text.WordSet(`gnu_inline aligned packed mode vector_size noreturn weak section transparent_union`)
	// unusableAttributes matter only to code that uses what has them.
	unusableAttributes = text.WordSet(`alias weakref cleanup error unavailable naked noinit persistent`)
	// Other compilers have these, and gcc does not.
	foreignAttributes = text.WordSet(`availability diagnose_if enable_if overloadable musttail counted_by`)

	// Pointers in these sections are called before or after main.
	runningSections = text.Pattern(`^\.(preinit|init|fini|ctors|dtors)(_array)?(\.|$)`)
)

func isHarmless(name string) bool { return harmlessAttributes[name] || bracketedAttributes[name] }

func plainName(attribute string) string {
	if inner, found := strings.CutPrefix(attribute, "__"); found {
		return strings.TrimSuffix(inner, "__")
	}
	return attribute
}

func (p *parser) has(operator, name string) (has, known bool) {
	switch operator {
	case "__has_builtin":
		return true, p.isBuiltin(name)
	case "__has_attribute":
		name = plainName(name)
		has = harmlessAttributes[name] || modelledAttributes[name] || unusableAttributes[name]
		return has, has || foreignAttributes[name]
	}
	return false, false
}

// attributes is what some __attribute__ lists say.
type attributes struct {
	ctype.Packing
	mode           cpp.Token
	vectorSize     int64
	noReturn, weak bool
	gnuInline      bool
	refusal        *text.Error
	// shaping is the last of those that change a type, if any does.
	shaping cpp.Token
}

// attributes adds those at hand.
func (p *parser) attributes(into *attributes) {
	for p.accept("__attribute__") {
		p.expect("(")
		p.expect("(")
		for more := true; more; more = p.accept(",") {
			if p.token.Kind == cpp.Name {
				p.attribute(p.advance(), into)
			}
		}
		p.expect(")")
		p.expect(")")
	}
}

func (p *parser) attribute(token cpp.Token, into *attributes) {
	const largestAlign = 16
	switch name := plainName(token.Text); {
	case name == "aligned":
		align := int64(largestAlign)
		if p.accept("(") {
			align = p.alignment()
			p.expect(")")
		}
		into.Aligned, into.shaping = max(into.Aligned, align), token
	case name == "packed":
		into.Packed, into.shaping = true, token
	case name == "mode":
		p.expect("(")
		into.mode, into.shaping = p.identifier(), token
		p.expect(")")
	case name == "vector_size":
		p.expect("(")
		into.vectorSize, into.shaping = p.alignment(), token
		p.expect(")")
	case name == "section":
		p.expect("(")
		if section := p.plainString(); runningSections().MatchString(section) {
			token.Pos.Fail("the attribute section is not supported for %s, whose functions run without a call", section)
		}
		p.expect(")")
	case name == "noreturn":
		into.noReturn = true
	case name == "gnu_inline":
		into.gnuInline = true
	case name == "weak":
		into.weak = true
	case unusableAttributes[name]:
		into.refusal = token.Pos.Errorf("the attribute %s is not supported", name)
	case !harmlessAttributes[name] && !modelledAttributes[name]:
		token.Pos.Fail("the attribute %s is not supported", name)
	}
	if p.token.Is("(") {
		p.skipBrackets("(", ")")
	}
}

// idleAttributes reads attributes where none may change a type, such as within a declarator.
func (p *parser) idleAttributes(into *attributes) {
	var found attributes
	p.attributes(&found)
	if t := found.shaping; t.Kind != cpp.End {
		t.Pos.Fail("the attribute %s is not supported in this position", plainName(t.Text))
	}
	into.weak = into.weak || found.weak
	if found.refusal != nil {
		into.refusal = found.refusal
	}
}

func (p *parser) alignment() int64 {
	const largest = 1 << 28
	at := p.token.Pos
	n := p.integerConstant().Value
	if n > largest || n&(n-1) != 0 {
		at.Fail("a power of two, up to %d, is needed here", largest)
	}
	return int64(n)
}

// reshaped applies mode and vector_size.
func (p *parser) reshaped(t *ctype.Type, a attributes) *ctype.Type {
	if a.mode.Kind != cpp.End {
		mode := plainName(a.mode.Text)
		word := p.Long.Width
		width := map[string]int{"QI": 8, "byte": 8, "HI": 16, "SI": 32, "DI": 64, "TI": 128, "word": word, "pointer": word}[mode]
		if width == 0 || t.Kind != ctype.Integer || t.IsBool() {
			a.mode.Pos.Fail("the attribute mode(%s) is not supported for %v", mode, t)
		}
		t = p.IntegerOf(width, t.Signed).Qualified(t.Qualifiers)
	}
	if a.vectorSize != 0 {
		if !t.IsArithmetic() {
			a.shaping.Pos.Fail("the attribute vector_size is not supported for %v", t)
		}
		t = ctype.VectorOf(t.Unqualified(), a.vectorSize).Qualified(t.Qualifiers)
	}
	return t
}
