package libc_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// cases writes blocks of C that call the library on random inputs. Each shows what it gets with SEE(number) or DUMP(object).
type cases struct{ *rand.Rand }

func (c cases) pick(choices ...string) string { return choices[c.IntN(len(choices))] }

func (c cases) word(choices string) string { return c.pick(strings.Fields(choices)...) }

// text joins up to some pieces to a literal.
func (c cases) text(most int, pieces ...string) string {
	literal := `""`
	for range c.IntN(most + 1) {
		literal += ` "` + c.pick(pieces...) + `"`
	}
	return literal
}

// hidden returns a number that is a constant in half of the cases only.
func (c cases) hidden(n int) string { return fmt.Sprintf(c.pick("%d", "(int)same(%d)"), n) }

func (c cases) letters(most int) string { return c.text(most, "a", "a", "b", "B", ",", " ", `\351`) }

func (c cases) stringFunction() string {
	n := c.hidden(c.IntN(6))
	call := c.pick("SEE(strlen(a))", "SEE(strlen("+c.letters(4)+"))", "SEE(strnlen(a, N))", "SEE(SIGN(strcmp(a, b)))", "SEE(SIGN(strncmp(a, b, N)))",
		"SEE(SIGN(strcasecmp(a, b)))", "SEE(SIGN(strncasecmp(a, b, N)))", "AT(strcpy(a, b))", "AT(strcpy(a, "+c.letters(4)+"))", "AT(stpcpy(a, b))",
		"AT(strncpy(a, b, N))", "AT(strcat(a, b))", "AT(strncat(a, b, N))", "AT(strchr(a, b[0]))", "AT(strrchr(a, b[0]))", "AT(index(a, 'b' + 256))",
		"AT(memchr(a, b[0], N))", "AT(strstr(a, b))", "SEE(strspn(a, b))", "SEE(strcspn(a, b))", "AT(strpbrk(a, b))", "AT(mempcpy(a, b, N))",
		"AT(strtok(a, b)); AT(strtok(0, b)); AT(strtok(0, b))", "char *r; AT(strtok_r(a, b, &r)); AT(r); AT(strtok_r(0, b, &r))",
		"char *r = a; AT(strsep(&r, b)); AT(r); AT(strsep(&r, b))", "bzero(a + 1, N)", "bcopy(b, a, N)",
		"char *d = strdup(b); strcpy(a, d); free(d)", "char *d = strndup(b, N); strcpy(a, d); free(d)")
	return fmt.Sprintf("char a[16] = %s, b[8] = %s; a[15] = a[14] = 1; %s; DUMP(a);", c.letters(7), c.letters(3), strings.ReplaceAll(call, " N)", " "+n+")"))
}

func (c cases) wideFunction() string {
	call := c.pick("SEE(wcslen(a))", "SEE(SIGN(wcscmp(a, b)))", "SEE(SIGN(wcsncmp(a, b, 2)))", "AT(wcscpy(a, b))", "AT(wcsncpy(a, b, 4))", "AT(wcscat(a, b))",
		"AT(wcschr(a, b[0]))", "AT(wcsrchr(a, b[0]))", "AT(wcsstr(a, b))", "SEE(wcsspn(a, b))", "AT(wmemset(a, 999, 3))", "AT(wmemmove(a + 1, a, 3))",
		"wchar_t *r; AT(wcstok(a, b, &r)); AT(wcstok(0, b, &r))")
	return fmt.Sprintf("wchar_t a[8] = L%s, b[4] = L%s; %s; DUMP(a);", c.text(4, "a", "b", `\x2161`), c.text(3, "a", "b", `\x2161`), call)
}

func (c cases) character() string {
	function := c.word("isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit isascii")
	return fmt.Sprintf("unsigned h = 0; for (int c = %d, n = 0; n < 40; n++, c++) h = h * 7 + !!%s(c) + 3 * %s(c); SEE(h);",
		c.IntN(180)-40, function, c.word("tolower toupper toascii"))
}

