#include "supervisor.h"

#include <inttypes.h>
#include <sys/eventfd.h>
#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "base/timer.h"

static void send_status(const struct supervisor *supervisor, const char *also)
{
    const struct panel_settings *display = supervisor->api->display;
    struct panel_status status;

    panel_get_status(supervisor->api->panel, &status);
    make_printable(status.reason);
    if (status.health == PANEL_GONE)
        sd_notifyf(false, "%sSTATUS=Panel gone: %s", also, status.reason);
    else
        sd_notifyf(false, "%sSTATUS=Showing on a %ux%u panel%s%s%s", also, status.size.cols,
                   status.size.rows, display->wiring.kind == BUS_SIM ? " (simulated)" : "",
                   status.reason[0] ? "; " : "", status.reason);
}

static int on_status_changed(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events,
                             void *context)
{
    struct supervisor *supervisor = context;
    eventfd_t count;

    eventfd_read(fd, &count);
    supervisor->on_status(supervisor->context);
    send_status(supervisor, "");
    api_announce(supervisor->api, EVENT_HEALTH);
    return 0;
}

/* sd_event_set_watchdog() would vouch for the loop alone. */
static int on_watchdog(sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct supervisor *supervisor = context;

    if (panel_is_stuck(supervisor->api->panel, supervisor->watchdog_period / 2))
        log_error("the panel thread is stuck; leaving the watchdog unfed");
    else
        sd_notify(false, "WATCHDOG=1");
    timer_arm(timer, clock_now() + supervisor->watchdog_period / 3);
    return 0;
}

int supervisor_init(struct supervisor *supervisor, sd_event *loop, struct api *api,
                    void (*on_status)(void *context), void *context)
{
    *supervisor = (struct supervisor){api, on_status, .context = context};

    int r = sd_event_add_io(loop, &supervisor->status_changed, panel_status_fd(api->panel), EPOLLIN,
                            on_status_changed, supervisor);
    if (r < 0 || sd_watchdog_enabled(true, &supervisor->watchdog_period) <= 0)
        return r;
    r = timer_new(loop, &supervisor->watchdog, on_watchdog, supervisor);
    if (r >= 0)
        timer_arm(supervisor->watchdog, clock_now());
    return r;
}

void supervisor_clear(struct supervisor *supervisor)
{
    sd_event_source_disable_unref(supervisor->status_changed);
    sd_event_source_disable_unref(supervisor->watchdog);
}

void supervisor_ready(const struct supervisor *supervisor)
{
    send_status(supervisor, "READY=1\n");
}

void supervisor_reloading(void)
{
    sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRIu64, clock_now());
}

void supervisor_stopping(void)
{
    sd_notify(false, "STOPPING=1");
}
