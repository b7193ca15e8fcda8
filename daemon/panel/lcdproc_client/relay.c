#include "panel/lcdproc_client/relay.h"

#include <stdio.h>

#include "base/log.h"
#include "panel/kind.h"
#include "panel/lcdproc_client/script.h"
#include "panel/lcdproc_client/uplink.h"

/* One script is under way at a time, so a slow LCDd skips images and never falls behind. */
enum stage { STAGE_AWAY, STAGE_GREETING, STAGE_DRAWING, STAGE_IDLE };

struct relay {
    struct panel panel;
    const struct panel_settings *settings;
    struct uplink *link;
    enum stage stage;
    struct greeting greeting;
    struct held held;
    struct image image;
    usec_t requested_at;    /* for `image`, until all of it is sent */
    usec_t sent_request_at; /* for the script under way */
    bool has_begun, has_advised;
    struct panel_status status;
};

static void set_health(struct relay *relay, enum panel_health health, const char *reason,
                       struct size size)
{
    struct panel_status old = relay->status, *status = &relay->status;

    status->health = health;
    status->size = size;
    status->reason[0] = '\0';
    if (reason)
        snprintf(status->reason, sizeof status->reason, "LCDd at %.100s: %.140s",
                 relay->settings->relay.server, reason);
    panel_announce(&relay->panel, &old, status);
}

static void send_script(struct relay *relay, const struct script *script, enum stage stage)
{
    relay->stage = stage;
    relay->status.counters.instructions += script->line_count;
    relay->status.counters.bus_bytes += script->size;
    uplink_ask(relay->link, script->text, script->size);
}

/* Returns whether LCDd was sent anything. An image from before a change of size is passed over. */
static bool draw(struct relay *relay)
{
    struct script script;

    if (!size_equal(relay->image.size, relay->status.size))
        return false;
    if (script_update(&script, &relay->held, &relay->image, &relay->greeting))
        relay->sent_request_at = TAKE(relay->requested_at, 0);
    if (script.line_count == 0) {
        relay->sent_request_at = 0;
        return false;
    }
    relay->status.counters.frames++;
    send_script(relay, &script, STAGE_DRAWING);
    return true;
}

static void on_open(void *context)
{
    send_script(context, &(struct script){"hello\n", strlen("hello\n"), 1}, STAGE_GREETING);
}

static void on_lost(void *context, const char *reason)
{
    struct relay *relay = context;
    struct panel_status old = relay->status;

    relay->stage = STAGE_AWAY;
    relay->requested_at = relay->sent_request_at = 0;
    set_health(relay, PANEL_GONE, reason, old.size);
    if (!streq(old.reason, relay->status.reason))
        log_warning("%s; lcdd keeps trying", relay->status.reason);
}

static void take_greeting(struct relay *relay, const char *line)
{
    struct script script;
    struct size size;

    if (!greeting_parse(&relay->greeting, line)) {
        uplink_drop(relay->link, "it does not speak LCDproc's protocol");
        return;
    }
    if (!greeting_size(&relay->greeting, &size)) {
        uplink_drop(relay->link, "its display is smaller than 4x1");
        return;
    }
    log_info("drawing %ux%u through LCDd at %s", size.cols, size.rows,
             relay->settings->relay.server);
    relay->status.counters.repairs[REPAIR_BUS] += TAKE(relay->has_begun, true);
    relay->held = (struct held){0};
    set_health(relay, PANEL_OK, NULL, size);
    script_begin(&script, size);
    send_script(relay, &script, STAGE_DRAWING);
}

static void take_completion(struct relay *relay)
{
    usec_t now = clock_now(), interval = relay->settings->heal_interval;

    if (relay->sent_request_at)
        panel_count_latency(&relay->status.counters, now - TAKE(relay->sent_request_at, 0));
    relay->stage = STAGE_IDLE;
    if (!draw(relay))
        uplink_rest(relay->link, interval ? now + interval : USEC_NEVER);
}

/* After any other refusal, what LCDd holds is unknown, and a new connection starts afresh. */
static void take_refusal(struct relay *relay, const char *line)
{
    const char *key = after_prefix(line, "huh? Could not reserve key ");

    if (!key)
        uplink_drop(relay->link, line);
    else if (!TAKE(relay->has_advised, true))
        log_notice("LCDd keeps the key %.40s to itself; if that is the MenuKey of LCDd.conf, set "
                   "MenuKey=None there",
                   key);
}

static void on_line(void *context, const char *line)
{
    struct relay *relay = context;
    const char *key = after_prefix(line, "key ");

    if (relay->stage == STAGE_GREETING)
        take_greeting(relay, line);
    else if (streq(line, "noop complete") && relay->stage != STAGE_IDLE)
        take_completion(relay);
    else if (after_prefix(line, "huh?"))
        take_refusal(relay, line);
    else if (key && relay->panel.on_key)
        relay->panel.on_key(relay->panel.key_context, key);
}

static void on_quiet(void *context)
{
    struct relay *relay = context;
    struct script script;

    relay->status.counters.checks++;
    script_check(&script);
    send_script(relay, &script, STAGE_DRAWING);
}

static void relay_fit(struct panel *panel, struct image *image, const struct frame *frame,
                      UNUSED const struct image *previous)
{
    forms_fit(image, frame, ((struct relay *)panel)->settings->rom == ROM_ASCII);
}

static void relay_show(struct panel *panel, const struct image *image, usec_t requested_at)
{
    struct relay *relay = (struct relay *)panel;

    relay->image = *image;
    if (!relay->requested_at && relay->stage != STAGE_AWAY)
        relay->requested_at = requested_at;
    if (relay->stage == STAGE_IDLE)
        draw(relay);
}

static void relay_get_status(struct panel *panel, struct panel_status *status)
{
    *status = ((struct relay *)panel)->status;
}

static void relay_close(struct panel *panel)
{
    uplink_free(((struct relay *)panel)->link);
    free(panel);
}

int relay_open(struct panel **panel, int status_fd, sd_event *loop,
               const struct panel_settings *settings, struct problem *problem)
{
    static const struct panel_ops ops = {
        .fit = relay_fit, .show = relay_show, .get_status = relay_get_status, .close = relay_close};
    static const struct uplink_events events = {on_open, on_line, on_lost, on_quiet};
    AUTO_FREE struct relay *fresh = calloc(1, sizeof *fresh);

    if (!fresh || uplink_new(&fresh->link, loop, &settings->relay, &events, fresh) < 0)
        return problem_no_memory(problem);
    fresh->panel = (struct panel){&ops, .status_fd = status_fd};
    fresh->settings = settings;
    set_health(fresh, PANEL_GONE, "not reached yet", settings->size);
    *panel = &TAKE_PTR(fresh)->panel;
    return 0;
}
