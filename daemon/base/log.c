#include "base/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/problem.h"
#include "base/terminal.h"

static int most_verbose_priority = LOG_INFO;
static bool to_journal;

/* The variable is inherited, so it counts only if it still describes our standard error. */
static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];

    if (!stream || fstat(STDERR_FILENO, &status) < 0)
        return false;
    snprintf(ours, sizeof ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return streq(stream, ours);
}

void log_open(bool verbose)
{
    most_verbose_priority = verbose ? LOG_DEBUG : LOG_INFO;
    to_journal = stderr_is_journal();
}

void log_mute(bool muted)
{
    if (most_verbose_priority < LOG_DEBUG)
        most_verbose_priority = muted ? LOG_CRIT : LOG_INFO;
}

void log_line(int priority, const char *format, ...)
{
    char line[1024];
    va_list arguments;

    if (priority > most_verbose_priority)
        return;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    make_printable(line);

    if (to_journal) {
        fprintf(stderr, "<%d>%s\n", priority, line);
        return;
    }
    terminal_lift_panel();
    fprintf(stderr, "lcdd: %s%s\n", priority == LOG_WARNING ? "warning: " : "", line);
    terminal_restore_panel();
}
