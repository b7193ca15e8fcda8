#include "panel/hd44780/unit.h"

#include "panel/hd44780/hardware.h"

struct unit unit_of(const struct panel_settings *settings, struct bus *bus, unsigned index)
{
    return (struct unit){
        .controller = hardware_controller(settings, bus, index),
        .shadow = shadow_cleared(window_of(settings->size, settings->split, index)),
    };
}

void unit_clear(struct unit *unit)
{
    controller_send(&unit->controller, command(CLEAR_DISPLAY));
    unit->shadow = shadow_cleared(unit->shadow.window);
    /* Some OLED modules do not move the address counter on Clear. */
    unit->shadow.counter = NO_CELL;
}

static void carry_out(struct unit *unit, const struct plan *plan)
{
    for (unsigned i = 0; i < plan->count; i++)
        controller_send(&unit->controller, plan->steps[i]);
}

bool unit_draw(struct unit *unit, const struct image *image, enum homing homing)
{
    unsigned old_shift = unit->shadow.shift;
    struct plan plan;

    plan_update(&plan, &unit->shadow, image, homing);
    carry_out(unit, &plan);
    unit->scrolled =
        homing < HOME_IN_PASSING && (unit->scrolled || unit->shadow.shift != old_shift);
    return plan.count > 0;
}

bool unit_address_is_right(struct unit *unit)
{
    return controller_read_status(&unit->controller) == shadow_status(&unit->shadow);
}

bool unit_keeps_up(struct unit *unit, const struct image *image)
{
    enum { CELLS = 4 }; /* the narrowest panel has as many */
    int counter = unit->shadow.counter;
    struct plan back = {.count = 0};
    bool right;

    for (unsigned place = 0; place < CELLS; place++)
        unit->shadow.cell_doubted[window_cell(&unit->shadow.window, place, unit->shadow.shift)] =
            true;
    unit_draw(unit, image, HOME_NEVER);
    right = unit_address_is_right(unit);
    shadow_seek(&unit->shadow, &back, counter);
    carry_out(unit, &back);
    return right;
}

static bool cells_are_right(struct unit *unit)
{
    struct shadow *shadow = &unit->shadow;
    bool right = true;

    shadow->counter = NO_CELL; /* a read is valid only after the address is set */
    for (unsigned place = 0; place < shadow->window.places; place++) {
        unsigned cell = window_cell(&shadow->window, place, shadow->shift);

        if (shadow->counter != (int)cell)
            controller_send(&unit->controller, command(window_address(&shadow->window, cell)));
        shadow->cell_doubted[cell] = controller_read_data(&unit->controller) != shadow->cells[cell];
        shadow->counter = (cell + 1) % DDRAM_CELLS;
        right &= !shadow->cell_doubted[cell];
    }
    return right;
}

static bool slot_is_right(struct unit *unit, unsigned slot)
{
    unsigned wrong_bits = 0;

    controller_send(&unit->controller, command(SET_CGRAM_ADDRESS | slot * GLYPH_HEIGHT));
    for (unsigned y = 0; y < GLYPH_HEIGHT; y++)
        wrong_bits |= controller_read_data(&unit->controller) ^ unit->shadow.slots[slot].rows[y];
    unit->shadow.slot_doubted[slot] = wrong_bits & CGRAM_DOTS;
    return !unit->shadow.slot_doubted[slot];
}

bool unit_ram_is_right(struct unit *unit)
{
    bool right = true;

    for (unsigned slot = 0; slot < CGRAM_SLOTS; slot++) {
        if (shadow_shows_slot(&unit->shadow, slot))
            right &= slot_is_right(unit, slot);
    }
    return cells_are_right(unit) && right;
}
