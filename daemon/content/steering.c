#include "content/steering.h"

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
