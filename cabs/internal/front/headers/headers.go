// Package headers holds sapa's built-in C headers. They describe gcc 12 (-std=gnu17) with glibc 2.36 on x86 Linux, under
// LP64 and ILP32.
//
// predefined.h is read before every file, with only __SIZEOF_LONG__ defined. A missing macro would send an #if down the
// wrong branch unnoticed, so each macro of a real header that a program may test is either defined or named in a line
// "#pragma sapa unsupported NAME ...", which asks the preprocessor to refuse it.
package headers

import (
	"embed"
	"io/fs"
)

//go:embed include
var embedded embed.FS

// FS holds the headers under the names that #include uses.
var FS fs.FS

func init() {
	// Sub fails only for a malformed path.
	FS, _ = fs.Sub(embedded, "include")
}
