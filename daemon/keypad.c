#include "keypad.h"

#include "api/press.h"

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

int keypad_init(struct keypad *keypad, sd_event *loop, struct api *api, struct problem *problem)
{
    keypad->keys = calloc(api->button_count + 1, sizeof *keypad->keys);
    if (!keypad->keys)
        return problem_no_memory(problem);

    for (; keypad->count < api->button_count; keypad->count++) {
        struct key *key = &keypad->keys[keypad->count];
        *key = (struct key){.api = api, .settings = &api->buttons[keypad->count]};

        int r = button_open(&key->button, loop, &key->settings->wiring, on_press, key, problem);
        if (r < 0)
            return r;
    }
    return 0;
}

void keypad_clear(struct keypad *keypad)
{
    for (size_t i = 0; i < keypad->count; i++)
        button_close(keypad->keys[i].button);
    free(keypad->keys);
}
