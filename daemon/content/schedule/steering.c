#include "content/schedule/steering.h"

#include "content/pages.h"
#include "content/store.h"

void steering_step(struct content *content, enum step_direction direction)
{
    scheduler_step(content->scheduler, direction);
    content_changed(content, CHANGED_ON_REQUEST);
}

int steering_show(struct content *content, const char *name, struct problem *problem)
{
    struct page *page;
    int r = pages_get(content, name, &page, problem);

    if (r < 0)
        return r;
    scheduler_ask(content->scheduler, page);
    content_changed(content, CHANGED_ON_REQUEST);
    return 0;
}

void steering_pause(struct content *content, bool paused)
{
    scheduler_pause(content->scheduler, paused);
    content_changed(content, CHANGED_LISTS);
}

void steering_set_menu(struct content *content, struct page *menu)
{
    scheduler_set_menu(content->scheduler, menu);
    steering_linger(content, 0);
    content_changed(content, CHANGED_ON_REQUEST);
}

void steering_linger(struct content *content, usec_t until)
{
    if (TAKE(content->lingers_until, until) > until)
        content_changed(content, CHANGED_ON_REQUEST);
}
