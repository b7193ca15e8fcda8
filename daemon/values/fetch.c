#include "values/fetch.h"

#include "base/timer.h"
#include "render/template.h"
#include "values/parts.h"

#define PATIENCE (2 * USEC_PER_SEC)

struct fetch {
    struct values *values;
    struct watcher watcher;
    json_t *awaited; /* an object whose keys are the names */
    sd_event_source *timer;
    void (*done)(void *context);
    void *context;
};

static bool is_complete(struct fetch *fetch)
{
    const char *name;
    json_t *unused;
    void *next;

    json_object_foreach_safe (fetch->awaited, next, name, unused)
        if (!values_is_awaited(fetch->values, name))
            json_object_del(fetch->awaited, name);
    return json_object_size(fetch->awaited) == 0;
}

static void on_value_change(void *context)
{
    struct fetch *fetch = context;

    if (fetch->done && is_complete(fetch))
        timer_arm(fetch->timer, 0);
}

static int on_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct fetch *fetch = context;

    TAKE_PTR(fetch->done)(fetch->context);
    return 0;
}

static void add_name(void *context, const char *name, bool wants_history UNUSED)
{
    struct fetch *fetch = context;

    if (!json_object_get(fetch->awaited, name) &&
        values_watch(fetch->values, &fetch->watcher, name) == 0)
        json_object_set_new(fetch->awaited, name, json_true());
}

DEFINE_CLEANUP(struct fetch *, fetch_free)

struct fetch *fetch_start(struct values *values, const struct layout *layout)
{
    CLEANUP(fetch_freep) struct fetch *fetch = malloc(sizeof *fetch);

    if (!fetch)
        return NULL;
    *fetch = (struct fetch){
        values, {.on_change = on_value_change, .context = fetch}, .awaited = json_object()};
    for (size_t i = 0; i < layout->row_count; i++)
        template_each_value(layout->rows[i].template, add_name, fetch);
    if (is_complete(fetch) || timer_new(values->loop, &fetch->timer, on_timer, fetch) < 0)
        return NULL;
    return TAKE_PTR(fetch);
}

struct fetch *fetch_start_text(struct values *values, const char *text)
{
    CLEANUP(template_freep) struct template *template = NULL;
    struct problem ignored;

    template_parse(&template, text, &ignored);
    return fetch_start(
        values, &(struct layout){.rows = &(struct row){.template = template}, .row_count = 1});
}

void fetch_when_done(struct fetch *fetch, void (*done)(void *context), void *context)
{
    fetch->done = done;
    fetch->context = context;
    timer_arm(fetch->timer, clock_now() + PATIENCE);
}

void fetch_free(struct fetch *fetch)
{
    if (!fetch)
        return;
    values_unwatch(fetch->values, &fetch->watcher);
    sd_event_source_disable_unref(fetch->timer);
    json_decref(fetch->awaited);
    free(fetch);
}
