#include "panel/lcdproc_client/lcdproc_client.h"

#include <stdio.h>

#include "base/log.h"
#include "panel/lcdproc_client/script.h"
#include "panel/lcdproc_client/uplink.h"
#include "panel/panel_ops.h"

/* Only one script is in flight at a time, so a slow LCDd skips images and never falls behind. */
enum client_stage { STAGE_AWAY, STAGE_GREETING, STAGE_DRAWING, STAGE_IDLE };

struct lcdproc_client {
    struct panel panel;
    const struct panel_settings *settings;
    struct uplink *link;
    enum client_stage stage;
    struct greeting greeting;
    struct remote_screen held;
    struct image image;
    usec_t requested_at;    /* for `image`, until all of it is sent */
    usec_t sent_request_at; /* for the script under way */
    bool has_begun, has_advised;
    struct panel_status status;
};

static void set_health(struct lcdproc_client *client, enum panel_health health, const char *reason,
                       struct size size)
{
    struct panel_status old = client->status, *status = &client->status;

    status->health = health;
    status->size = size;
    status->reason[0] = '\0';
    if (reason)
        snprintf(status->reason, sizeof status->reason, "LCDd at %.100s: %.140s",
                 client->settings->lcdproc_client.server, reason);
    panel_status_notify(client->panel.status_fd, &old, status);
}

static void send_script(struct lcdproc_client *client, const struct script *script,
                        enum client_stage stage)
{
    client->stage = stage;
    client->status.counters.instructions += script->line_count;
    client->status.counters.bus_bytes += script->size;
    uplink_ask(client->link, script->text, script->size);
}

/* Returns whether LCDd was sent anything. An image from before a change of size is passed over. */
static bool draw(struct lcdproc_client *client)
{
    struct script script;

    if (!size_equal(client->image.size, client->status.size))
        return false;
    if (script_update(&script, &client->held, &client->image, &client->greeting))
        client->sent_request_at = TAKE(client->requested_at, 0);
    if (script.line_count == 0) {
        client->sent_request_at = 0;
        return false;
    }
    client->status.counters.frames++;
    send_script(client, &script, STAGE_DRAWING);
    return true;
}

static void on_open(void *context)
{
    send_script(context, &(struct script){"hello\n", strlen("hello\n"), 1}, STAGE_GREETING);
}

static void on_lost(void *context, const char *reason)
{
    struct lcdproc_client *client = context;
    struct panel_status old = client->status;

    client->stage = STAGE_AWAY;
    client->requested_at = client->sent_request_at = 0;
    set_health(client, PANEL_GONE, reason, old.size);
    if (!streq(old.reason, client->status.reason))
        log_warning("%s; lcdd keeps trying", client->status.reason);
}

static void take_greeting(struct lcdproc_client *client, const char *line)
{
    struct script script;
    struct size size;

    if (!greeting_parse(&client->greeting, line)) {
        uplink_drop(client->link, "it does not speak LCDproc's protocol");
        return;
    }
    if (!greeting_size(&client->greeting, &size)) {
        uplink_drop(client->link, "its display is smaller than 4x1");
        return;
    }
    log_info("drawing %ux%u through LCDd at %s", size.cols, size.rows,
             client->settings->lcdproc_client.server);
    client->status.counters.repairs[REPAIR_BUS] += TAKE(client->has_begun, true);
    client->held = (struct remote_screen){0};
    set_health(client, PANEL_OK, NULL, size);
    script_begin(&script, size);
    send_script(client, &script, STAGE_DRAWING);
}

static void take_completion(struct lcdproc_client *client)
{
    usec_t now = clock_now(), interval = client->settings->heal_interval;

    if (client->sent_request_at)
        panel_count_latency(&client->status.counters, now - TAKE(client->sent_request_at, 0));
    client->stage = STAGE_IDLE;
    if (!draw(client))
        uplink_idle(client->link, interval ? now + interval : USEC_NEVER);
}

/* After any other refusal, what LCDd holds is unknown, and a new connection starts afresh. */
static void take_refusal(struct lcdproc_client *client, const char *line)
{
    const char *key = after_prefix(line, "huh? Could not reserve key ");

    if (!key)
        uplink_drop(client->link, line);
    else if (!TAKE(client->has_advised, true))
        log_notice("LCDd keeps the key %.40s to itself; if that is the MenuKey of LCDd.conf, set "
                   "MenuKey=None there",
                   key);
}

static void on_line(void *context, const char *line)
{
    struct lcdproc_client *client = context;
    const char *key = after_prefix(line, "key ");

    if (client->stage == STAGE_GREETING)
        take_greeting(client, line);
    else if (streq(line, "noop complete") && client->stage != STAGE_IDLE)
        take_completion(client);
    else if (after_prefix(line, "huh?"))
        take_refusal(client, line);
    else if (key && client->panel.on_key)
        client->panel.on_key(client->panel.key_context, key);
}

static void on_quiet(void *context)
{
    struct lcdproc_client *client = context;
    struct script script;

    client->status.counters.checks++;
    script_check(&script);
    send_script(client, &script, STAGE_DRAWING);
}

static void lcdproc_client_fit(struct panel *panel, struct image *image, const struct frame *frame,
                               UNUSED const struct image *previous)
{
    remote_fit(image, frame, ((struct lcdproc_client *)panel)->settings->rom == ROM_ASCII);
}

static void lcdproc_client_show(struct panel *panel, const struct image *image, usec_t requested_at)
{
    struct lcdproc_client *client = (struct lcdproc_client *)panel;

    client->image = *image;
    if (!client->requested_at && client->stage != STAGE_AWAY)
        client->requested_at = requested_at;
    if (client->stage == STAGE_IDLE)
        draw(client);
}

static void lcdproc_client_get_status(struct panel *panel, struct panel_status *status)
{
    *status = ((struct lcdproc_client *)panel)->status;
}

static void lcdproc_client_close(struct panel *panel)
{
    uplink_free(((struct lcdproc_client *)panel)->link);
    free(panel);
}

static int lcdproc_client_open(struct panel **panel, int status_fd, sd_event *loop,
                               const struct panel_settings *settings, struct problem *problem)
{
    static const struct panel_ops ops = {.fit = lcdproc_client_fit,
                                         .show = lcdproc_client_show,
                                         .get_status = lcdproc_client_get_status,
                                         .close = lcdproc_client_close};
    static const struct uplink_events events = {on_open, on_line, on_lost, on_quiet};
    AUTO_FREE struct lcdproc_client *fresh = calloc(1, sizeof *fresh);

    if (!fresh || uplink_new(&fresh->link, loop, &settings->lcdproc_client, &events, fresh) < 0)
        return problem_no_memory(problem);
    fresh->panel = (struct panel){&ops, .status_fd = status_fd};
    fresh->settings = settings;
    set_health(fresh, PANEL_GONE, "not reached yet", settings->size);
    *panel = &TAKE_PTR(fresh)->panel;
    return 0;
}

static struct charset charset_of(const struct panel_settings *settings)
{
    return (struct charset){settings->rom, .is_latin_only = true};
}

const struct panel_type lcdproc_client_type = {
    .name = "lcdproc", .open = lcdproc_client_open, .charset = charset_of};
