#include "setup/wizard/backpack.h"

#include "bus/i2c/i2c_dev.h"
#include "setup/wizard/products.h"

enum { LAST_MCP_ADDRESS = 0x27 };

/* In an MCP23008, and in an MCP23017 in either of its layouts, this register moves no pin. A
 * PCF8574 takes both bytes for its port, and they raise E in none of the maps. */
enum { HARMLESS_REGISTER = 0x03, TEST_VALUE = 0xA0 };

static const enum backpack pcf8574_maps[] = {BACKPACK_YWROBOT, BACKPACK_MJKDZ, BACKPACK_LCDXIO};

/* After Adafruit's: WIDE.HK, JeeLabs, Elecfreaks and MLT. Their RW is grounded, or held low. */
static const struct {
    int rs, e, data[4], backlight;
} rarer_mcp23008_maps[] = {
    {4, 7, {0, 1, 2, 3}, 6},
    {4, 6, {0, 1, 2, 3}, 7},
    {7, 6, {5, 4, 3, 2}, 1},
    {1, 3, {4, 5, 6, 7}, 0},
};

static unsigned map_count(const struct draft *draft)
{
    return draft->has_registers ? 1 + ARRAY_SIZE(rarer_mcp23008_maps) : ARRAY_SIZE(pcf8574_maps);
}

static struct pins mcp23008_map(unsigned index)
{
    struct pins pins = backpack_pins(BACKPACK_ADAFRUIT);

    if (index-- == 0)
        return pins;
    pins.rs = rarer_mcp23008_maps[index].rs;
    pins.e = rarer_mcp23008_maps[index].e;
    pins.backlight = rarer_mcp23008_maps[index].backlight;
    memcpy(pins.data, rarer_mcp23008_maps[index].data, sizeof rarer_mcp23008_maps[index].data);
    return pins;
}

/* The backlight's polarity cannot be read, so it is taken from the existing file if that has the
 * same pins. */
static void use_map(struct draft *draft, unsigned index)
{
    const struct pins *old = &draft->old.pins;
    struct pins *pins = &draft->pins;

    draft->guess = index;
    *pins = draft->has_registers ? mcp23008_map(index) : backpack_pins(pcf8574_maps[index]);
    if (old->e == pins->e && old->backlight == pins->backlight)
        pins->backlight_active_low = old->backlight_active_low;
}

static int read_register(struct adapter *adapter, struct problem *problem)
{
    int r = adapter->ops->write(adapter, (const uint8_t[]){HARMLESS_REGISTER}, 1, problem);

    return r < 0 ? r : adapter->ops->read_byte(adapter, problem);
}

static int write_register(struct adapter *adapter, uint8_t value, struct problem *problem)
{
    return adapter->ops->write(adapter, (const uint8_t[]){HARMLESS_REGISTER, value}, 2, problem);
}

/* Returns 1 if the chip keeps a value in a register, as only an MCP does. A PCF8574 puts the
 * register's number on its pins, and so cannot read the test value back. */
static int keeps_a_value(struct adapter *adapter, struct problem *problem)
{
    int before = read_register(adapter, problem);
    int r = before < 0 ? before : write_register(adapter, TEST_VALUE, problem);

    if (r == 0)
        r = read_register(adapter, problem);
    if (r != TEST_VALUE)
        return MIN(r, 0);
    return write_register(adapter, before, problem) ?: 1;
}

int backpack_find_chip(struct draft *draft, struct problem *problem)
{
    struct i2c_wiring wiring = {.device = draft->device, .address = draft->address};
    struct adapter *adapter;

    if (draft->address > LAST_MCP_ADDRESS)
        return 0;

    int r = i2c_adapter_open(&adapter, &wiring, problem);
    if (r < 0)
        return r;
    r = adapter->max_write < 2 ? 0 : keeps_a_value(adapter, problem);
    adapter->ops->free(adapter);
    draft->has_registers = r > 0;
    return MIN(r, 0);
}

static bool can_be_read(const struct draft *draft)
{
    return !draft->has_registers && !draft->write_only && size_controllers(draft->size) == 1;
}

/* The plate's start-up does no harm to an MCP23008, whose own start-up undoes it. */
static int try_plate(struct draft *draft, struct test_panel *test, struct dialog *dialog)
{
    struct draft plate = *draft;

    products_use_plate(&plate);

    int r = test_panel_start(test, &plate, &dialog->problem);
    if (r < 0 || test_panel_status(test).health != PANEL_OK)
        return r;
    *draft = plate;
    dialog_say(dialog, "The module answers. It is %s.", plate.module->product->description);
    return 1;
}

int backpack_find_map(struct draft *draft, struct test_panel *test, struct dialog *dialog)
{
    int is_plate = draft->has_registers && size_controllers(draft->size) == 1
                       ? try_plate(draft, test, dialog)
                       : 0;

    if (is_plate != 0)
        return MIN(is_plate, 0);
    for (unsigned i = 0; can_be_read(draft) && i < map_count(draft); i++) {
        use_map(draft, i);

        int r = test_panel_start(test, draft, &dialog->problem);
        if (r < 0)
            return r;
        if (test_panel_status(test).health == PANEL_OK) {
            draft->guess = DRAFT_UNSET;
            dialog_say(dialog, "The module answers, so the backpack's wiring is known.");
            return 0;
        }
    }
    use_map(draft, 0);
    dialog_say(dialog, "The module cannot be read back, so only the glass tells how the backpack "
                       "is wired. The commonest way comes first.");
    return 0;
}

bool backpack_guess_again(struct draft *draft)
{
    use_map(draft, (draft->guess + 1) % map_count(draft));
    return draft->guess > 0;
}
