package headers_test

import (
	"debug/dwarf"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type difference struct {
	text string
	// versioned marks what another version of gcc or glibc may explain.
	versioned bool
}

// A comparison collects the differences between our headers and the system's, for one target.
type comparison struct {
	ours, system compiler
	differences  []difference
}

func newComparison(t *testing.T, files fs.FS, g target) *comparison {
	ours, system := compilers(t, files, g)
	return &comparison{ours: ours, system: system}
}

var versionMacro = regexp.MustCompile(`^__GNUC_|VERSION|^__GLIBC_MINOR__$|_IEC_60559_|^__STDC_ISO_10646__$|_SOURCE$`)

func (c *comparison) same(name, what, ours, system string) {
	if ours != system {
		text := fmt.Sprintf("%s: %s is %s, but the system's is %s", name, what, ours, system)
		c.differences = append(c.differences, difference{text, versionMacro.MatchString(name)})
	}
}

// presence notes a name that only one side has.
func (c *comparison) presence(format string, arguments ...any) {
	c.differences = append(c.differences, difference{fmt.Sprintf(format, arguments...), true})
}

// failures drops what the version explains, unless the system's gcc and glibc are the ones that our headers describe.
func (c *comparison) failures() []string {
	const source = "#include <features.h>\n"
	versions := []string{"__VERSION__", "__GLIBC_MINOR__"}
	sameVersions := maps.Equal(c.ours.expand(source, versions), c.system.expand(source, versions))
	var failures []string
	for _, d := range c.differences {
		if sameVersions || !d.versioned {
			failures = append(failures, d.text)
		}
	}
	slices.Sort(failures)
	return failures
}

// compare checks the names that each header shows, and then what they mean once all are included.
func (c *comparison) compare(names ...string) {
	predefined := c.comparePredefined()
	source := including(names...)
	declared := c.compareDeclarations(source)
	c.compareMacros(source, predefined)
	for _, name := range names {
		c.compareNames(name, declared)
	}
}

func (c *comparison) comparePredefined() preprocessed {
	ours, system := c.ours.preprocess(""), c.system.preprocess("")
	for name, theirs := range system.macros {
		if ours.defines(name) {
			c.same(name, "the definition", fmt.Sprint(ours.macros[name]), fmt.Sprint(theirs))
		} else {
			c.presence("%s: not predefined", name)
		}
	}
	for name := range ours.macros {
		if !system.defines(name) && name != "__SAPA__" && !strings.HasPrefix(name, "__CPROVER_") {
			c.presence("%s: predefined, but not by gcc", name)
		}
	}
	return ours
}

var (
	internalGuard  = regexp.MustCompile(`^_(BITS|ASM|LINUX)_`)
	testedReserved = regexp.MustCompile(`^__(GLIBC_(_|MINOR__|PREREQ)|GNUC_PREREQ|GNU_LIBRARY__|WORDSIZE|TIMESIZE|\w+_ORDER|` +
		`[A-Z]+_ENDIAN|USE_\w+|\w+_(is|are)_defined|(BEGIN|END)_DECLS|THROW|P|CONCAT|STRING|always_inline|nonnull|wur|glibc_(un)?likely)$`)
	keywords = strings.Fields("char const double enum extern float int long short signed sizeof struct typedef union " +
		"unsigned void volatile")
)

// testable tells whether a program may be expected to test or use a macro.
func testable(name string) bool {
	if strings.HasPrefix(name, "__") {
		return testedReserved.MatchString(name)
	}
	return !internalGuard.MatchString(name)
}

// compareNames checks one header alone. If the real one shows a name in declared, ours has to as well.
func (c *comparison) compareNames(header string, declared []string) {
	source := including(header)
	c.ours.run(source, "-fsyntax-only")
	ours, system := c.ours.preprocess(source), c.system.preprocess(source)
	for name := range system.macros {
		if testable(name) && !ours.defines(name) && !ours.unsupported[name] {
			c.presence("%s: neither defined nor listed as unsupported by <%s>", name, header)
		}
	}
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(ours.macros)), maps.Keys(ours.unsupported)) {
		if testable(name) && !system.defines(name) {
			c.presence("%s: not a macro of the system's <%s>", name, header)
		}
	}
	for word := range ours.words {
		if word[0] != '_' && !system.words[word] && !slices.Contains(keywords, word) {
			c.presence("%s: not a name of the system's <%s>", word, header)
		}
	}
	for _, name := range declared {
		if name[0] != '_' && system.words[name] && !ours.words[name] {
			c.presence("%s: declared by another header, but not by <%s>", name, header)
		}
	}
}

// A probe is a constant, of which the type and the bytes have to be the same on both sides.
type probe struct{ name, what, cType, value string }

