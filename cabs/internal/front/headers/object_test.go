package headers_test

import (
	"debug/dwarf"
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// An entry is a node of the debug information. The types of debug/dwarf will not do, as they lack _Atomic.
type entry struct {
	*dwarf.Entry
	of       *entry
	children []*entry
}

func (e *entry) name() string {
	name, _ := e.Val(dwarf.AttrName).(string)
	return name
}

// An object is what gcc compiled a source to.
type object struct {
	// declared holds the typedefs, variables, enum constants and complete tags, the last as in "struct tm".
	declared map[string]*entry
	// functions holds the names of all that are declared.
	functions map[string]bool
	// constants holds the bytes of each const variable.
	constants map[string][]byte
}

var prototype = regexp.MustCompile(`(?m)^/\*.*?\*/ .*?(\w+) \([^*]`)

func (c compiler) compile(source string) object {
	c.t.Helper()
	prototypesPath := filepath.Join(c.t.TempDir(), "prototypes")
	file, err := elf.Open(c.build(source, "-c", "-gdwarf-5", "-fno-eliminate-unused-debug-types",
		"-fno-eliminate-unused-debug-symbols", "-Wno-deprecated-declarations", "-aux-info", prototypesPath))
	check(c.t, err)
	defer func() { check(c.t, file.Close()) }()

	o := object{map[string]*entry{}, map[string]bool{}, c.constantsOf(file)}
	prototypes, err := os.ReadFile(prototypesPath)
	check(c.t, err)
	for _, match := range prototype.FindAllStringSubmatch(string(prototypes), -1) {
		o.functions[match[1]] = true
	}
	for _, e := range c.entriesOf(file) {
		switch e.Tag {
		case dwarf.TagTypedef, dwarf.TagVariable, dwarf.TagEnumerator:
			o.declared[e.name()] = e
		case dwarf.TagStructType, dwarf.TagUnionType:
			if e.name() != "" && len(e.children) > 0 {
				o.declared[e.spelling()] = e
			}
		}
	}
	return o
}

func (c compiler) constantsOf(file *elf.File) map[string][]byte {
	constants := map[string][]byte{}
	section := file.Section(".rodata")
	if section == nil {
		return constants
	}
	data, err := section.Data()
	check(c.t, err)
	symbols, err := file.Symbols()
	check(c.t, err)
	for _, symbol := range symbols {
		if int(symbol.Section) == slices.Index(file.Sections, section) {
			constants[symbol.Name] = data[symbol.Value:][:symbol.Size]
		}
	}
	return constants
}

func (c compiler) entriesOf(file *elf.File) map[dwarf.Offset]*entry {
	data, err := file.DWARF()
	check(c.t, err)
	entries := map[dwarf.Offset]*entry{}
	parents := []*entry{{}}
	for reader := data.Reader(); ; {
		next, err := reader.Next()
		check(c.t, err)
		if next == nil {
			break
		}
		if next.Tag == 0 {
			parents = parents[:len(parents)-1]
			continue
		}
		e, parent := &entry{Entry: next}, parents[len(parents)-1]
		entries[e.Offset] = e
		parent.children = append(parent.children, e)
		if e.Children {
			parents = append(parents, e)
		}
	}
	for _, e := range entries {
		offset, typed := e.Val(dwarf.AttrType).(dwarf.Offset)
		if typed {
			e.of = entries[offset]
		}
	}
	return entries
}

var (
	qualifiers = map[dwarf.Tag]string{
		dwarf.TagConstType: " const", dwarf.TagVolatileType: " volatile", dwarf.TagRestrictType: "", dwarf.TagAtomicType: " _Atomic",
	}
	tagKeywords = map[dwarf.Tag]string{dwarf.TagStructType: "struct", dwarf.TagUnionType: "union", dwarf.TagEnumerationType: "enum"}
)

// bare strips typedefs and qualifiers.
func (e *entry) bare() *entry {
	if e == nil {
		return nil
	}
	_, qualified := qualifiers[e.Tag]
	if qualified || e.Tag == dwarf.TagTypedef {
		return e.of.bare()
	}
	return e
}

// spelling writes a type without typedefs. Size and public members stand in for a missing tag.
func (e *entry) spelling() string {
	if e == nil {
		return "void"
	}
	var parts []string
	switch e.Tag {
	case dwarf.TagBaseType:
		return e.name()
	case dwarf.TagPointerType:
		// gcc records the attributes const and noreturn as qualifiers of the function's type.
		if e.of.bare() != nil && e.of.bare().Tag == dwarf.TagSubroutineType {
			return e.of.bare().spelling() + " *"
		}
		return e.of.spelling() + " *"
	case dwarf.TagArrayType:
		for _, dimension := range e.children {
			parts = append(parts, fmt.Sprintf("[0..%v]", dimension.Val(dwarf.AttrUpperBound)))
		}
		return e.of.spelling() + strings.Join(parts, "")
	case dwarf.TagSubroutineType:
		for _, parameter := range e.children {
			if parameter.Tag == dwarf.TagUnspecifiedParameters {
				parts = append(parts, "...")
			} else {
				parts = append(parts, parameter.of.bare().spelling())
			}
		}
		return fmt.Sprintf("%s (%s)", e.of.spelling(), strings.Join(parts, ", "))
	case dwarf.TagStructType, dwarf.TagUnionType, dwarf.TagEnumerationType:
		if e.name() != "" {
			return tagKeywords[e.Tag] + " " + e.name()
		}
		return fmt.Sprintf("%s of %v bytes %v", tagKeywords[e.Tag], e.Val(dwarf.AttrByteSize), e.publicMembers("", 0))
	}
	return e.of.spelling() + qualifiers[e.Tag]
}

// publicMembers lists path, offset and type. It looks inside private members, since macros like sa_handler lead there.
func (e *entry) publicMembers(path string, base int64) []string {
	var members []string
	if e == nil {
		return nil
	}
	for _, member := range e.children {
		if member.Tag != dwarf.TagMember {
			continue
		}
		offset, _ := member.Val(dwarf.AttrDataMemberLoc).(int64)
		name := member.name()
		if name == "" || name[0] == '_' {
			members = append(members, member.of.bare().publicMembers(path+strings.TrimPrefix(name+".", "."), base+offset)...)
		} else {
			members = append(members, fmt.Sprintf("%s%s at %d: %s;", path, name, base+offset, member.of.spelling()))
		}
	}
	return members
}
