#include "panel/panel.h"

#include <errno.h>
#include <sys/eventfd.h>

#include "panel/panel_ops.h"
#include "panel/type.h"
#include "panel/worker.h"

struct charset panel_charset(const struct panel_settings *settings)
{
    return panel_type_of(settings)->charset(settings);
}

int panel_open(struct panel **panel, sd_event *loop, const struct panel_settings *settings,
               struct problem *problem)
{
    const struct panel_type *type = panel_type_of(settings);
    int status_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

    if (status_fd < 0)
        return problem_set(problem, errno, NULL, "cannot make an eventfd: %s", strerror(errno));

    int r = (type->driver ? worker_open : type->open)(panel, status_fd, loop, settings, problem);
    if (r < 0)
        close(status_fd);
    return r;
}

int panel_start(struct panel *panel, struct problem *problem)
{
    return panel->ops->start ? panel->ops->start(panel, problem) : 0;
}

void panel_close(struct panel *panel)
{
    if (!panel)
        return;

    int status_fd = panel->status_fd;
    panel->ops->close(panel);
    close(status_fd);
}

void panel_fit(struct panel *panel, struct image *image, const struct frame *frame,
               const struct image *previous)
{
    panel->ops->fit(panel, image, frame, previous);
}

void panel_listen(struct panel *panel, void (*on_key)(void *context, const char *key),
                  void *context)
{
    panel->on_key = on_key;
    panel->key_context = context;
}

const char *const *panel_polled_keys(const struct panel *panel)
{
    return panel->polled_keys;
}

void panel_poll_keys(struct panel *panel, bool wanted)
{
    panel->ops->poll_keys(panel, wanted);
}

void panel_show(struct panel *panel, const struct image *image, usec_t requested_at)
{
    panel->ops->show(panel, image, requested_at);
}

int panel_status_fd(const struct panel *panel)
{
    return panel->status_fd;
}

void panel_get_status(struct panel *panel, struct panel_status *status)
{
    panel->ops->get_status(panel, status);
}

bool panel_is_stuck(struct panel *panel, usec_t limit)
{
    return panel->ops->is_stuck && panel->ops->is_stuck(panel, limit);
}