func (c cases) number() string {
	return c.text(2, " ", `\t`, "", "") + c.text(1, "-", "+", "-") + c.text(3, "0", "0x", "1", "42", "7f", "89", "z", ".", "2147483647", "2147483648",
		"4294967296", "9223372036854775807", "9223372036854775808", "18446744073709551615", "18446744073709551616")
}

func (c cases) conversion() string {
	call := c.pick("SEE(atoi(a))", "SEE(atol(a))", "SEE(atoll(a))", "char *e; strtod(a, &e); AT(e); errno = 0",
		fmt.Sprintf("char *e; SEE(%s(a, &e, %s)); AT(e)", c.word("strtol strtoul strtoll strtoull"), c.word("0 10 16 8 2 36 same(0) same(16)")),
		fmt.Sprintf("char *e; SEE(%s(a, &e, %s)); AT(e)", c.word("strtol strtoul"), c.word("0 10 16")),
		fmt.Sprintf("div_t d = div(%d, 7); SEE(d.quot); SEE(d.rem)", c.IntN(99)-50))
	text := c.number()
	if strings.Contains(call, "strtod") { // hexadecimal ones are not exact
		text = strings.ReplaceAll(text, "0x", "0")
	}
	return fmt.Sprintf("char a[] = %s; errno = 0; %s; SEE(errno);", text, call)
}

func (c cases) formatted() string {
	format, args := "", ""
	for range 1 + c.IntN(3) {
		format += c.pick("", "", "x=", "%%") + "%" + c.pick("", "", "", "-") + c.pick("", "", "1", "4", "13")
		switch c.IntN(4) {
		case 0:
			format, args = format+"c", args+", "+c.hidden('a'+c.IntN(3))
		case 1:
			precision := c.pick("", "", ".0", ".2", ".*")
			if precision == ".*" {
				args += ", " + c.hidden(c.IntN(5)-1)
			}
			format, args = format+precision+"s", args+", "+c.pick("b", c.letters(4))
		default:
			at := strings.LastIndex(format, "%") + 1
			length := c.pick("", "", "", "hh", "h", "l", "ll", "z")
			format = format[:at] + c.pick("", "", "0", "+", " ", "0+") + format[at:] + c.pick("", "", "", ".0", ".3") + length + c.word("d d i u x X o")
			cast := map[string]string{"l": "(long)", "ll": "(long long)", "z": "(size_t)"}[length]
			if cast == "" {
				cast = "(int)"
			}
			args += fmt.Sprintf(c.pick(", %s%s", ", %ssame(%s)"), cast, c.word("0 0 7 -1 10 99 100 -4096 65535 2147483647 -2147483648 1000000000 LLONG_MIN LLONG_MAX"))
		}
	}
	call := c.pick("sprintf(a", "snprintf(a, sizeof a", "snprintf(a, "+c.hidden(c.IntN(9)))
	return fmt.Sprintf(`char a[96] = "", b[] = %s; memset(a, 1, sizeof a); SEE(%s, "%s"%s)); DUMP(a);`, c.letters(4), call, format, args)
}

func (c cases) scanned() string {
	format, text, args := "", "", ""
	for i := range 1 + c.IntN(3) {
		separator := c.pick("", "", " ", ",", "%%")
		format += separator + "%" + c.pick("", "", "", "", "*")
		stored := !strings.HasSuffix(format, "*")
		text += ` "` + c.pick(separator[:min(1, len(separator))], " ") + `" `
		if c.IntN(2) == 0 {
			format, text = format+c.pick("", "", "2", "5")+c.word("d d i u x o hhd hu ld lu lld llx"), text+c.number()
		} else {
			format, text = format+c.word("c 2c 7s 2s 7[ab] 7[^,] 7[a-z] 7[]a-]"), text+c.text(3, "a", "b", "q", ",", " ", "]")
		}
		if stored {
			args += fmt.Sprintf(", &out[%d]", i)
		}
	}
	return fmt.Sprintf(`char a[] = %s; union { long long n; char c[8]; } out[3] = {-2, -2, -2}; SEE(sscanf(a, "%s"%s)); DUMP(out);`, text, format, args)
}

