#include "panel/hd44780/planner.h"

#include "base/macro.h"
#include "panel/hd44780/slots.h"

/* Prices, in ordinary instructions. */
enum {
    HOME_PRICE = 14,        /* its time on I2C, where the wait matters most */
    LEAVING_HOME_PRICE = 3, /* so that a small change of a still page does not start shifting */
};

enum { NO_WRITE = -1 };

/* The codes to write, by cell. */
struct writes {
    int codes[DDRAM_CELLS];
};

/* A way to the image: writes, a move of the display, and more writes. */
struct route {
    unsigned shift;
    struct writes before, after;
};

static struct route route_to(unsigned shift)
{
    struct route route = {.shift = shift};

    for (unsigned cell = 0; cell < DDRAM_CELLS; cell++)
        route.before.codes[cell] = route.after.codes[cell] = NO_WRITE;
    return route;
}

static bool holds(const struct shadow *shadow, unsigned cell, uint8_t code)
{
    return shadow->cells[cell] == code && !shadow->cell_doubted[cell];
}

/* Starts at the address counter, which may save setting it. */
static void write_all(struct shadow *shadow, struct plan *plan, const struct writes *writes)
{
    unsigned start = MAX(shadow->counter, 0);

    for (unsigned i = 0; i < DDRAM_CELLS; i++) {
        unsigned cell = (start + i) % DDRAM_CELLS;

        if (writes->codes[cell] != NO_WRITE)
            shadow_write(shadow, plan, cell, writes->codes[cell]);
    }
}

static void follow(struct shadow *shadow, struct plan *plan, const struct route *route)
{
    write_all(shadow, plan, &route->before);
    if (route->shift != shadow->shift)
        shadow_shift(shadow, plan, route->shift == (shadow->shift + 1) % shadow->window.ring_size);
    write_all(shadow, plan, &route->after);
}

static unsigned price(const struct shadow *shadow, const struct route *route)
{
    struct shadow trial = *shadow;
    struct plan plan;

    plan.count = 0;
    follow(&trial, &plan, route);
    return plan.count + (shadow->shift == 0 && route->shift != 0 ? LEAVING_HOME_PRICE : 0);
}

static struct route route_in_place(const struct shadow *shadow, const uint8_t *codes)
{
    struct route route = route_to(shadow->shift);

    for (unsigned place = 0; place < shadow->window.places; place++) {
        unsigned cell = window_cell(&shadow->window, place, shadow->shift);

        if (!holds(shadow, cell, codes[place]))
            route.before.codes[cell] = codes[place];
    }
    return route;
}

struct row_change {
    unsigned changed, inked; /* places that differ; places that are not blank in both */
};

static struct row_change row_change_at(const struct shadow *shadow, const uint8_t *codes,
                                       unsigned place)
{
    unsigned first = place - place % shadow->window.cols;
    struct row_change change = {0};

    for (unsigned i = first; i < first + shadow->window.cols; i++) {
        uint8_t old = shadow_shown(shadow, i);

        change.changed += old != codes[i];
        change.inked += old != ' ' || codes[i] != ' ';
    }
    return change;
}

/* When to write the cell that moves from place `from` to place `to`; NULL if either would show. */
static struct writes *moment_to_write(struct route *route, const struct shadow *shadow,
                                      const uint8_t *codes, int from, int to)
{
    if (from == NO_PLACE || codes[to] == codes[from] || codes[to] == shadow_shown(shadow, from))
        return &route->before;
    if (shadow_shown(shadow, from) == shadow_shown(shadow, to))
        return &route->after;
    if (abs(from - to) == 1)
        return NULL;
    if (row_change_at(shadow, codes, to).changed)
        return &route->after;
    return row_change_at(shadow, codes, from).changed ? &route->before : NULL;
}

/* Returns false if the shift would disturb the glass. */
static bool route_by_shift(struct route *route, const struct shadow *shadow, const uint8_t *codes,
                           bool left)
{
    const struct window *window = &shadow->window;
    int places[DDRAM_CELLS];

    *route = route_to((shadow->shift + (left ? 1 : window->ring_size - 1)) % window->ring_size);
    window_places(window, shadow->shift, places);
    for (unsigned place = 0; place < window->places; place++) {
        unsigned cell = window_cell(window, place, route->shift);
        struct writes *writes;

        if (holds(shadow, cell, codes[place]))
            continue;
        writes = moment_to_write(route, shadow, codes, places[cell], place);
        if (!writes)
            return false;
        writes->codes[cell] = codes[place];
    }
    return true;
}

static struct route cheapest_route(const struct shadow *shadow, const uint8_t *codes)
{
    struct route best = route_in_place(shadow, codes), shifted;
    unsigned best_price = price(shadow, &best);

    for (int left = 1; left >= 0; left--) {
        if (route_by_shift(&shifted, shadow, codes, left) && price(shadow, &shifted) < best_price) {
            best = shifted;
            best_price = price(shadow, &best);
        }
    }
    return best;
}

static bool ring_is_blank(const struct window *window, const uint8_t *codes, unsigned member)
{
    for (unsigned place = 0; place < window->places; place++) {
        if (window->unshifted[place] / window->ring_size == member / window->ring_size &&
            codes[place] != ' ')
            return false;
    }
    return true;
}

static void blank_ring_off_screen(struct writes *writes, const struct shadow *shadow,
                                  const int *places, unsigned member)
{
    unsigned first = member - member % shadow->window.ring_size;

    for (unsigned cell = first; cell < first + shadow->window.ring_size; cell++) {
        if (places[cell] == NO_PLACE && writes->codes[cell] == NO_WRITE &&
            !holds(shadow, cell, ' '))
            writes->codes[cell] = ' ';
    }
}

