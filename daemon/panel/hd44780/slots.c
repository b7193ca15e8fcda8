#include "panel/hd44780/slots.h"

enum { NO_SLOT = -1 };

struct allotment {
    struct shadow *shadow;
    struct plan *plan;
    const struct image *image;
    uint8_t *codes; /* for each place, its slot once that is loaded, and until then its stand-in */
    bool kept[CGRAM_SLOTS];
};

static const struct image_cell *content_at(const struct allotment *allotment, unsigned place)
{
    return window_content(&allotment->shadow->window, allotment->image, place);
}

static bool is_waiting(const struct allotment *allotment, unsigned place)
{
    return content_at(allotment, place)->in_cgram && allotment->codes[place] >= CGRAM_SLOTS;
}

/* Gives the slot to every waiting place that wants its bitmap. Returns whether there was one. */
static bool offer(struct allotment *allotment, unsigned slot)
{
    const struct shadow *shadow = allotment->shadow;

    for (unsigned place = 0; place < shadow->window.places; place++) {
        if (is_waiting(allotment, place) &&
            glyph_equal(&content_at(allotment, place)->dots, &shadow->slots[slot])) {
            allotment->codes[place] = slot;
            allotment->kept[slot] = true;
        }
    }
    return allotment->kept[slot];
}

/* The slot that has been idle longest, which is off the glass if any is. */
static int choose_victim(const struct allotment *allotment)
{
    const uint8_t *idle_for = allotment->shadow->slot_idle_for;
    int victim = NO_SLOT;

    for (int slot = 0; slot < CGRAM_SLOTS; slot++) {
        if (!allotment->kept[slot] && (victim == NO_SLOT || idle_for[slot] > idle_for[victim]))
            victim = slot;
    }
    return victim;
}

static void take_off_glass(struct allotment *allotment, unsigned slot)
{
    struct shadow *shadow = allotment->shadow;

    for (unsigned place = 0; place < shadow->window.places; place++) {
        if (shadow_shown(shadow, place) == slot)
            shadow_write(shadow, allotment->plan,
                         window_cell(&shadow->window, place, shadow->shift),
                         allotment->codes[place]);
    }
}

static void load_missing(struct allotment *allotment)
{
    for (unsigned place = 0; place < allotment->shadow->window.places; place++) {
        int slot = is_waiting(allotment, place) ? choose_victim(allotment) : NO_SLOT;

        if (slot == NO_SLOT)
            continue;
        take_off_glass(allotment, slot);
        shadow_load(allotment->shadow, allotment->plan, slot, &content_at(allotment, place)->dots);
        offer(allotment, slot);
    }
}

void slots_plan(struct shadow *shadow, struct plan *plan, const struct image *image,
                uint8_t codes[DDRAM_CELLS])
{
    struct allotment allotment = {.shadow = shadow, .plan = plan, .image = image, .codes = codes};

    for (unsigned place = 0; place < shadow->window.places; place++)
        codes[place] = content_at(&allotment, place)->code;
    for (unsigned slot = 0; slot < CGRAM_SLOTS; slot++) {
        if (offer(&allotment, slot) && shadow->slot_doubted[slot])
            shadow_load(shadow, plan, slot, &shadow->slots[slot]);
    }
    load_missing(&allotment);
    for (unsigned slot = 0; slot < CGRAM_SLOTS; slot++) {
        if (allotment.kept[slot])
            shadow->slot_idle_for[slot] = 0;
        else if (shadow->slot_idle_for[slot] < UINT8_MAX)
            shadow->slot_idle_for[slot]++;
    }
}
