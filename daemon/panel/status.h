/* A panel's health, size and counters. */
#pragma once

#include "panel/settings.h"

enum panel_health {
    PANEL_OK,         /* it answered its last check */
    PANEL_UNVERIFIED, /* it cannot be read on this wiring, and is rewritten blind */
    PANEL_GONE,
};

enum repair_cause { REPAIR_ADDRESS, REPAIR_RAM, REPAIR_BUSY, REPAIR_BUS, REPAIR_CAUSE_COUNT };
extern const char *const repair_cause_names[REPAIR_CAUSE_COUNT];

enum { PANEL_LATENCY_BUCKETS = 10 };
extern const usec_t panel_latency_bounds[PANEL_LATENCY_BUCKETS];

struct panel_counters {
    uint64_t frames, instructions, bus_bytes, busy_waits, checks;
    uint64_t repairs[REPAIR_CAUSE_COUNT];
    uint64_t latency_buckets[PANEL_LATENCY_BUCKETS]; /* how many took at most each bound */
    uint64_t latency_count;
    usec_t latency_sum;
};

struct panel_status {
    enum panel_health health;
    char reason[256];    /* why it is not PANEL_OK */
    enum wait_mode wait; /* in effect, which differs from the setting when RW proves grounded */
    struct size size;    /* of the images that it wants */
    struct lamp lamp;
    struct panel_counters counters;
};

/* Counts the time from a request to the glass. */
void panel_count_latency(struct panel_counters *counters, usec_t latency);

/* Signals `status_fd` if the health, reason, size, lamp or a repair count differs. */
void panel_status_notify(int status_fd, const struct panel_status *old,
                         const struct panel_status *fresh);
