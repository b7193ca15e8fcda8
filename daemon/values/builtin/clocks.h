/* {time} and {date}: their language, and the word that the clock or the time zone was changed. */
#pragma once

#include <locale.h>

#include "base/clock.h"
#include "base/problem.h"
#include "values/builtin/watch.h"
#include "values/observer.h"

/* The observer hears of every clock by this name. */
#define CLOCKS_NAME "time"

struct clocks {
    sd_event *loop;
    struct observer observer;
    struct watch set_watch, zone_watch;
    locale_t locale; /* none for English. The process's own stays "C", and with it all numbers */
};

void clocks_init(struct clocks *clocks, sd_event *loop, struct observer observer);
void clocks_clear(struct clocks *clocks);

/* `setting` is a locale's name, "system" for the environment's, or NULL for English. */
void clocks_set_locale(struct clocks *clocks, const char *setting);

/* The locale that `setting` means, if that is not installed and so gives English; else NULL. */
const char *clocks_missing_locale(const char *setting);

/* The format when `placeholder` is a clock, else NULL. */
const char *clocks_format_of(const char *placeholder);

/* Writes the time, and returns the moment at which that text changes. */
usec_t clocks_read(struct clocks *clocks, const char *format, char *text, size_t size);

/* The moment at which the Unix time will be `wall`, unless the clock is set before. */
usec_t clocks_moment_of(struct clocks *clocks, int64_t wall);
