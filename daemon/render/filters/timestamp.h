/* Parses a timestamp, for the `since` and `until` filters. */
#pragma once

/* Whole seconds since 1970, or NAN. `text` is an ISO 8601 date, in local time unless it has a zone,
 * or a Unix time in seconds, milliseconds, microseconds or nanoseconds. */
double timestamp_parse(const char *text);
