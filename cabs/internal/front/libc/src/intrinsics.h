/* What the models ask of the front end.
 *
 * A parameter that is never changed is a constant wherever its argument is, and `?:`, `&&` and `||` lower only the
 * side that a constant chooses. A test keeps its operands alive in every proof, so what is mostly ignored, such as
 * a time, is computed without any. A subscript of a `char *` or `wchar_t *` stays within the array that it starts
 * in, and one of an `unsigned char *` may reach the whole object. */
#include <stddef.h>

/* Any value, which the outside world may really give. */
_Bool __model_any_bool(void);
unsigned char __model_any_byte(void);
unsigned __model_any_unsigned(void);
size_t __model_any_size(void);
unsigned __model_chosen_once(const char *name); /* the same in each call */
void __model_fill(void *bytes, size_t count);

/* Some value that is not modelled. No failure that rests on it is called real. */
int __model_inexact_int(void);
size_t __model_inexact_size(void);
double __model_inexact_double(void);
void __model_scribble(char *text, size_t count); /* the last of them is 0, and there is at least one */
void *__model_library_memory(void);

/* Stores the zero that ends a string, and helps to prove that it is there. */
void __model_terminate(char *text, size_t length);
/* Reads a string, for the checks alone. */
void __model_read_string(const char *text);
/* Reads some bytes, likewise. */
void __model_read_bytes(const void *bytes, size_t count);
void __model_error_if(_Bool failed, int number);
void __model_error_any(void);

/* Refuses the program if the condition can be false. */
void __model_guard(_Bool condition, const char *message);
/* Adds to what a proof assumes. */
void __model_rely_on(const char *assumption);
/* Whether the words are main's arguments, the user has given none, and the options are a literal. */
_Bool __model_options_are_any(char *const *words, const char *options);
/* The colons after a letter in that literal, or -1 if it is no option. */
int __model_colons_after(const char *options, char letter);

/* Once a program writes to files, what it reads from one is no longer just any. */
void __model_write_files(void);
void __model_read_from(_Bool standard_input);

/* A reading of a clock, from any bits: these are inexact once a thread has slept. */
unsigned long long __model_time_bits(void);
unsigned long long __model_no_earlier(int clock, unsigned long long reading);

/* Tests a pointer, but unlike the program does not thereby allow for malloc's failure. */
_Bool __model_given(const void *pointer);

/* An if of which nothing is lowered where its condition is the constant 0. */
#define ONLY_IF(condition, ...) ((condition) ? (void)({ __VA_ARGS__; }) : (void)0)
#define IF_GIVEN(pointer, ...) ONLY_IF(__model_given(pointer), __VA_ARGS__)

/* For elements whose size is a parameter. */
void *__model_element(const void *base, size_t index, size_t size);
void __model_swap(void *a, void *b, size_t size);
