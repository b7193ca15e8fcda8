#include "config/groups/pins.h"

#include <errno.h>

#include "config/setting_types.h"

enum { MOST_SIGNALS = 13 };

struct pin_use {
    const char *key;
    int pin;
};

static int read_data_pins(const struct setting *key, json_t *value, void *target,
                          struct problem *problem)
{
    struct pins *pins = target;
    size_t count = json_array_size(value);

    if (count != 4 && count != 8)
        return problem_set(problem, EINVAL, NULL,
                           "must list four pins, for D4 to D7, or eight, for D0 to D7");
    for (size_t i = 0; i < count; i++)
        if (type_integer.read(key, json_array_get(value, i), &pins->data[i], problem) < 0) {
            problem_nest(problem, "[%zu]", i);
            return -EINVAL;
        }
    pins->data_count = count;
    return 0;
}

static bool equal_data_pins(const void *a, const void *b)
{
    const struct pins *left = a, *right = b;

    return left->data_count == right->data_count &&
           memcmp(left->data, right->data, sizeof left->data) == 0;
}

const struct setting_type type_data_pins = {.read = read_data_pins, .equal = equal_data_pins};

static size_t list_signals(const struct pins *pins, struct pin_use signals[MOST_SIGNALS])
{
    static const char *const data_keys[] = {"data[0]", "data[1]", "data[2]", "data[3]",
                                            "data[4]", "data[5]", "data[6]", "data[7]"};
    size_t count = 0;

    signals[count++] = (struct pin_use){"rs", pins->rs};
    signals[count++] = (struct pin_use){"e", pins->e};
    for (size_t i = 0; i < pins->data_count; i++)
        signals[count++] = (struct pin_use){data_keys[i], pins->data[i]};
    signals[count++] = (struct pin_use){"rw", pins->rw};
    signals[count++] = (struct pin_use){"e2", pins->e2};
    signals[count++] = (struct pin_use){"backlight", pins->backlight};
    return count;
}

const char *pins_signal_on(const struct pins *pins, int pin)
{
    struct pin_use signals[MOST_SIGNALS];

    for (size_t i = 0, count = list_signals(pins, signals); i < count; i++)
        if (signals[i].pin == pin)
            return signals[i].key;
    return NULL;
}

int pins_check(const struct pins *pins, struct problem *problem)
{
    const char *missing = pins->rs == LINE_NONE  ? "rs"
                          : pins->e == LINE_NONE ? "e"
                          : !pins->data_count    ? "data"
                                                 : NULL;
    struct pin_use signals[MOST_SIGNALS];

    if (missing)
        return problem_set(problem, EINVAL, missing, "is required: a module needs rs, e and data");
    for (size_t i = 0, count = list_signals(pins, signals); i < count; i++) {
        const char *first = pins_signal_on(pins, signals[i].pin);
        if (signals[i].pin != LINE_NONE && first && !streq(first, signals[i].key))
            return problem_set(problem, EINVAL, signals[i].key,
                               "%d is already used for %s; each signal needs a pin of its own",
                               signals[i].pin, first);
    }
    return 0;
}

const char *const backpack_names[] = {"ywrobot", "lcm1602", "mjkdz", "lcdxio", "adafruit", NULL};

struct pins backpack_pins(enum backpack backpack)
{
    static const struct {
        int rs, rw, e, d4, backlight;
        bool active_low;
    } maps[] = {
        [BACKPACK_YWROBOT] = {0, 1, 2, 4, 3, false},
        [BACKPACK_LCM1602] = {0, 1, 2, 4, 3, true},
        [BACKPACK_MJKDZ] = {6, 5, 4, 0, 7, true},
        [BACKPACK_LCDXIO] = {4, 5, 6, 0, 7, true},
        [BACKPACK_ADAFRUIT] = {1, LINE_NONE, 2, 3, 7, false},
    };
    int d4 = maps[backpack].d4;

    return (struct pins){
        .rs = maps[backpack].rs,
        .rw = maps[backpack].rw,
        .e = maps[backpack].e,
        .e2 = LINE_NONE,
        .data = {d4, d4 + 1, d4 + 2, d4 + 3},
        .data_count = 4,
        .backlight = maps[backpack].backlight,
        .backlight_active_low = maps[backpack].active_low,
    };
}
