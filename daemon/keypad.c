#include "keypad.h"

#include "api/key_watch.h"
#include "api/press.h"
#include "base/log.h"

struct key {
    struct api *api;
    const struct button_settings *settings;
    struct button *button;
};

static void on_press(void *context)
{
    const struct key *key = context;

    press_button(key->api, key->settings);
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
        press_button(api, button);
    else if (press_key(api, panel_key, &problem) < 0)
        log_debug("a key of the panel: %s", problem.detail);
}

static void on_use_changed(void *panel, uint32_t used)
{
    panel_poll_keys(panel, used != 0);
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
        struct key *key = &keypad->keys[keypad->count];
        *key = (struct key){.api = api, .settings = &api->buttons[keypad->count]};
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
