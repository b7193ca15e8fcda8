#include "content/schedule/navigation.h"

#include "content/pages.h"
#include "content/store.h"

void navigation_step(struct content *content, enum step_direction direction)
{
    scheduler_step(content->scheduler, direction);
    content_changed(content, CHANGED_ON_REQUEST);
}

int navigation_show(struct content *content, const char *name, struct problem *problem)
{
    struct page *page;
    int r = pages_get(content, name, &page, problem);

    if (r < 0)
        return r;
    scheduler_ask(content->scheduler, page);
    content_changed(content, CHANGED_ON_REQUEST);
    return 0;
}

void navigation_pause(struct content *content, bool paused)
{
    scheduler_pause(content->scheduler, paused);
    content_changed(content, CHANGED_LISTS);
}

void navigation_set_menu(struct content *content, struct page *menu)
{
    scheduler_set_menu(content->scheduler, menu);
    navigation_freeze(content, 0);
    content_changed(content, CHANGED_ON_REQUEST);
}

void navigation_freeze(struct content *content, usec_t until)
{
    if (TAKE(content->frozen_until, until) > until)
        content_changed(content, CHANGED_ON_REQUEST);
}
