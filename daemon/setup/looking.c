#include "setup/looking.h"

#include <errno.h>

#include "setup/backpack.h"
#include "setup/rom_page.h"
#include "setup/ruler.h"

enum { FAST_I2C_HZ = 400000, LABEL_SIZE = 96 };

enum sight { SEES_RULER, SEES_NOTHING, SEES_ONE_ROW, SEES_PART, SEES_RUBBISH, SIGHTS };

static const char *const sight_labels[SIGHTS] = {
    [SEES_RULER] = "That ruler",
    [SEES_NOTHING] = "Nothing, or boxes in every row",
    [SEES_ONE_ROW] = "Boxes in the first row only, or in rows 1 and 3",
    [SEES_PART] = "The ruler, but cut off, too short or out of place",
    [SEES_RUBBISH] = "Other characters, or some are missing",
};

struct search {
    struct draft *draft;
    struct dialog *dialog;
    bool contrast_is_tried, light_is_tried, split_is_tried;
};

static int read_size(const char *answer, void *draft, struct problem *problem)
{
    struct draft resized = *(struct draft *)draft;

    int r = draft_set_size(&resized, answer, problem);
    if (r < 0)
        return r;
    if (resized.bus == BUS_GPIO && resized.pins.data_count > 0 && resized.pins.e2 == LINE_NONE &&
        size_controllers(resized.size) > 1)
        return problem_set(problem, EINVAL, NULL,
                           "That size has a second E wire. Type q, and start again with it.");
    *(struct draft *)draft = resized;
    return 0;
}

int looking_ask_size(struct draft *draft, struct dialog *dialog)
{
    bool is_bare = !draft_is_product(draft);
    char size[16];

    snprintf(size, sizeof size, "%ux%u%s", draft->size.cols, draft->size.rows,
             draft->type == &ws0010_type ? " OLED" : "");
    dialog_gap(dialog);
    dialog_say(dialog,
               "How many characters does the panel have, as columns by rows? Most are 16x2 (sold "
               "as 1602) or 20x4 (2004).%s",
               is_bare ? " For an OLED, type WEH001602, or as in 20x4 OLED." : "");
    return dialog_ask(dialog, "Size?", draft->module && is_bare ? draft->module->name : size,
                      read_size, draft);
}

static bool switches_light(const struct draft *draft)
{
    return draft->pins.backlight != LINE_NONE && draft->type != &ws0010_type;
}

static void suspect_wiring(struct search *search)
{
    struct draft *draft = search->draft;

    if (draft->guess != DRAFT_UNSET && backpack_guess_again(draft)) {
        search->light_is_tried = false;
        dialog_say(search->dialog, "Trying another way in which such backpacks are wired.");
        return;
    }
    search->contrast_is_tried = search->light_is_tried = false;
    if (draft->type->product)
        dialog_say(search->dialog, "Check its supply: Grove's version 4 needs 5 V, and on 3.3 V "
                                   "lights up without text. Or it may be another product.");
    else if (draft->bus == BUS_GPIO)
        dialog_say(search->dialog, "Check that RS, E and D4 to D7 are each on their line, and "
                                   "that RW is grounded unless it has one.");
    else
        dialog_say(search->dialog,
                   "%sCheck that the module has 5 V, unless it is made for 3.3 V, and that all of "
                   "its pins are soldered to the board behind it.",
                   draft->guess == DRAFT_UNSET ? ""
                                               : "That was the last known wiring, and the "
                                                 "first is back. ");
    dialog_say(search->dialog, "The ruler appears by itself once the fault is gone. Or type q.");
}

static int read_contrast(const char *answer, void *draft, struct problem *problem)
{
    char *rest;
    long percent = strtol(answer, &rest, 10);

    if (rest == answer || *rest || percent < 0 || percent > 100)
        return problem_set(problem, EINVAL, NULL, "Type a number from 0 to 100.");
    return ((struct draft *)draft)->contrast = (int)percent;
}

static int ask_contrast(struct search *search, const struct trial *trial)
{
    dialog_say(search->dialog,
               "It has no trimmer: lcdd sets the contrast, now to %u of 100. Try more if it is "
               "blank, and less if it shows boxes.",
               trial->settings->display.contrast);
    return dialog_ask(search->dialog, "Contrast?", NULL, read_contrast, search->draft);
}

/* On a blue panel, nothing can be seen without the light. */
static int remedy_nothing(struct search *search)
{
    if (!search->contrast_is_tried && search->draft->type == &hd44780_type) {
        search->contrast_is_tried = true;
        dialog_say(search->dialog,
                   "Turn the contrast trimmer slowly through its whole range: text shows in only "
                   "a small part of it. %s",
                   search->draft->bus == BUS_GPIO
                       ? "It goes between 5 V and ground, with its wiper on the module's pin 3."
                       : "It is the small screw on the I2C board, often blue.");
        return 0;
    }
    int lit = search->light_is_tried || !switches_light(search->draft)
                  ? true
                  : dialog_confirm(search->dialog, "Is its backlight on?", true);
    search->light_is_tried = true;
    if (lit == 0) {
        search->draft->pins.backlight_active_low ^= true;
        dialog_say(search->dialog, "Switching the backlight the other way.");
    } else if (lit > 0) {
        suspect_wiring(search);
    }
    return MIN(lit, 0);
}