/* More steps are likely to follow a shift, and each should take one write with no address. So a
 * ring that shows nothing is blanked in one go, and the address counter is kept moving with the
 * text. */
static void prepare_next_steps(struct route *route, const struct shadow *shadow,
                               const uint8_t *codes)
{
    bool writes_nothing = price(shadow, route) == 1;
    int places[DDRAM_CELLS];

    window_places(&shadow->window, shadow->shift, places);
    for (unsigned place = 0; place < shadow->window.places; place++) {
        unsigned cell = window_cell(&shadow->window, place, route->shift);

        if (places[cell] != NO_PLACE)
            continue;
        if (!holds(shadow, cell, ' ') && ring_is_blank(&shadow->window, codes, cell))
            blank_ring_off_screen(&route->before, shadow, places, cell);
        if (writes_nothing && (int)cell == shadow->counter)
            route->before.codes[cell] = codes[place];
    }
}

static bool is_page_turn(const struct shadow *shadow, const uint8_t *codes)
{
    bool any_change = false;

    for (unsigned place = 0; place < shadow->window.places; place += shadow->window.cols) {
        struct row_change change = row_change_at(shadow, codes, place);

        if (2 * change.changed < change.inked)
            return false;
        any_change |= change.changed > 0;
    }
    return any_change;
}

/* Builds the image where Return Home will reveal it, with the writes that can be seen last. */
static void go_home(struct shadow *shadow, struct plan *plan, const uint8_t *codes)
{
    struct route route = route_to(shadow->shift);
    int places[DDRAM_CELLS];

    window_places(&shadow->window, shadow->shift, places);
    for (unsigned place = 0; place < shadow->window.places; place++) {
        unsigned cell = window_cell(&shadow->window, place, 0);
        bool seen = places[cell] != NO_PLACE && shadow->cells[cell] != codes[place];

        if (!holds(shadow, cell, codes[place]))
            (seen ? &route.after : &route.before)->codes[cell] = codes[place];
    }
    follow(shadow, plan, &route);
    shadow_home(shadow, plan);
}

static unsigned steps_from_home(const struct shadow *shadow)
{
    return MIN(shadow->shift, shadow->window.ring_size - shadow->shift);
}

static void go_home_and_back(struct shadow *shadow, struct plan *plan, const uint8_t *codes)
{
    struct route route = route_in_place(shadow, codes);
    bool left = steps_from_home(shadow) == route.shift;

    follow(shadow, plan, &route);
    shadow_home(shadow, plan);
    while (shadow->shift != route.shift)
        shadow_shift(shadow, plan, left);
}

unsigned plan_homing_exposure(const struct shadow *shadow)
{
    int places[DDRAM_CELLS];
    unsigned exposure = 0;

    window_places(&shadow->window, shadow->shift, places);
    for (unsigned place = 0; place < shadow->window.places; place++) {
        unsigned cell = window_cell(&shadow->window, place, 0);

        exposure += places[cell] != NO_PLACE && shadow->cells[cell] != shadow_shown(shadow, place);
    }
    return exposure;
}

static void plan_cells(struct shadow *shadow, struct plan *plan, const uint8_t *codes,
                       enum homing homing)
{
    struct route route = cheapest_route(shadow, codes);
    bool shifts = route.shift != shadow->shift;

    if (shifts)
        prepare_next_steps(&route, shadow, codes);
    if (homing == HOME_AT_PAGE_TURN && !shifts && shadow->shift != 0 && is_page_turn(shadow, codes))
        go_home(shadow, plan, codes);
    else
        follow(shadow, plan, &route);
}

/* The cursor's place, if it is to be seen on this controller's rows. */
static int cursor_place(const struct window *window, const struct cursor *cursor)
{
    unsigned place = (cursor->row - window->first_row) * window->cols + cursor->col;
    bool inside =
        cursor->row >= window->first_row && cursor->col < window->cols && place < window->places;

    return inside && (cursor->underline || cursor->blink) ? (int)place : NO_PLACE;
}

static uint8_t display_control_for(const struct switches *switches, bool has_cursor)
{
    return DISPLAY_CONTROL | (switches->on ? DISPLAY_ON : 0) |
           (has_cursor && switches->cursor.underline ? DISPLAY_UNDERLINE : 0) |
           (has_cursor && switches->cursor.blink ? DISPLAY_BLINK : 0);
}

void plan_update(struct plan *plan, struct shadow *shadow, const struct image *image,
                 enum homing homing)
{
    int cursor = cursor_place(&shadow->window, &image->switches.cursor);
    uint8_t display_control = display_control_for(&image->switches, cursor != NO_PLACE);
    uint8_t codes[DDRAM_CELLS];

    plan->count = 0;
    if (!image->switches.on)
        shadow_control(shadow, plan, display_control);
    slots_plan(shadow, plan, image, codes);
    if (homing < HOME_IN_PASSING)
        plan_cells(shadow, plan, codes, homing);
    else if (homing == HOME_IN_PASSING &&
             plan_homing_exposure(shadow) > HOME_PRICE + steps_from_home(shadow))
        go_home_and_back(shadow, plan, codes);
    else
        go_home(shadow, plan, codes);

    /* A known address is what the driver checks after an update. */
    if (cursor != NO_PLACE || shadow->counter == NO_CELL)
        shadow_seek(shadow, plan, window_cell(&shadow->window, MAX(cursor, 0), shadow->shift));
    shadow_control(shadow, plan, display_control);
}
