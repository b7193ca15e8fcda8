/* A pass over the file before libconfig sees it. libconfig 1.5 and 1.7 read some text differently
 * (027, a trailing comma), misread some silently (a comment that is not closed, 0x100000027), exit
 * on some (@include), and call all other errors "syntax error". */
#pragma once

#include "base/problem.h"

/* Rewrites UTF-8 `text` into a new string that every libconfig reads alike, with each setting on
 * its own line number; or returns -EBADMSG with the line at fault. Pure. */
int prescan(const char *text, char **clean, unsigned *line, struct problem *problem);
/* The same, but a value that lacks its quotes becomes a string. */
int prescan_leniently(const char *text, char **clean, unsigned *line, struct problem *problem);

struct text_span {
    size_t from, until;
};

/* Where the setting at `path`, such as "display.size", stands in `text`: from its name to its
 * value's end, or to the semicolon or comma after that. -ENOENT if it is not set. */
int prescan_locate(const char *text, const char *path, struct text_span *span);
