#include "keypad.h"

#include "base/log.h"
#include "content/messages.h"
#include "content/steering.h"

struct key {
    struct keypad *keypad;
    const struct button_settings *settings;
    struct button *button;
};

static int dismiss(struct content *content, usec_t now, struct problem *problem)
{
    const struct page *message = messages_first(content);

    if (!message)
        return 0;
    return edits_make(content, &(struct edit){SECTION_MESSAGES, .name = message->name}, 1, now,
                      problem);
}

static int act(struct content *content, const struct button_settings *settings, usec_t now,
               struct problem *problem)
{
    switch (settings->action) {
    case BUTTON_NEXT:
        steering_step(content, STEP_NEXT);
        return 0;
    case BUTTON_PREVIOUS:
        steering_step(content, STEP_PREVIOUS);
        return 0;
    case BUTTON_PAUSE:
        steering_pause(content, !scheduler_is_paused(content_scheduler(content)));
        return 0;
    case BUTTON_DISMISS:
        return dismiss(content, now, problem);
    case BUTTON_BACKLIGHT:
        backlight_switch(content_backlight(content), !content_backlight(content)->is_lit, now);
        return 0;
    case BUTTON_SHOW:
        return steering_show(content, settings->page, problem);
    default:
        return 0;
    }
}

static void on_press(void *context)
{
    const struct key *key = context;
    const struct keypad *keypad = key->keypad;
    struct content *content = keypad->api->content;
    bool is_claimed = lcdproc_claim_key(keypad->lcdproc, key->settings->key);
    usec_t now = clock_now();
    struct problem problem;

    /* The backlight's own button ends this again if it switches off. */
    backlight_wake(content_backlight(content), now);
    if (!is_claimed && act(content, key->settings, now, &problem) < 0)
        log_warning("button %s: %s", key->settings->key, problem.detail);
    content_changed(content, CHANGED_ON_REQUEST);
    api_announce_button(keypad->api, key->settings->key,
                        button_action_names[key->settings->action]);
}

int keypad_init(struct keypad *keypad, sd_event *loop, struct api *api, struct lcdproc *lcdproc,
                const struct settings *settings, struct problem *problem)
{
    keypad->api = api;
    keypad->lcdproc = lcdproc;
    keypad->keys = calloc(settings->button_count + 1, sizeof *keypad->keys);
    if (!keypad->keys)
        return problem_no_memory(problem);

    for (; keypad->count < settings->button_count; keypad->count++) {
        struct key *key = &keypad->keys[keypad->count];
        *key = (struct key){.keypad = keypad, .settings = &settings->buttons[keypad->count]};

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