var layouts = []struct {
	declaration string
	size        int
}{
	{"char %s[24]", 24}, {"int %s[6]", 24}, {"short %s[40]", 80}, {"long long %s[3]", 24}, {"int %s[5][8]", 160}, {"unsigned char %s[300]", 300},
	{"struct { int a; short b, c; char d[8]; } %s[2]", 32}, {"struct { int n, a[40]; short s[2]; } %s", 168}, {"struct { short a; char b[2]; } %s[40]", 160},
	{"struct { unsigned a : 3, b : 13, c : 16; int d; } %s[3]", 24}, {"union { int i[6]; char c[24]; } %s", 24},
}

func (c cases) bytes() string {
	a, b := layouts[c.IntN(len(layouts))], layouts[c.IntN(len(layouts))]
	b = []struct {
		declaration string
		size        int
	}{a, b}[c.IntN(2)]
	to, from, other := c.IntN(2)*c.IntN(9), c.IntN(2)*c.IntN(9), c.word("a b b")
	room := min(a.size-to, map[string]int{"a": a.size, "b": b.size}[other]-from)
	size := c.hidden([]int{room, room, c.IntN(room + 1), c.IntN(room/4+1) * 4}[c.IntN(4)])
	pointer := func(name string, offset int) string {
		if offset == 0 {
			return "&" + name
		}
		return fmt.Sprintf("(char *)&%s + %s", name, c.hidden(offset))
	}
	call := fmt.Sprintf("memset(%s, %s, %s)", pointer("a", to), c.word("0 -1 0x15a same(7)"), size)
	if c.IntN(3) > 0 {
		call = fmt.Sprintf(c.pick("memmove(%s, %s, %s)", "SEE(SIGN(memcmp(%s, %s, %s)))"), pointer("a", to), pointer(other, from), size)
	}
	return fmt.Sprintf("static %s; static %s; FILL(a, 0); FILL(b, %d); %s; DUMP(a);", fmt.Sprintf(a.declaration, "a"), fmt.Sprintf(b.declaration, "b"), c.IntN(24), call)
}

func (c cases) options() string {
	words := `"p"`
	for range c.IntN(4) {
		words += ", " + c.pick(`"-a"`, `"-ab"`, `"-n", "3"`, `"-n7"`, `"-an", "-b"`, `"-x"`, `"-o"`, `"-o1"`, `"--all"`, `"--al"`, `"--a"`, `"--num=4"`, `"--num", "-5"`, `"--all=1"`)
	}
	words += c.pick("", "", `, "-n"`, `, "--num"`, `, "--", "-a"`, `, "file"`, `, "-", "more"`)
	call := c.pick(`getopt(n, w, "%sabn:o::")`, `getopt_long(n, w, "%sabn:o::", known, &which)`)
	return fmt.Sprintf(`static int set; static struct option known[] = {{"all", 0, &set, 9}, {"also", 0, 0, 'A'}, {"num", 1, 0, 'n'}, {0}};
		char *w[] = {%s, 0}; int n = sizeof w / sizeof *w - 1, c, which = -1; unsigned h = 0; optind = opterr = 0;
		while (c = %s, h = h * 31 + c * 5 + optind, c != -1) h += (optarg ? *optarg : 1) + (c == '?' || c == ':' ? optopt : which);
		SEE(h); SEE(set);`, words, fmt.Sprintf(call, c.pick("", ":", "+")))
}

func (c cases) sorted() string {
	return fmt.Sprintf(`struct { short key, rest; } a[] = {{%d, 1}, {%d, 2}, {%d, 3}, {%d, 4}}; short key = %d;
		qsort(a, 4, sizeof *a, by_key); DUMP(a); AT((typeof(&*a))bsearch(&key, a, 4, sizeof *a, by_key));`, c.IntN(4), c.IntN(4), c.IntN(4), c.IntN(4), c.IntN(4))
}
