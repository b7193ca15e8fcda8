#include "setup/wizard/products.h"

#include "base/words.h"
#include "setup/test_pages.h"

enum { MOST_PRODUCTS = 16, LABEL_SIZE = 128 };

static void use_product(struct draft *draft, const struct module *module)
{
    draft->module = module;
    draft->type = module->type;
    draft->pins = PINS_NONE;
    draft->has_registers = draft->write_only = draft->linear = false;
}

static int use_native(struct draft *draft, const struct module *module, struct dialog *dialog)
{
    const struct old_wiring *old = &draft->old;

    use_product(draft, module);
    draft->size = module->size;
    if (module == old->module)
        draft->light_address = old->light_address;
    else
        draft->rom = DRAFT_UNSET;
    if (module->type != &st7032_type)
        return 0;
    if (old->has_contrast)
        draft->contrast = old->contrast;

    int r = dialog_confirm(dialog, "Does it run on 3.3 V, and not on 5 V?", !old->without_booster);
    draft->without_booster = r == 0;
    return MIN(r, 0);
}

int products_ask_native(struct draft *draft, struct dialog *dialog)
{
    const struct module *modules[MOST_PRODUCTS];
    const char *labels[MOST_PRODUCTS + 1];
    char texts[MOST_PRODUCTS][LABEL_SIZE];
    unsigned count = 0;
    int fallback = NO_DEFAULT_CHOICE;

    for (unsigned i = 0; module_at(i) && count < MOST_PRODUCTS; i++) {
        const struct module *module = module_at(i);

        if (!module->product || module->product->address != NATIVE_ADDRESS)
            continue;
        if (module == draft->old.module)
            fallback = (int)count;
        snprintf(texts[count], LABEL_SIZE, "%s (%s)", module->product->description, module->name);
        labels[count] = texts[count];
        modules[count++] = module;
    }
    labels[count] = "An ordinary module, with a PCF8574A backpack soldered behind it";

    int chosen = dialog_choose(dialog, "Several products have that address. Which is it?", labels,
                               count + 1, fallback);
    if (chosen < 0 || chosen >= (int)count)
        return MIN(chosen, 0);
    return use_native(draft, modules[chosen], dialog);
}

void products_use_plate(struct draft *draft)
{
    use_product(draft, module_find("adafruit-plate"));
}

static void draw_blue_ruler(struct image *image)
{
    ruler_draw(image);
    image->switches.lighting = (struct lighting){.has_color = true, .color.blue = UINT8_MAX};
}

int products_ask_colors(struct draft *draft, struct test_panel *test, struct dialog *dialog)
{
    if (test_panel_status(test).lamp.colors == LAMP_ONE_COLOR)
        return 0;
    test_panel_show(test, draw_blue_ruler);

    int r = dialog_confirm(dialog, "Did a light on it just turn blue?", !draft->old.one_color);
    draft->one_color = r == 0;
    return r == 0 ? test_panel_start(test, draft, &dialog->problem) : MIN(r, 0);
}
