package libc

import (
	"strings"

	"bboom/internal/base/text"
)

var synonyms = map[string]string{
	"index": "strchr", "rindex": "strrchr", "strcoll": "strcmp", "wcscoll": "wcscmp", "bcmp": "memcmp", "explicit_bzero": "bzero",
	"strtoimax": "strtoll", "strtoumax": "strtoull", "imaxabs": "llabs", "getc": "fgetc", "_IO_getc": "fgetc", "_IO_putc": "putc",
	"get_nprocs_conf": "get_nprocs", "__getdelim": "getdelim",
	"fopen64": "fopen", "open64": "open", "pread64": "pread", "__posix_getopt": "getopt", "__strdup": "strdup", "__strtok_r": "strtok_r",
}

// fortified gives the arguments that only the checking variant of a function has.
var fortified = map[string][]int{
	"memset": {3}, "memcpy": {3}, "memmove": {3}, "mempcpy": {3}, "strcpy": {2}, "stpcpy": {2}, "strcat": {2}, "strncpy": {3}, "strncat": {3},
	"printf": {0}, "fprintf": {1}, "dprintf": {1}, "vprintf": {0}, "vfprintf": {1},
	"sprintf": {1, 2}, "vsprintf": {1, 2}, "snprintf": {2, 3}, "vsnprintf": {2, 3}, "read": {3}, "fgets": {1}, "fread": {1},
}

var decorated = text.Pattern(`^__isoc\d\d_(\w+)$|^(f?(?:get|put)\w+|fread|fwrite|fflush|feof|ferror)_unlocked$`)

// Plain returns the usual name of a function that glibc has under several, and the arguments that it lacks under that one.
func Plain(name string) (plain string, extra []int) {
	if checked, ok := strings.CutSuffix(strings.TrimPrefix(name, "__"), "_chk"); ok && fortified[checked] != nil {
		return checked, fortified[checked]
	}
	name = decorated().ReplaceAllString(name, "$1$2")
	if usual := synonyms[name]; usual != "" {
		return usual, nil
	}
	return name, nil
}
