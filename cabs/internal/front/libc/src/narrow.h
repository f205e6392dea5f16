/* What makes strings.c the functions of <string.h>. */
#include <string.h>

#define CHAR char
#define SOUGHT int
#define STRING(name) str##name
#define COMPARED(a, b) ((unsigned char)(a) - (unsigned char)(b))
#define TERMINATE(s, length) __model_terminate(s, length)
#define TOKENISE strtok_r
