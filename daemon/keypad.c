#include "keypad.h"

#include <errno.h>

#include "api/key_dispatch.h"
#include "base/log.h"

/* A key watch finds which of a panel's own keys would do something now, so that the panel is polled
 * only while one would. It checks after each iteration of the loop, and so causes no wake-up. */
struct key_watch {
    const struct api *api;
    const char *const *keys;
    void (*on_change)(void *context, uint32_t useful);
    void *context;
    sd_event_source *afterwards;
    uint32_t useful;
};

static uint32_t find_used(const struct key_watch *watch)
{
    uint32_t useful = 0;

    for (unsigned i = 0; watch->keys[i]; i++)
        useful |= (uint32_t)key_is_useful(watch->api, watch->keys[i]) << i;
    return useful;
}

static int look(UNUSED sd_event_source *source, void *context)
{
    struct key_watch *watch = context;
    uint32_t useful = find_used(watch);

    if (TAKE(watch->useful, useful) != useful)
        watch->on_change(watch->context, useful);
    return 0;
}

/* `keys` ends with NULL, has at most 32 names, and must outlive the watch. Bit N of `used` is for
 * keys[N]. `on_change` is called once before this returns, and then whenever `used` differs. */
static int key_watch_new(struct key_watch **watch, sd_event *loop, const struct api *api,
                         const char *const *keys, void (*on_change)(void *context, uint32_t useful),
                         void *context)
{
    AUTO_FREE struct key_watch *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct key_watch){api, keys, on_change, .context = context};

    int r = sd_event_add_post(loop, &fresh->afterwards, look, fresh);
    if (r < 0)
        return r;
    fresh->useful = find_used(fresh);
    on_change(context, fresh->useful);
    *watch = TAKE_PTR(fresh);
    return 0;
}

static void key_watch_free(struct key_watch *watch)
{
    if (watch)
        sd_event_source_disable_unref(watch->afterwards);
    free(watch);
}

struct keypad_button {
    struct api *api;
    const struct button_settings *settings;
    struct button *button;
};

static void on_press(void *context)
{
    const struct keypad_button *key = context;

    key_dispatch_button(key->api, key->settings);
}

static const struct button_settings *button_on_panel(const struct api *api, const char *panel_key)
{
    for (size_t i = 0; i < api->button_count; i++)
        if (api->buttons[i].panel_key && streq(api->buttons[i].panel_key, panel_key))
            return &api->buttons[i];
    return NULL;
}

static void on_panel_key(void *api, const char *panel_key)
{
    const struct button_settings *button = button_on_panel(api, panel_key);
    struct problem problem;

    if (button)
        key_dispatch_button(api, button);
    else if (key_dispatch_name(api, panel_key, &problem) < 0)
        log_debug("a key of the panel: %s", problem.detail);
}

static void on_use_changed(void *panel, uint32_t useful)
{
    panel_poll_keys(panel, useful != 0);
}

int keypad_listen_to_panel(struct keypad *keypad, sd_event *loop, struct api *api,
                           struct problem *problem)
{
    const char *const *polled = panel_polled_keys(api->panel);

    panel_listen(api->panel, on_panel_key, api);
    if (!polled)
        return 0;
    for (size_t i = 0; i < KEYPAD_MOST_POLLED && polled[i]; i++) {
        const struct button_settings *button = button_on_panel(api, polled[i]);

        keypad->polled[i] = button ? button->key : polled[i];
    }

    int r = key_watch_new(&keypad->watch, loop, api, keypad->polled, on_use_changed, api->panel);
    return r < 0 ? problem_set(problem, -r, NULL, "cannot watch the keys: %s", strerror(-r)) : 0;
}

int keypad_init(struct keypad *keypad, sd_event *loop, struct api *api, struct problem *problem)
{
    keypad->keys = calloc(api->button_count + 1, sizeof *keypad->keys);
    if (!keypad->keys)
        return problem_no_memory(problem);

    for (; keypad->count < api->button_count; keypad->count++) {
        struct keypad_button *key = &keypad->keys[keypad->count];
        *key = (struct keypad_button){.api = api, .settings = &api->buttons[keypad->count]};
        if (key->settings->panel_key)
            continue;

        int r = button_open(&key->button, loop, &key->settings->wiring, on_press, key, problem);
        if (r < 0)
            return r;
    }
    return 0;
}

void keypad_clear(struct keypad *keypad)
{
    key_watch_free(keypad->watch);
    for (size_t i = 0; i < keypad->count; i++)
        button_close(keypad->keys[i].button);
    free(keypad->keys);
}
