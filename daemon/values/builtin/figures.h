/* The kernel's text and counters into figures that fit eight columns. Pure. Text that cannot be
 * understood, or is NULL, gives FIGURE_UNKNOWN. */
#pragma once

#include <net/if.h>
#include <sys/statvfs.h>

#include "base/clock.h"
#include "values/reading.h"

/* What a figure keeps from one sample to the next. All zero before the first. */
struct counters {
    uint64_t part, whole;
    char interface[IF_NAMESIZE];
    double peak;
    bool is_first_sample; /* of a difference, which therefore needs another */
};

/* Of memory or a disk. */
enum amount { AMOUNT_PERCENT, AMOUNT_USED, AMOUNT_FREE, AMOUNT_TOTAL };

enum direction { DIRECTION_RX, DIRECTION_TX };

/* `number` may be NAN. */
struct figure figure_measure(double number, unsigned decimals, const char *unit);

/* "a, b"; those that do not fit are counted: "a, +3". */
struct figure figure_list(const char *const *names, size_t count);

struct figure figure_hostname(const char *node_name);
struct figure figure_uptime(usec_t uptime);
struct figure figure_load(const char *proc_loadavg, unsigned cpu_count);
struct figure figure_cpu(const char *proc_stat, struct counters *before);
struct figure figure_memory(const char *proc_meminfo, enum amount amount);
struct figure figure_disk(const struct statvfs *disk, enum amount amount);

/* A bar is full at the highest rate seen so far. */
struct figure figure_traffic(const char *proc_net_dev, const char *interface,
                             enum direction direction, usec_t now, struct counters *before);

/* With "", of the first interface that is connected. */
struct figure figure_wifi(const char *proc_net_wireless, const char *interface);
