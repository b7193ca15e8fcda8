/* One line a call on standard error, with its priority when that is the journal. Thread-safe.
 * Control characters are replaced, so a user's text cannot forge a line or control a terminal. */
#pragma once

#include <syslog.h>

#include "base/macro.h"

/* Call once, before any thread starts. */
void log_open(bool verbose);

/* Silences the log while --setup tries things that may fail, since it reports them itself.
 * --verbose overrides this. */
void log_mute(bool muted);

void log_line(int priority, const char *format, ...) PRINTF_LIKE(2);

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_notice(...) log_line(LOG_NOTICE, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_line(LOG_DEBUG, __VA_ARGS__)
