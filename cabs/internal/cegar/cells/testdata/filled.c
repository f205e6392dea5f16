// An array of any length that a loop fills.
#include "common.h"
int *table, n;
void *look(void *arg) {
    int i = BELOW(1024);
    if (i < n) assert(table[i] == i + 1);
    return 0;
}
int main(void) {
    n = 1 + BELOW(1024);
    table = malloc(n * sizeof *table);
    for (int i = 0; i < n; i++) {
        table[i] = i + 1;
    }
    MANY(look, look);
}
