package cpp

// Kind is the class of a token.
type Kind uint8

// The kinds of tokens. Keywords are names.
const (
	End Kind = iota // of the input
	Name
	Number
	Character
	String
	Punctuator
	Stray // a character that begins no token, or a quotation that is not closed

	placemarker // an empty argument next to ##
)

// Token is a preprocessing token. One that comes from a macro's body has the place of the macro's use.
type Token struct {
	Text string
	Pos  Pos
	Kind Kind
	// Pack is the alignment that #pragma pack allows here, or 0 for any.
	Pack uint8
	// Recoded says that a literal has other bytes in the file, which is not plain UTF-8.
	Recoded bool

	spaced     bool // white space comes before it
	startsLine bool
	painted    bool // it was met within its own macro, and is never expanded
}

// Is reports whether the token is the given punctuator or name.
func (t Token) Is(text string) bool { return t.Text == text }

func (t Token) String() string {
	if t.Kind == End {
		return "the end"
	}
	const longest = 40
	if runes := []rune(t.Text); len(runes) > longest {
		return "'" + string(runes[:longest]) + "…'"
	}
	return "'" + t.Text + "'"
}
