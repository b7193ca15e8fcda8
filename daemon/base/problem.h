/* An error message for the user.
 *
 * A function that fails returns a negative errno and fills in a struct problem. The code that talks
 * to the user reports it, once. For bad input, the errno gives the kind of error:
 *
 *   EBADMSG  not well-formed      EINVAL  a wrong field or value    ENOENT  no such thing
 *   EPERM    owned by the file    E2BIG   one item past a limit     EDQUOT  a store is full
 */
#pragma once

#include "base/macro.h"

struct problem {
    char field[128]; /* such as "lines[1].align"; empty when no one field is at fault */
    char detail[512];
};

/* Fills in `problem` and returns -error. `field` may be NULL. */
int problem_set(struct problem *problem, int error, const char *field, const char *format, ...)
    PRINTF_LIKE(4);

int problem_no_memory(struct problem *problem);

/* Puts a parent before the field: "align" under "lines[1]" becomes "lines[1].align". */
void problem_nest(struct problem *problem, const char *format, ...) PRINTF_LIKE(2);

/* Replaces control characters and bytes that are not UTF-8 with '?'. */
void make_printable(char *text);

/* Warnings about input that was accepted, but is probably a mistake. Start it zeroed, with
 * CLEANUP(warnings_clear). */
struct warnings {
    struct problem *at;
    size_t count;
};

/* Adds a warning, with the arguments of problem_set(). Duplicates, and any past MOST_WARNINGS, are
 * dropped. */
void warnings_add(struct warnings *warnings, const char *field, const char *format, ...)
    PRINTF_LIKE(3);
void warnings_clear(struct warnings *warnings);
