#include "api/key_watch.h"

#include <errno.h>

#include "api/press.h"

struct key_watch {
    const struct api *api;
    const char *const *keys;
    void (*on_change)(void *context, uint32_t used);
    void *context;
    sd_event_source *afterwards;
    uint32_t used;
};

static uint32_t find_used(const struct key_watch *watch)
{
    uint32_t used = 0;

    for (unsigned i = 0; watch->keys[i]; i++)
        used |= (uint32_t)press_would_matter(watch->api, watch->keys[i]) << i;
    return used;
}

static int look(UNUSED sd_event_source *source, void *context)
{
    struct key_watch *watch = context;
    uint32_t used = find_used(watch);

    if (TAKE(watch->used, used) != used)
        watch->on_change(watch->context, used);
    return 0;
}

int key_watch_new(struct key_watch **watch, sd_event *loop, const struct api *api,
                  const char *const *keys, void (*on_change)(void *context, uint32_t used),
                  void *context)
{
    AUTO_FREE struct key_watch *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct key_watch){api, keys, on_change, .context = context};

    int r = sd_event_add_post(loop, &fresh->afterwards, look, fresh);
    if (r < 0)
        return r;
    fresh->used = find_used(fresh);
    on_change(context, fresh->used);
    *watch = TAKE_PTR(fresh);
    return 0;
}

void key_watch_free(struct key_watch *watch)
{
    if (watch)
        sd_event_source_disable_unref(watch->afterwards);
    free(watch);
}