static int remedy_part(struct search *search)
{
    struct draft *draft = search->draft;

    if (draft->size.cols != 16 || draft->size.rows != 1 || search->split_is_tried) {
        search->split_is_tried = false;
        return looking_ask_size(draft, search->dialog);
    }
    search->split_is_tried = true;
    draft->linear ^= true;
    dialog_say(search->dialog, "Trying the other kind of 16x1.");
    return 0;
}

/* A module that cannot be read cannot tell the driver that it misses characters. */
static void remedy_rubbish(struct search *search, const struct trial *trial)
{
    struct draft *draft = search->draft;

    if (draft->bus != BUS_I2C || draft->speed_hz >= FAST_I2C_HZ ||
        trial_status(trial).health == PANEL_OK) {
        draft->speed_hz = 0;
        suspect_wiring(search);
        return;
    }
    draft->speed_hz = FAST_I2C_HZ;
    dialog_say(search->dialog, "Trying with longer waits, as a fast I2C bus needs.");
}

static int remedy(struct search *search, enum sight sight, const struct trial *trial)
{
    dialog_gap(search->dialog);
    if (sight == SEES_NOTHING && search->draft->type == &st7032_type)
        return ask_contrast(search, trial);
    if (sight == SEES_NOTHING)
        return remedy_nothing(search);
    if (sight == SEES_PART)
        return remedy_part(search);
    if (sight == SEES_RUBBISH)
        remedy_rubbish(search, trial);
    else
        suspect_wiring(search);
    return 0;
}

static int show_ruler(const struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    struct draft shown = *draft;

    /* A module whose answers are wrong would be reset twice a second under the person's eyes. */
    shown.write_only |= draft->guess != DRAFT_UNSET && !dialog->takes_defaults;

    int r = trial_start(trial, &shown, &dialog->problem);
    if (r < 0)
        return r;
    trial_show(trial, ruler_draw);

    struct panel_status status = trial_status(trial);
    if (status.health == PANEL_GONE && dialog->takes_defaults)
        return problem_set(&dialog->problem, EIO, NULL, "%s; try without --yes", status.reason);
    if (status.health == PANEL_GONE && draft->guess == DRAFT_UNSET)
        dialog_say(dialog, "There seems to be a fault: %s", status.reason);
    ruler_print(status.size, dialog->out);
    return dialog_choose(dialog, "What does it show?", sight_labels, SIGHTS, SEES_RULER);
}

/* Text that is seen to be right outweighs what reading says. */
static int give_up_reading(struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    bool was_read = draft->bus == BUS_I2C && !draft->write_only &&
                    trial->settings->display.wiring.i2c.pins.rw != LINE_NONE;

    if (!was_read || dialog->takes_defaults)
        return 0;

    int r = trial_start(trial, draft, &dialog->problem);
    if (r == 0 && trial_status(trial).health != PANEL_OK) {
        dialog_say(dialog, "The module takes text but cannot be read, so lcdd will only write.");
        draft->write_only = true;
        r = trial_start(trial, draft, &dialog->problem);
    }
    if (r == 0)
        trial_show(trial, ruler_draw);
    return r;
}

int looking_at_ruler(struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    struct search search = {.draft = draft, .dialog = dialog};

    for (;;) {
        int r = show_ruler(draft, trial, dialog);

        if (r == SEES_RULER)
            return trial_status(trial).health == PANEL_OK ? 0
                                                          : give_up_reading(draft, trial, dialog);
        if (r >= 0)
            r = remedy(&search, r, trial);
        if (r < 0)
            return r;
    }
}

static int switch_light_round(struct draft *draft, struct trial *trial, struct problem *problem)
{
    draft->pins.backlight_active_low ^= true;

    int r = trial_start(trial, draft, problem);
    if (r == 0)
        trial_show(trial, ruler_draw);
    return r;
}

int looking_at_light(struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    int r = switches_light(draft) ? dialog_confirm(dialog, "Is its backlight on?", true) : true;

    if (r == 0)
        r = switch_light_round(draft, trial, &dialog->problem)
                ?: dialog_confirm(dialog, "Is it on now?", true);
    if (r != 0)
        return MIN(r, 0);
    dialog_say(dialog, "Then it has none, or it gets no power. A backpack has a jumper for it.");
    return switch_light_round(draft, trial, &dialog->problem);
}

int looking_ask_rom(struct dialog *dialog, int usual)
{
    char texts[ROM_COUNT][LABEL_SIZE];
    const char *labels[ROM_COUNT];

    for (enum rom rom = 0; rom < ROM_COUNT; rom++) {
        snprintf(texts[rom], sizeof texts[rom], rom == ROM_ASCII ? "%s" : "%s  (%s)",
                 rom_page_look(rom).row, rom_page_look(rom).words);
        labels[rom] = texts[rom];
    }
    return dialog_choose(dialog, "Modules differ in their character set. What does it show now?",
                         labels, ROM_COUNT, usual);
}
