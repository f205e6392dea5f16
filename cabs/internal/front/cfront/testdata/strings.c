/* The library under the names that glibc's headers give it. */
#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    int counts[6] = {0};
    for (const char *edges = "\b\t\r\016\037 !/09:@AFGZ[`afgz{~\177\200"; *edges; edges++) {
        int c = *edges;
        counts[0] += !!isalpha(c), counts[1] += !!isxdigit(c), counts[2] += !!isspace(c), counts[3] += !!ispunct(c);
        counts[4] += !!isprint(c), counts[5] += !!iscntrl(c) + (isupper(c) && tolower(c) == c + 32);
    }
    assert(counts[0] == 8 && counts[1] == 6 && counts[2] == 3 && counts[3] == 8 && counts[4] == 19 && counts[5] == 10);

    char text[8] = "", word[4] = "";
    int number = 0;
    assert(snprintf(text, sizeof text, "%d %s", -12, "abcd") == 8 && sscanf(text, "%d %3s", &number, word) == 2);
    assert(number == atoi(text) && strcmp(memmove(text, text + 4, 4), word) == 0);
    REACHED;
}
