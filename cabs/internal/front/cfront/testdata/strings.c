/* The library under the names that glibc's headers give it. */
#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    int counts[6] = {0};
    for (int c = -128; c < 256; c++) {
        counts[0] += !!isalpha(c), counts[1] += !!isxdigit(c), counts[2] += !!isspace(c), counts[3] += !!ispunct(c);
        counts[4] += !!isprint(c), counts[5] += !!iscntrl(c) + (isupper(c) && tolower(c) == c + 32);
    }
    assert(counts[0] == 52 && counts[1] == 22 && counts[2] == 6 && counts[3] == 32 && counts[4] == 95 && counts[5] == 59);

    char text[8] = "", word[4] = "";
    int number = 0;
    assert(snprintf(text, sizeof text, "%d %s", -12, "abcd") == 8 && sscanf(text, "%d %3s", &number, word) == 2);
    assert(number == atoi(text) && strcmp(memmove(text, text + 4, 4), word) == 0);
    REACHED;
}
