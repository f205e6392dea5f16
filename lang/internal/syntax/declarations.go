package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// The grammar of the broadcast dialect's top level.

type broadcastFile struct {
	Items []topItem `parser:"@@*"`
}

type topItem struct {
	Section   *section             `parser:"  (?= (Label ':')? ('shared':Keyword | 'local':Keyword)) @@"`
	Constants []constant           `parser:"| 'const':Keyword @@ (',' @@)* ';'"`
	Enum      *enum                `parser:"| @@ ';'?"`
	Macro     *macro               `parser:"| @@ ';'?"`
	Process   *process             `parser:"| @@ ';'?"`
	Property  *property            `parser:"| @@ ';'"`
	Body      []broadcastStatement `parser:"| @@+"`
}

// The scanner knows how far a section runs on.
type section struct {
	Keyword lexer.Token  `parser:"(Label ':')? @('shared' | 'local')"`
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

type constant struct {
	Name  variable   `parser:"@@"`
	Value expression `parser:"'=' @@"`
}

type enum struct {
	Name   variable   `parser:"'enum':Keyword @@"`
	Values []variable `parser:"'{' @@ ( (?! ',' '}') ',' @@ )* ','? '}'"`
}

type macro struct {
	Name   variable   `parser:"'macro':Keyword @@"`
	Params []variable `parser:"'(' (@@ (',' @@)*)? ')'"`
	Body   block      `parser:"@@"`
}

type process struct {
	Name   variable             `parser:"'process':Keyword @@"`
	Copies expression           `parser:"('[' @@ ']')?"`
	Locals []section            `parser:"'{' ( (?= 'local':Keyword) @@ )*"`
	Body   []broadcastStatement `parser:"@@* '}'"`
}

type property struct {
	Tokens []lexer.Token
	Holds  expression `parser:"  'invariant':Keyword @@"`
	From   expression `parser:"| 'progress':Keyword @@"`
	To     expression `parser:"  'leadsto' @@"`
}

func (f *broadcastFile) tree() (*File, error) {
	file := &File{Dialect: Broadcast}
	main := &Procedure{Name: Name{text.Pos{Line: 1, Column: 1}, "main"}}
	for _, item := range f.Items {
		switch {
		case item.Section != nil && len(main.Body) > 0:
			return nil, &mismatch{found: item.Section.Keyword, wanted: aStatement}
		case item.Section != nil:
			file.Globals = item.Section.appendDecls(file.Globals)
		case item.Enum != nil:
			file.Enums = append(file.Enums, Enum{Name(item.Enum.Name), names(item.Enum.Values)})
		case item.Macro != nil:
			file.Macros = append(file.Macros, &Macro{Name(item.Macro.Name), names(item.Macro.Params), broadcastTrees(item.Macro.Body.Body)})
		case item.Process != nil:
			file.Processes = append(file.Processes, item.Process.tree())
		case item.Property != nil:
			file.Properties = append(file.Properties, item.Property.tree())
		}
		for _, c := range item.Constants {
			file.Constants = append(file.Constants, Constant{Name(c.Name), c.Value.tree()})
		}
		main.Body = append(main.Body, broadcastTrees(item.Body)...)
	}
	if file.Processes == nil {
		file.Procedures = []*Procedure{main}
		return file, nil
	}
	return file, outsideProcesses(file.Globals, main.Body)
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
	tree := &Process{Name: Name(p.Name), Copies: optionalTree(p.Copies), Body: broadcastTrees(p.Body)}
	if c := tree.Copies; c != nil && c.IsName() && c.Name == "any" {
		tree.Copies, tree.Any = nil, true
	}
	for _, s := range p.Locals {
		tree.Locals = s.appendDecls(tree.Locals)
	}
	return tree
}

func (p *property) tree() Property {
	tree := Property{Pos: placeOf(p.Tokens[0].Pos), Text: oneLine(p.Tokens), Holds: optionalTree(p.Holds)}
	if tree.Holds == nil {
		tree.Holds, tree.To = p.From.tree(), p.To.tree()
	}
	return tree
}
