/* The kernel's text and counters into figures that fit eight columns. Pure. Text that cannot be
 * understood gives FIGURE_UNKNOWN. */
#pragma once

#include <ifaddrs.h>
#include <net/if.h>
#include <sys/statvfs.h>

#include "base/clock.h"
#include "values/reading.h"

/* The sample before, for a figure that is a difference. All zero before the first. */
struct counters {
    uint64_t part, whole;
    double peak;
};

struct figure figure_hostname(const char *node_name);
struct figure figure_uptime(usec_t uptime);
struct figure figure_load(const char *proc_loadavg, unsigned cpu_count);
struct figure figure_cpu(const char *proc_stat, struct counters *before);
struct figure figure_memory(const char *proc_meminfo);
struct figure figure_disk(const struct statvfs *disk);
struct figure figure_temperature(const char *millidegrees);

enum direction { DIRECTION_RX, DIRECTION_TX };

/* A bar is full at the highest rate seen so far. */
struct figure figure_traffic(const char *proc_net_dev, const char *interface,
                             enum direction direction, usec_t now, struct counters *before);

/* The interface of the default route with the lowest metric, or "". */
void figure_default_interface(const char *proc_net_route, char interface[IF_NAMESIZE]);

/* The address by which others best reach this host: IPv4 before IPv6, then on `interface`. With
 * `only`, no other interface counts. */
struct figure figure_address(const struct ifaddrs *addresses, const char *interface, bool only);
