/* The process: its options, and the machine that it runs on. */
char *optarg;
int optind = 1, opterr = 1, optopt = '?';
size_t __getopt_position; /* within a word of several options, or 0 */

static _Bool is_option(const char *word) { return word[0] == '-' && word[1]; }

/* glibc moves the operands behind the options that follow them, unless told not to. That is not modelled. */
static int at_operand(int count, char *const *words, const char *options) {
    __model_arguments_are_any() ? __model_rely_on("no option follows an operand") : (void)({
        for (int i = optind + 1; i < count && options[0] != '+'; i++)
            __model_guard(!is_option(words[i]), "an option that follows an operand is not supported");
    });
    return -1;
}

static int short_option(int count, char *const *words, const char *options) {
    char *word = words[optind];
    size_t at = __getopt_position ? __getopt_position : 1, first = options[0] == '+', i = first;
    char letter = word[at++], known;
    _Bool last = !word[at];
    while ((known = options[i]) && known != letter) i++;
    if (last) optind++;
    __getopt_position = last ? 0 : at;
    if (!known || letter == ':' || letter == ';') return optopt = letter, '?';
    if (options[i + 1] != ':') return letter;
    __getopt_position = 0;
    if (!last) return optarg = word + at, optind++, letter;
    if (options[i + 2] == ':') return letter;
    if (optind == count) return optopt = letter, options[first] == ':' ? ':' : '?';
    optarg = words[optind++];
    return letter;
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

static int long_option(int count, char *const *words, const char *options, const struct option *all, int *index) {
    char *name = words[optind++] + 2;
    size_t length = strcspn(name, "=");
    int i = find_long_option(name, length, all);
    if (i < 0) return optopt = 0, '?';
    if (name[length]) {
        if (all[i].has_arg == no_argument) return optopt = all[i].val, '?';
        optarg = name + length + 1;
    } else if (all[i].has_arg == required_argument) {
        if (optind == count) return optopt = all[i].val, options[options[0] == '+'] == ':' ? ':' : '?';
        optarg = words[optind++];
    }
    IF_GIVEN(index, *index = i);
    if (!all[i].flag) return all[i].val;
    *all[i].flag = all[i].val;
    return 0;
}

int getopt_long(int count, char *const *words, const char *options, const struct option *all, int *index) {
    __model_guard(options[0] != '-', "options that begin with - are not supported");
    optarg = NULL;
    if (optind == 0) optind = 1, __getopt_position = 0;
    if (optind >= count) return -1;
    if (__getopt_position == 0) {
        char *word = words[optind];
        if (!is_option(word)) return at_operand(count, words, options);
        if (word[1] == '-' && !word[2]) return optind++, -1;
        int result;
        if (all && word[1] == '-' && (result = long_option(count, words, options, all, index), 1)) return result;
    }
    return short_option(count, words, options);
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
