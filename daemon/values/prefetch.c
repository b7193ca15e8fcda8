#include "values/prefetch.h"

#include "base/timer.h"
#include "render/template.h"

#define MAX_WAIT (2 * USEC_PER_SEC)

struct prefetch {
    struct values *values;
    struct watcher watcher;
    json_t *pending; /* an object whose keys are the names */
    sd_event_source *timer;
    void (*done)(void *context);
    void *context;
};

static bool is_complete(struct prefetch *prefetch)
{
    const char *name;
    json_t *unused;
    void *next;

    json_object_foreach_safe (prefetch->pending, next, name, unused)
        if (!values_is_pending(prefetch->values, name))
            json_object_del(prefetch->pending, name);
    return json_object_size(prefetch->pending) == 0;
}

static void on_value_change(void *context)
{
    struct prefetch *prefetch = context;

    if (prefetch->done && is_complete(prefetch))
        timer_arm(prefetch->timer, 0);
}

static int on_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct prefetch *prefetch = context;

    TAKE_PTR(prefetch->done)(prefetch->context);
    return 0;
}

static void add_name(void *context, const char *name, bool wants_history UNUSED)
{
    struct prefetch *prefetch = context;

    if (!json_object_get(prefetch->pending, name) &&
        values_watch(prefetch->values, &prefetch->watcher, name) == 0)
        json_object_set_new(prefetch->pending, name, json_true());
}

DEFINE_CLEANUP(struct prefetch *, prefetch_free)

struct prefetch *prefetch_start(struct values *values, const struct layout *layout)
{
    CLEANUP(prefetch_freep) struct prefetch *prefetch = malloc(sizeof *prefetch);

    if (!prefetch)
        return NULL;
    *prefetch = (struct prefetch){
        values, {.on_change = on_value_change, .context = prefetch}, .pending = json_object()};
    for (size_t i = 0; i < layout->row_count; i++)
        template_each_value(layout->rows[i].template, add_name, prefetch);
    if (is_complete(prefetch) ||
        timer_new(values_loop(values), &prefetch->timer, on_timer, prefetch) < 0)
        return NULL;
    return TAKE_PTR(prefetch);
}

struct prefetch *prefetch_start_text(struct values *values, const char *text)
{
    CLEANUP(template_freep) struct template *template = NULL;
    struct problem ignored;

    template_parse(&template, text, &ignored);
    return prefetch_start(
        values, &(struct layout){.rows = &(struct row){.template = template}, .row_count = 1});
}

void prefetch_when_done(struct prefetch *prefetch, void (*done)(void *context), void *context)
{
    prefetch->done = done;
    prefetch->context = context;
    timer_arm(prefetch->timer, clock_now() + MAX_WAIT);
}

void prefetch_free(struct prefetch *prefetch)
{
    if (!prefetch)
        return;
    values_unwatch(prefetch->values, &prefetch->watcher);
    sd_event_source_disable_unref(prefetch->timer);
    json_decref(prefetch->pending);
    free(prefetch);
}
