/* The moment that a value names, for `since` and `until`. */
#pragma once

/* Whole seconds since 1970, or NAN. `text` is an ISO 8601 date, in local time unless it has a zone,
 * or a Unix time in seconds, milliseconds, microseconds or nanoseconds. */
double moment_read(const char *text);
