#include "api/key_dispatch.h"

#include <errno.h>

#include "base/log.h"
#include "base/words.h"
#include "config/key_roles.h"
#include "content/alerts/alert_edits.h"
#include "content/messages.h"
#include "content/schedule/navigation.h"
#include "lcdproc/lcdproc.h"

/* What a dismiss button would remove, or NULL. It is never something that waits unseen behind a
 * menu. */
static const struct page *dismissible(const struct content *content)
{
    const struct scheduler *scheduler = content_scheduler(content);
    const struct page *front = scheduler_front(scheduler);

    if (front->def->kind == PAGE_MESSAGE || front->def->kind == PAGE_FROM_ALERTS)
        return front;
    return scheduler_menu(scheduler) ? NULL : messages_first(content);
}

static int acknowledge(struct content *content, const struct page *page, usec_t now,
                       struct problem *problem)
{
    CLEANUP(alert_edits_clear) struct alert_edits edits = {0};
    int r = alert_edits_to_acknowledge_page(&edits, content, page, now, problem);

    return r < 0 ? r : edits_apply(content, edits.items, edits.count, now, problem);
}

static int dismiss(struct content *content, usec_t now, struct problem *problem)
{
    const struct page *page = dismissible(content);

    if (!page)
        return 0;
    if (page->def->kind == PAGE_FROM_ALERTS)
        return acknowledge(content, page, now, problem);
    return edits_apply(content, &(struct edit){SECTION_MESSAGES, .name = page->name}, 1, now,
                       problem);
}

static int act(struct content *content, const struct button_settings *button, usec_t now,
               struct problem *problem)
{
    const struct scheduler *scheduler = content_scheduler(content);

    /* The other actions would change the pages behind the menu. */
    if (scheduler_front(scheduler) == scheduler_menu(scheduler) &&
        button->action != BUTTON_BACKLIGHT)
        return 0;
    switch (button->action) {
    case BUTTON_NEXT:
        navigation_step(content, STEP_NEXT);
        return 0;
    case BUTTON_PREVIOUS:
        navigation_step(content, STEP_PREVIOUS);
        return 0;
    case BUTTON_PAUSE:
        navigation_pause(content, !scheduler_is_paused(scheduler));
        return 0;
    case BUTTON_DISMISS:
        return dismiss(content, now, problem);
    case BUTTON_BACKLIGHT:
        backlight_switch(content_backlight(content), !content_backlight(content)->is_lit, now);
        return 0;
    case BUTTON_SHOW:
        return navigation_show(content, button->page, problem);
    default:
        return 0;
    }
}

static void wake(struct content *content, usec_t now)
{
    backlight_wake(content_backlight(content), now);
    content_changed(content, CHANGED_ON_REQUEST);
}

void key_dispatch_button(struct api *api, const struct button_settings *button)
{
    bool may_open_menu = button->action != BUTTON_DISMISS || !dismissible(api->content);
    bool is_claimed = lcdproc_claim_key(api->lcdproc, button->key, may_open_menu);
    usec_t now = clock_now();
    struct problem problem;

    /* If this is the backlight's own button and it switches off, that cancels the wake again. */
    wake(api->content, now);
    if (!is_claimed && act(api->content, button, now, &problem) < 0)
        log_warning("button %s: %s", button->key, problem.detail);
    api_announce_button(api, button->key, button_action_names[button->action]);
}

const struct button_settings *key_find_button(const struct api *api, const char *key)
{
    const struct button_settings *namesake = NULL;

    for (size_t i = 0; i < api->button_count; i++) {
        const struct button_settings *button = &api->buttons[i];

        if (streq(button->key, key))
            return button;
        if (!namesake && (key_role_of(button->key) & key_role_of(key)))
            namesake = button;
    }
    return namesake;
}

static int refuse_key(const struct api *api, const char *key, struct problem *problem)
{
    AUTO_FREE const char **known =
        calloc(KEY_ROLE_NAME_COUNT + api->button_count + 1, sizeof *known);
    size_t count = KEY_ROLE_NAME_COUNT;

    if (!known)
        return problem_no_memory(problem);
    memcpy(known, key_role_names, count * sizeof *known);
    for (size_t i = 0; i < api->button_count; i++)
        if (key_role_of(api->buttons[i].key) == ROLE_NONE)
            known[count++] = api->buttons[i].key;
    words_refuse_unknown(known, "key", key, problem);
    return -ENOENT;
}

int key_dispatch_name(struct api *api, const char *key, struct problem *problem)
{
    const struct button_settings *button = key_find_button(api, key);

    if (button)
        key_dispatch_button(api, button);
    else if (key_role_of(key) != ROLE_NONE)
        key_dispatch_button(api,
                            &(struct button_settings){.action = BUTTON_NONE, .key = (char *)key});
    else if (lcdproc_claim_key(api->lcdproc, key, false))
        wake(api->content, clock_now()); /* and no event, which would give a password away */
    else
        return refuse_key(api, key, problem);
    return 0;
}

static bool action_would_matter(const struct content *content, enum button_action action)
{
    if (action == BUTTON_NEXT || action == BUTTON_PREVIOUS)
        return content_pages(content)->count > 1;
    return action == BUTTON_DISMISS ? dismissible(content) != NULL : action != BUTTON_NONE;
}

bool key_is_useful(const struct api *api, const char *key)
{
    const struct button_settings *button = key_find_button(api, key);
    const struct backlight *backlight = content_backlight(api->content);

    return (button && action_would_matter(api->content, button->action)) ||
           api_has_subscribers(api) || !backlight->is_lit || backlight->settings.idle_timeout > 0 ||
           lcdproc_wants_key(api->lcdproc, button ? button->key : key);
}