// compareProbes returns the type that the system gives each probe.
func (c *comparison) compareProbes(source string, probes []probe) []string {
	var definitions strings.Builder
	for i, p := range probes {
		fmt.Fprintf(&definitions, "const __typeof__(%s) probe%d = %s;\n", p.cType, i, p.value)
	}
	source += definitions.String()
	ours, system := c.ours.compile(source), c.system.compile(source)
	types := make([]string, len(probes))
	for i, p := range probes {
		name := fmt.Sprint("probe", i)
		if len(system.constants[name]) == 0 {
			c.system.t.Fatalf("the probe for %s left no bytes", p.name)
		}
		types[i] = system.declared[name].of.bare().spelling()
		c.same(p.name, "the type", ours.declared[name].of.bare().spelling(), types[i])
		c.same(p.name, p.what, fmt.Sprintf("[% x]", ours.constants[name]), fmt.Sprintf("[% x]", system.constants[name]))
	}
	return types
}

// compareDeclarations returns the names that it compared, other than those of functions.
func (c *comparison) compareDeclarations(source string) []string {
	ours, system := c.ours.compile(source), c.system.compile(source)
	var names []string
	var probes []probe
	for name := range ours.functions {
		if !system.functions[name] {
			c.presence("%s: not a function of the system's", name)
			continue
		}
		probes = append(probes, probe{name, "null", "&" + name, "0"},
			probe{name, "noreturn", "char", "__builtin_has_attribute(" + name + ", __noreturn__)"})
	}
	for name, e := range ours.declared {
		theirs := system.declared[name]
		if name == "struct __va_list_tag" {
			continue // gcc's own, which no source can name.
		}
		if theirs == nil {
			c.presence("%s: not declared by the system", name)
			continue
		}
		names = append(names, name)
		if e.Tag == dwarf.TagEnumerator {
			probes = append(probes, probe{name, "the value", name, name})
			continue
		}
		probes = append(probes, probe{name, "the size", "int", "sizeof(" + name + ")"},
			probe{name, "the alignment", "int", "__alignof__(" + name + ")"})
		if e.of != nil {
			c.same(name, "the type", e.of.spelling(), theirs.of.spelling())
		} else {
			c.same(name, "the layout", fmt.Sprint(e.publicMembers("", 0)), fmt.Sprint(theirs.publicMembers("", 0)))
		}
	}
	c.compareProbes(source, probes)
	return names
}

var initialiserName = regexp.MustCompile(`MUTEX|COND|RWLOCK|ONCE_FLAG|ATOMIC_FLAG`)

// initialisedType returns the type that a macro in braces is for.
func initialisedType(name string) string {
	kind := strings.ToLower(initialiserName.FindString(name))
	if strings.HasPrefix(name, "PTHREAD_") {
		return "pthread_" + kind + "_t"
	}
	return kind
}

// modelledMacros call what only the front end has, whose tests compare them with gcc.
var modelledMacros = strings.Fields("assert pthread_cleanup_push pthread_cleanup_pop")

// compareMacros accepts equal expansions. Otherwise a constant is probed, and a function-like macro has to be exercised.
func (c *comparison) compareMacros(source string, predefined preprocessed) {
	ourMacros, systemMacros := c.ours.preprocess(source).macros, c.system.preprocess(source).macros
	var uses []string
	for name, m := range ourMacros {
		theirs, shared := systemMacros[name]
		if shared && !predefined.defines(name) && !slices.Contains(modelledMacros, name) {
			c.same(name, "a use", m.use(name), theirs.use(name))
			if m.use(name) == theirs.use(name) {
				uses = append(uses, m.use(name))
			}
		}
	}
	ours, system := c.ours.expand(source, uses), c.system.expand(source, uses)
	exercised := wordsOf(exercise)
	var probes []probe
	for _, use := range uses {
		name, _, functionLike := strings.Cut(use, "(")
		switch {
		case ours[use] == system[use]:
		case functionLike:
			if !slices.Contains(exercised, name) {
				c.presence("%s: expands differently, so testdata/exercise.c has to use it", name)
			}
		case strings.HasPrefix(ours[use], "{"):
			probes = append(probes, probe{name, "the value", initialisedType(name), name})
		default:
			probes = append(probes, probe{name, "the value", name, name})
		}
	}
	for i, cType := range c.compareProbes(source, probes) {
		// In an #if an enum constant is zero, and a cast is an error.
		name := probes[i].name
		if strings.HasSuffix(cType, "int") {
			c.same(name, "being made of numbers alone", fmt.Sprint(wordsOf(ours[name]) == nil), fmt.Sprint(wordsOf(system[name]) == nil))
		}
	}
}
