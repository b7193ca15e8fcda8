/* A panel of any kind: it makes the glass equal the newest image, and keeps it so. */
#pragma once

#include <systemd/sd-event.h>

#include "base/clock.h"
#include "base/problem.h"
#include "bus/wiring.h"
#include "panel/module.h"

enum wait_mode { WAIT_TIMED, WAIT_POLL };

/* For BUS_LCDPROC. */
struct relay_settings {
    char *server;
    const char *own_listener; /* where lcdd itself serves LCDproc's clients, or NULL */
};

struct panel_settings {
    struct size size;
    bool split; /* 16x1 only: the right half is at 0x40 */
    enum rom rom;
    enum controller_kind controller;
    unsigned contrast; /* in percent, for a controller that sets it */
    bool booster;      /* an ST7032 doubles its supply, as it must on 3.3 V */
    struct module_timing timing;
    enum wait_mode wait;
    usec_t heal_interval; /* 0: no periodic check */
    struct wiring wiring;
    struct relay_settings relay;
};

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

struct panel;

/* It fails when the chip or adapter cannot be had; a module that does not answer is only
 * PANEL_GONE. `loop` and `settings` must outlive the panel. */
int panel_open(struct panel **panel, sd_event *loop, const struct panel_settings *settings,
               struct problem *problem);

/* Resets the module, and returns when its health is known. The time that it needs after power-on
 * runs from panel_open(). An image that was left in between is the first thing on the glass. */
int panel_start(struct panel *panel, struct problem *problem);

/* Draws the last image, parks E and RW low and lets go of the bus. */
void panel_close(struct panel *panel);

struct repertoire panel_repertoire(const struct panel_settings *settings);

/* As image_fit(), to what this panel can show. */
void panel_fit(struct panel *panel, struct image *image, const struct frame *frame,
               const struct image *previous);

/* Leaves `image` in the mailbox, in place of one not yet drawn. Never waits for the bus.
 * `requested_at` is when the request that caused it arrived, or 0 when only time passed. */
void panel_show(struct panel *panel, const struct image *image, usec_t requested_at);

/* Calls `on_key` on the loop with the name of each key that is pressed on the panel itself. */
void panel_listen(struct panel *panel, void (*on_key)(void *context, const char *key),
                  void *context);

/* Some panels' keys must be asked for again and again, which is done only while it is `wanted`.
 * The list of their names ends with NULL, and is NULL for any other panel. */
const char *const *panel_polled_keys(const struct panel *panel);
void panel_poll_keys(struct panel *panel, bool wanted);

/* An eventfd, which the caller reads: the health, size, lamp or a repair count has changed. */
int panel_status_fd(const struct panel *panel);
void panel_get_status(struct panel *panel, struct panel_status *status);

/* For the watchdog: whether it has been inside one piece of work for over `limit`. */
bool panel_is_stuck(struct panel *panel, usec_t limit);
