/* The `display` group that --setup is working out. It reaches the driver only as the text that will
 * be saved, so what was tried is what the service gets. */
#pragma once

#include "bus/device.h"
#include "config/groups/pins.h"
#include "config/settings.h"
#include "panel/hd44780/hd44780_types.h"
#include "panel/hd44780/window.h"

enum { DRAFT_UNSET = -1 };

/* What the file already says of a panel on I2C that no search can find out. Zeroed, nothing. */
struct former {
    char device[DEVICE_PATH_SIZE];
    unsigned address, speed_hz;
    const struct module *module;
    struct pins pins;
    bool has_contrast, without_booster, one_color;
    int contrast, light_address;
};

struct draft {
    const struct module *module; /* a preset or a product, or NULL */
    const struct panel_type *type;
    struct size size;
    bool linear;  /* a 16x1 that is not split */
    int rom;      /* an enum rom, or DRAFT_UNSET */
    int contrast; /* or DRAFT_UNSET */
    bool without_booster, one_color;
    int light_address; /* as type_light_address fills it */

    enum bus_kind bus;
    char device[DEVICE_PATH_SIZE]; /* the adapter, the GPIO chip or LCDd's address */
    struct pins pins;              /* without data lines for a product, which has its own */
    unsigned address, speed_hz;    /* speed_hz is 0 unless it has to be said */
    bool has_registers;            /* the expander is an MCP23008 */
    bool write_only;
    int guess; /* which of the known maps is being tried by eye, or DRAFT_UNSET */
    struct former former;
};

static inline bool draft_is_product(const struct draft *draft)
{
    return draft->module && draft->module->product;
}

/* A 16x2 with no wiring yet. */
struct draft draft_blank(void);

/* Takes a size such as "20x4", perhaps with "OLED" after it, or the name of a module. A product
 * stays the one it is. */
int draft_set_size(struct draft *draft, const char *text, struct problem *problem);

/* The inside of the group, a line for each setting. NULL without memory. */
char *draft_text(const struct draft *draft);

int draft_to_settings(const struct draft *draft, struct settings **settings,
                      struct problem *problem);
