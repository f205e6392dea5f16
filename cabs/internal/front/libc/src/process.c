/* The process: its options, and the machine that it runs on. */
#include <getopt.h>
#include <string.h>
#include <unistd.h>

char *optarg;
int optind = 1, opterr = 1, optopt = '?';
size_t __getopt_position; /* within a word of several options, or 0 */

static _Bool is_option(const char *word) { return word[0] == '-' && word[1]; }
static int lacks_argument(int option, const char *options) { return optopt = option, options[options[0] == '+'] == ':' ? ':' : '?'; }

/* Takes a letter. The rest of its word is null if there is none. */
static int short_option(int count, char *const *words, const char *options, char letter, char *rest) {
    size_t i = options[0] == '+';
    char known;
    while ((known = options[i]) && known != letter) i++;
    if (!rest) optind++, __getopt_position = 0;
    if (!known || letter == ':' || letter == ';') return optopt = letter, '?';
    if (options[i + 1] != ':') return letter;
    if (rest) return optarg = rest, optind++, __getopt_position = 0, letter;
    if (options[i + 2] == ':') return letter;
    if (optind == count) return lacks_argument(letter, options);
    optarg = words[optind++];
    return letter;
}

/* Takes the option of an index, which is negative for an unknown one. The value is what follows an =, or null. */
static int long_option(int count, char *const *words, const char *options, const struct option *all, int *index, int i, char *value) {
    optind++;
    if (i < 0) return optopt = 0, '?';
    if (value && all[i].has_arg == no_argument) return optopt = all[i].val, '?';
    if (!value && all[i].has_arg == required_argument) {
        if (optind == count) return lacks_argument(all[i].val, options);
        value = words[optind++];
    }
    optarg = value;
    IF_GIVEN(index, *index = i);
    if (!all[i].flag) return all[i].val;
    *all[i].flag = all[i].val;
    return 0;
}

/* Returns the index of the option that some characters name or abbreviate, or -1 if there is none or no single one. */
static int find_long_option(const char *name, size_t length, const struct option *all) {
    int found = -1;
    _Bool ambiguous = 0;
    for (int i = 0; all[i].name; i++) {
        if (strncmp(all[i].name, name, length)) continue;
        if (!all[i].name[length]) return i;
        if (found < 0) found = i;
        ambiguous |= all[i].has_arg != all[found].has_arg || all[i].flag != all[found].flag || all[i].val != all[found].val;
    }
    return ambiguous ? -1 : found;
}

static int read_option(int count, char *const *words, const char *options, const struct option *all, int *index) {
    char *word = words[optind];
    if (__getopt_position == 0) {
        if (!is_option(word)) {
            /* glibc would move the operand behind the options that follow it. */
            for (int i = optind + 1; i < count && options[0] != '+'; i++)
                __model_guard(!is_option(words[i]), "an option that follows an operand is not supported");
            return -1;
        }
        if (word[1] == '-' && !word[2]) return optind++, -1;
        ONLY_IF(all && word[1] == '-', {
            char *name = word + 2;
            size_t length = strcspn(name, "=");
            return long_option(count, words, options, all, index, find_long_option(name, length, all), name[length] ? name + length + 1 : NULL);
        });
    }
    size_t at = ++__getopt_position;
    return short_option(count, words, options, word[at], word[at + 1] ? word + at + 1 : NULL);
}

/* If the words are any, so is the next option. A value within its word is any text, for which the whole word can stand. */
static int any_option(int count, char *const *words, const char *options, const struct option *all, int *index) {
    __model_rely_on("only getopt looks at options, and none follows an operand");
    int at = optind;
    _Bool between_words = __getopt_position == 0, goes_on = __model_any_bool(), ends = __model_any_bool();
    if (between_words && ends) return optind = at + goes_on, -1;
    ONLY_IF(all && between_words && __model_any_bool(), {
        int i = -1;
        while (all[i + 1].name && __model_any_bool()) i++;
        return long_option(count, words, options, all, index, i, goes_on ? words[at] : NULL);
    });
    char letter = __model_any_byte();
    int colons = __model_colons_after(options, letter);
    _Bool takes_next = colons == 1 && !goes_on, lacks = takes_next && at + 1 == count, stays = colons < 1 && goes_on;
    char *word = words[at + takes_next];
    int fault = lacks ? ':' : '?', known = optopt;
    optarg = takes_next || (colons > 0 && goes_on) ? word : NULL;
    optind = at + !stays + (takes_next && !lacks);
    optopt = colons < 0 || lacks ? letter : known;
    __getopt_position = stays;
    return colons >= 0 && !lacks ? letter : options[options[0] == '+'] == ':' ? fault : '?';
}

int getopt_long(int count, char *const *words, const char *options, const struct option *all, int *index) {
    __model_guard(options[0] != '-', "options that begin with - are not supported");
    int next = optind;
    size_t position = __getopt_position;
    optarg = NULL, optind = next ? next : 1, __getopt_position = next ? position : 0;
    if (optind >= count) return -1;
    return __model_options_are_any(words, options) ? any_option(count, words, options, all, index) : read_option(count, words, options, all, index);
}

int getopt(int count, char *const *words, const char *options) { return getopt_long(count, words, options, NULL, NULL); }

/* Linux has room for fewer processors and process ids than these. */
int get_nprocs(void) { return 1 + __model_chosen_once("processors") % 65536; }
pid_t getpid(void) { return 1 + __model_chosen_once("process") % 4194304; }

long sysconf(int name) {
    return name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF ? get_nprocs()
        : name == _SC_PAGESIZE ? 4096 : (__model_error_any(), (long)__model_inexact_size());
}

int getpagesize(void) { return 4096; }
