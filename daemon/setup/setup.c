#include "setup/setup.h"

#include "base/log.h"
#include "setup/backpack.h"
#include "setup/consent.h"
#include "setup/gpio_wires.h"
#include "setup/looking.h"
#include "setup/offers.h"
#include "setup/products.h"
#include "setup/rom_page.h"
#include "setup/service_unit.h"
#include "setup/settings_file.h"
#include "setup/through_lcdd.h"

static int follow_backpack(struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    int r = draft->address == NATIVE_ADDRESS ? products_ask_native(draft, dialog) : 0;

    if (r == 0)
        r = consent_ask(draft, dialog);
    if (r < 0 || draft_is_product(draft))
        return r;
    r = backpack_find_chip(draft, &dialog->problem);
    if (r == 0)
        r = looking_ask_size(draft, dialog);
    return r < 0 ? r : backpack_find_map(draft, trial, dialog);
}

static int follow_gpio(struct draft *draft, UNUSED struct trial *trial, struct dialog *dialog)
{
    int r = gpio_wires_ask_chip(draft, dialog);

    if (r == 0)
        r = looking_ask_size(draft, dialog);
    if (r == 0)
        r = gpio_wires_ask_lines(draft, dialog);
    return r < 0 ? r : consent_ask(draft, dialog);
}

static int follow_imported(struct draft *draft, UNUSED struct trial *trial, struct dialog *dialog)
{
    int r = draft->device[0] ? 0 : gpio_wires_ask_chip(draft, dialog);

    if (r < 0)
        return r;
    fputs("\nlcdd takes LCDd's place on these wires, so LCDd must stay off:\n"
          "  sudo systemctl disable --now lcdproc\n",
          dialog->out);
    return consent_ask(draft, dialog);
}

static void draw_greeting(struct image *image)
{
    static const char greeting[] = "Hello";

    for (unsigned col = 0; col < MIN(strlen(greeting), image->size.cols); col++)
        image->cells[0][col].character = image->cells[0][col].code = greeting[col];
}

/* An OLED has several, of which the setting picks one. */
static int find_rom(struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    if (draft->type == &ws0010_type)
        return 0;
    trial_show(trial, rom_page_draw);
    return draft->rom = looking_ask_rom(dialog, trial->settings->display.rom);
}

static int find_panel(struct draft *draft, struct dialog *dialog)
{
    static int (*const routes[])(struct draft *, struct trial *, struct dialog *) = {
        [ROUTE_BACKPACK] = follow_backpack,
        [ROUTE_GPIO] = follow_gpio,
        [ROUTE_IMPORTED] = follow_imported,
    };
    CLEANUP(trial_end) struct trial trial = {0};

    int r = offers_choose(draft, dialog);
    if (r == ROUTE_THROUGH_LCDD)
        return through_lcdd_try(draft, &trial, dialog);
    if (r >= 0)
        r = routes[r](draft, &trial, dialog);
    if (r >= 0)
        r = looking_at_ruler(draft, &trial, dialog);
    if (r >= 0)
        r = looking_at_light(draft, &trial, dialog);
    if (r >= 0)
        r = products_ask_colors(draft, &trial, dialog);
    if (r >= 0)
        r = find_rom(draft, &trial, dialog);
    if (r < 0)
        return r;
    trial_show(&trial, draw_greeting);
    return dialog_check_interrupted(dialog);
}

static int finish(struct service_unit *unit, struct dialog *dialog)
{
    if (unit->exists)
        return service_unit_offer_start(unit, dialog);
    dialog_say(dialog, "lcdd takes these settings at its next start.");
    return 0;
}

int setup_run(const char *path, bool takes_defaults, struct problem *problem)
{
    const char *file = path ?: SETTINGS_DEFAULT_PATH;
    struct draft draft = draft_blank();
    struct service_unit unit = {0};
    struct dialog dialog;

    int r = settings_file_prepare(file, &draft, problem);
    if (r < 0)
        return r;
    log_mute(true);
    dialog_begin(&dialog, stdout, takes_defaults);
    dialog_say(&dialog, "This finds your panel, tries it, and saves its settings in %s.%s", file,
               dialog.attended ? " Enter takes the answer in brackets, and q quits." : "");
    if (!path)
        r = service_unit_make_way(&unit, &dialog);
    if (r == 0)
        r = find_panel(&draft, &dialog);
    if (r == 0)
        r = settings_file_save(file, &draft, &dialog);
    if (r == 0) {
        r = finish(&unit, &dialog);
    } else {
        dialog_say(&dialog, "%s is as it was.", file);
        service_unit_put_back(&unit, &dialog);
    }
    log_mute(false);
    fflush(stdout);
    *problem = dialog.problem;
    return r;
}
