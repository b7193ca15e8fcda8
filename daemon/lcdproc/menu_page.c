#include "lcdproc/menu_page.h"

#include "base/timer.h"
#include "content/schedule/navigation.h"
#include "lcdproc/menu/menu_paint.h"

struct menu_page {
    struct page *page;
    sd_event_source *timer;
    unsigned opening; /* the value of menus.openings when the page's turn began */
};

static usec_t paint(void *menus, usec_t elapsed, struct frame *frame)
{
    struct ticks ticks = ticks_at(elapsed);

    menus_paint(menus, &ticks, frame);
    return ticks.next_change;
}

/* A menu that is covered is still open, and its client hears nothing of it. */
static void set_on_glass(UNUSED void *menus, UNUSED bool visible)
{
}

static const struct page_painter painter = {paint, set_on_glass};

static void menu_page_free(struct menu_page *shown)
{
    sd_event_source_disable_unref(shown->timer);
    page_free(shown->page);
    free(shown);
}
DEFINE_CLEANUP(struct menu_page *, menu_page_free)

static int on_left_alone(UNUSED sd_event_source *timer, usec_t due, void *context)
{
    struct clients *clients = context;

    menus_expire(&clients->menus, due);
    menu_page_update(clients);
    return 0;
}

static struct page_def *endless_definition(void)
{
    struct page_def *def = page_def_new(PAGE_FROM_CLIENT);

    if (def)
        def->layout.duration = USEC_NEVER;
    return def;
}

static struct menu_page *menu_page_new(struct clients *clients)
{
    CLEANUP(menu_page_freep) struct menu_page *shown = calloc(1, sizeof *shown);

    if (!shown || !(shown->page = page_new(endless_definition())) ||
        timer_new(clients->loop, &shown->timer, on_left_alone, clients) < 0)
        return NULL;
    shown->page->painter = &painter;
    shown->page->painter_context = &clients->menus;

    shown->opening = clients->menus.openings - 1;
    return TAKE_PTR(shown);
}

void menu_page_update(struct clients *clients)
{
    struct menus *menus = &clients->menus;

    /* Without memory for the page, close the menu: one that cannot be seen must not take keys. */
    if (menus->open && !clients->menu_page && !(clients->menu_page = menu_page_new(clients)))
        menus_go_to(menus, NULL, 0);

    struct menu_page *shown = clients->menu_page;
    if (!shown)
        return;
    if (!menus->open) {
        navigation_set_menu(clients->content, NULL);
        menu_page_free(TAKE_PTR(clients->menu_page));
        return;
    }
    if (TAKE(shown->opening, menus->openings) != menus->openings)
        navigation_set_menu(clients->content, shown->page);
    timer_arm(shown->timer, menus_deadline(menus));
    content_changed(clients->content, CHANGED_ON_REQUEST);
}
