#include "config/product.h"

#include <errno.h>

#include "base/words.h"
#include "bus/i2c/light_chip.h"

enum { LIGHT_SOUGHT = 0, LIGHT_NONE = -1, HIGHEST_ADDRESS = 0x7F };

static int read_light_address(const struct key *key UNUSED, json_t *value, void *target,
                              struct problem *problem)
{
    json_int_t address = json_integer_value(value);

    if (!json_is_boolean(value) && (address <= 0 || address > HIGHEST_ADDRESS))
        return problem_set(problem, EINVAL, NULL,
                           "must be the address of the backlight's chip, such as 0x62, or false");
    *(int *)target = json_is_false(value) ? LIGHT_NONE : (int)address;
    return 0;
}

const struct key_type type_light_address = {.read = read_light_address, .size = sizeof(int)};

const struct product *product_of(const struct settings *settings)
{
    static const struct product unnamed = {.expander = EXPANDER_NONE, .address = NATIVE_ADDRESS};

    if (settings->presets.module != MODULE_NONE)
        return module_preset(settings->presets.module)->product;
    return controller_is_native(settings->display.controller) ? &unnamed : NULL;
}

static int apply_name(struct panel_settings *display, const struct module *module, json_t *group,
                      struct problem *problem)
{
    if (json_object_get(group, "size") && !size_equal(display->size, module->size))
        return problem_set(problem, EINVAL, "size",
                           "module %s is %ux%u; leave out either the size or the module",
                           module->name, module->size.cols, module->size.rows);
    if (json_object_get(group, "controller") && display->controller != module->controller)
        return problem_set(problem, EINVAL, "controller",
                           "module %s has the %s; leave out either the controller or the module",
                           module->name, controller_names[module->controller]);
    display->size = module->size;
    return 0;
}

/* Its four ROMs are chosen by an instruction, and its datasheet keeps one of ours for eight wires.
 */
static int check_ws0010_rom(const struct panel_settings *display, struct problem *problem)
{
    const struct wiring *wiring = &display->wiring;
    bool narrow =
        wiring->kind == BUS_I2C || (wiring->kind == BUS_GPIO && wiring->gpio.pins.data_count == 4);

    if (display->rom == ROM_A02 || (display->rom == ROM_WESTERN && narrow))
        return problem_set(
            problem, EINVAL, "rom",
            "a ws0010 has \"A00\" and \"cyrillic\", and on eight data lines also \"western\"");
    return 0;
}

int product_apply(struct settings *settings, json_t *group, struct problem *problem)
{
    struct panel_settings *display = &settings->display;
    bool named = settings->presets.module != MODULE_NONE;
    struct module module = named ? *module_preset(settings->presets.module)
                                 : module_with_controller(display->controller);
    int r = named ? apply_name(display, &module, group, problem) : 0;

    if (r < 0)
        return r;
    display->controller = module.controller;
    display->timing = module.timing;
    display->wiring.i2c.ignores_early_rise = module.ignores_early_rise;
    if (!json_object_get(group, "rom"))
        display->rom = module.rom;
    if (product_of(settings) && !json_object_get(group, "bus"))
        display->wiring.kind = BUS_I2C;
    if (product_of(settings) && display->wiring.kind == BUS_GPIO)
        return problem_set(problem, EINVAL, "bus", "%s is driven over I2C; leave out the bus",
                           named ? module.name : controller_names[module.controller]);
    if (controller_is_native(display->controller) && size_controllers(display->size) > 1)
        return problem_set(problem, EINVAL, "size", "an %s holds at most 80 characters",
                           controller_names[display->controller]);
    return display->controller == CONTROLLER_WS0010 ? check_ws0010_rom(display, problem) : 0;
}

/* Where no product narrows it down, an address may be that of any chip that lcdd knows. */
static int choose_light(struct i2c_wiring *i2c, const struct product *product, int address,
                        struct problem *problem)
{
    char possible[64] = "";

    i2c->light_chips = address == LIGHT_SOUGHT ? product->light_chips : 0;
    if (address == LIGHT_SOUGHT || address == LIGHT_NONE)
        return 0;
    for (unsigned id = 0, last = 0; id < LIGHT_CHIP_COUNT; id++) {
        if (product->light_chips && !(product->light_chips >> id & 1))
            continue;
        if (light_chip_address(id) == (unsigned)address) {
            i2c->light_chips = 1U << id;
            return 0;
        }
        if (light_chip_address(id) != last)
            list_append(possible, sizeof possible, "0x%02X", light_chip_address(id));
        last = light_chip_address(id);
    }
    return problem_set(problem, EINVAL, "light", "must be false, or one of: %s", possible);
}

int product_wire(struct settings *settings, json_t *i2c_group, struct problem *problem)
{
    static const char *const backpack_keys[] = {"chip", "map", "pins"};
    const struct product *product = product_of(settings);
    struct i2c_wiring *i2c = &settings->display.wiring.i2c;

    for (size_t i = 0; i < ARRAY_SIZE(backpack_keys); i++)
        if (json_object_get(i2c_group, backpack_keys[i]))
            return problem_set(
                problem, EINVAL, backpack_keys[i],
                "is for a backpack, and this module has its own I2C interface; leave it out");
    i2c->expander = product->expander;
    if (!i2c->address)
        i2c->address = product->address;
    if (product->expander == EXPANDER_PLATE) {
        i2c->pins = PINS_OF_PLATE;
        return 0;
    }
    i2c->write_only = true;
    return choose_light(i2c, product, settings->presets.light_address, problem);
}
