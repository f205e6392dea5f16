package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// The grammar of the broadcast dialect's top level.

// item adds a declaration to a file.
type item func(*File)

// broadcastFileParser returns the parser of a whole file.
func broadcastFileParser() parser[*File] {
	g := broadcastGrammar()
	sections, properties := rule(g, (*section).item), rule(g, (*property).item)
	items := map[string]parser[item]{
		"shared": sections, "local": sections, "const": rule(g, (*constants).item), "enum": rule(g, (*enum).item),
		"macro": rule(g, (*macro).item), "process": rule(g, (*process).item), "invariant": properties, "progress": properties,
	}
	return func(tokens *lexer.PeekingLexer) (*File, error) { return parseItems(g, items, tokens) }
}

func parseItems(g *grammar, items map[string]parser[item], tokens *lexer.PeekingLexer) (*File, error) {
	file := &File{Dialect: Broadcast}
	main := &Procedure{Name: Name{text.Pos{Line: 1, Column: 1}, "main"}}
	for !tokens.Peek().EOF() {
		skipSectionLabel(tokens)
		first := *tokens.Peek()
		if parse := items[first.Value]; parse != nil && first.Type == Keyword && (main.Body == nil || !startsSection(first)) {
			add, err := parse(tokens)
			if err != nil {
				return nil, err
			}
			add(file)
			continue
		}
		body, err := g.statements(tokens)
		if err == nil && body.trees() == nil {
			err = &mismatch{found: first, wanted: aStatement}
		}
		if err != nil {
			return nil, err
		}
		main.Body = append(main.Body, body.trees()...)
	}
	if file.Processes == nil {
		file.Procedures = []*Procedure{main}
		return file, nil
	}
	return file, outsideProcesses(file.Globals, main.Body)
}

func startsSection(token lexer.Token) bool {
	return token.Type == Keyword && (token.Value == "shared" || token.Value == "local")
}

// skipSectionLabel passes the paper's "0:" before a declaration.
func skipSectionLabel(tokens *lexer.PeekingLexer) {
	start := tokens.MakeCheckpoint()
	if tokens.Next().Type != Label || tokens.Next().Value != ":" || !startsSection(*tokens.Peek()) {
		tokens.LoadCheckpoint(start)
	}
}

// The scanner knows how far a section runs on.
type section struct {
	Keyword lexer.Token  `parser:"@('shared' | 'local')"`
	Bounds  *bounds      `parser:"( 'bool' | 'int':Keyword '(' @@ ')'"`
	Enum    lexer.Token  `parser:"| (?= Ident Ident) @Ident )?"`
	First   []declarator `parser:"@@ (',' @@)* ';'"`
	More    []declarator `parser:"( (?= RunOn) 'bool'? @@ (',' @@)* ';' )*"`
}

type bounds struct {
	Min expression `parser:"@@"`
	Max expression `parser:"'..' @@"`
}

type declarator struct {
	Name   variable     `parser:"@@"`
	Length expression   `parser:"('[' @@ ']')?"`
	Value  expression   `parser:"'=' ( @@"`
	Values []expression `parser:"    | '{' @@ (',' @@)* '}' )"`
}

type constants struct {
	List []constant `parser:"'const' @@ (',' @@)* ';'"`
}

type constant struct {
	Name  variable   `parser:"@@"`
	Value expression `parser:"'=' @@"`
}

type enum struct {
	Name   variable   `parser:"'enum':Keyword @@"`
	Values []variable `parser:"'{' @@ ( (?! ',' '}') ',' @@ )* ','? '}' ';'?"`
}

type macro struct {
	Name   variable   `parser:"'macro':Keyword @@"`
	Params []variable `parser:"'(' (@@ (',' @@)*)? ')'"`
	Body   block      `parser:"@@ ';'?"`
}

type process struct {
	Name   variable   `parser:"'process':Keyword @@"`
	Copies expression `parser:"('[' @@ ']')?"`
	Locals []section  `parser:"'{' ( (?= 'local':Keyword) @@ )*"`
	Body   statements `parser:"@@ '}' ';'?"`
}

type property struct {
	Tokens []lexer.Token
	Holds  expression `parser:"( 'invariant':Keyword @@"`
	From   expression `parser:"| 'progress':Keyword @@"`
	To     expression `parser:"  'leadsto' @@ ) ';'"`
}

func (s *section) item() item {
	return func(f *File) { f.Globals = s.appendDecls(f.Globals) }
}

func (c *constants) item() item {
	return func(f *File) {
		for _, one := range c.List {
			f.Constants = append(f.Constants, Constant{Name(one.Name), one.Value.tree()})
		}
	}
}

func (e *enum) item() item {
	return func(f *File) { f.Enums = append(f.Enums, Enum{Name(e.Name), names(e.Values)}) }
}

func (m *macro) item() item {
	return func(f *File) { f.Macros = append(f.Macros, &Macro{Name(m.Name), names(m.Params), m.Body.Body.trees()}) }
}

func (p *process) item() item {
	return func(f *File) { f.Processes = append(f.Processes, p.tree()) }
}

func (p *property) item() item {
	return func(f *File) { f.Properties = append(f.Properties, p.tree()) }
}

// outsideProcesses refuses what only a file without processes can have.
func outsideProcesses(globals []Decl, body []*Stmt) error {
	for _, d := range globals {
		if d.Bare {
			return errorAt(d.Pos, `in a file with processes, each declaration starts with "shared" or "local", and statements stand in a process`)
		}
	}
	if len(body) > 0 {
		return errorAt(body[0].Pos, "a file has either processes or statements of its own; move this statement into a process")
	}
	return nil
}

func (s *section) appendDecls(decls []Decl) []Decl {
	var declared *Type
	if s.Bounds != nil {
		declared = &Type{Min: s.Bounds.Min.tree(), Max: s.Bounds.Max.tree()}
	} else if s.Enum.Value != "" {
		declared = &Type{Name: nameOf(s.Enum)}
	}
	add := func(list []declarator, bare bool) {
		for _, d := range list {
			init := optionalTree(d.Value)
			if init == nil {
				init = &Expr{Kind: List, Pos: d.Values[0].tree().Pos, Args: trees(d.Values)}
			}
			decls = append(decls, Decl{
				Name: Name(d.Name), Shared: s.Keyword.Value == "shared", Type: declared, Length: optionalTree(d.Length), Init: init, Bare: bare,
			})
		}
	}
	add(s.First, false)
	add(s.More, true)
	return decls
}

func (p *process) tree() *Process {
	tree := &Process{Name: Name(p.Name), Copies: optionalTree(p.Copies), Body: p.Body.trees()}
	if c := tree.Copies; c != nil && c.IsName() && c.Name == "any" {
		tree.Copies, tree.Any = nil, true
	}
	for _, s := range p.Locals {
		tree.Locals = s.appendDecls(tree.Locals)
	}
	return tree
}

func (p *property) tree() Property {
	tree := Property{Pos: placeOf(p.Tokens[0].Pos), Text: oneLine(p.Tokens[:len(p.Tokens)-1]), Holds: optionalTree(p.Holds)}
	if tree.Holds == nil {
		tree.Holds, tree.To = p.From.tree(), p.To.tree()
	}
	return tree
}
