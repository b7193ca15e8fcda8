/* The ST7032 on 3.3 V. It makes the voltage for the glass itself, and shows nothing until it is
 * told how. Bit 0 of Function Set gives two instructions another meaning. */
#include "model/variant.h"

enum { STEADY_AFTER_NS = 200000000, FIFTH_BIAS_183_HZ = 4, RATIO_FOR_THIS_GLASS = 4 };

static bool take_from_second_table(struct model_core *core, uint8_t code, uint64_t now_ns)
{
    struct model_st7032 *own = &core->st7032;

    switch (code >> 4) {
    case 1:
        own->bias_and_clock = code & 0x0F;
        return true;
    case 4:
        core->in_icons = true;
        return true;
    case 5:
        own->icons_on = code & 0x08;
        own->booster = code & 0x04;
        own->contrast = (code & 0x03) << 4 | (own->contrast & 0x0F);
        return true;
    case 6:
        if (code & 0x08 && !own->follower)
            own->steady_ns = now_ns + STEADY_AFTER_NS;
        own->follower = code & 0x08;
        own->ratio = code & 0x07;
        return true;
    case 7:
        own->contrast = (own->contrast & 0x30) | (code & 0x0F);
        return true;
    default:
        return false;
    }
}

static bool intercept(struct model_core *core, struct model_counts *counts, uint8_t code,
                      uint64_t now_ns)
{
    bool switches_on = (code & 0xFC) == 0x0C;

    counts->of[MODEL_RESET_FAULTS] += switches_on && now_ns < core->st7032.steady_ns;
    if ((code & 0xE0) == 0x20)
        core->st7032.second_table = code & 0x01;
    return core->st7032.second_table && take_from_second_table(core, code, now_ns);
}

static bool shows(const struct model_core *core)
{
    const struct model_st7032 *own = &core->st7032;

    return own->booster && own->follower && own->contrast > 0 &&
           own->ratio == RATIO_FOR_THIS_GLASS && own->bias_and_clock == FIFTH_BIAS_183_HZ;
}

const struct model_variant model_st7032 = {
    .power_on_ns = 40000000, .intercept = intercept, .shows = shows};
