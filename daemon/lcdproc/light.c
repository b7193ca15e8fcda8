#include "lcdproc/light.h"

#include "base/macro.h"

bool light_set(struct light *light, const char *word)
{
    if (streq(word, "toggle") && light->level != LIGHT_OPEN)
        word = light->level == LIGHT_ON ? "off" : "on";

    if (streq(word, "on"))
        *light = (struct light){.level = LIGHT_ON};
    else if (streq(word, "off"))
        *light = (struct light){.level = LIGHT_OFF};
    else if (streq(word, "open"))
        *light = (struct light){.level = LIGHT_OPEN};
    else if (streq(word, "blink"))
        light->effect = LIGHT_BLINK;
    else if (streq(word, "flash"))
        light->effect = LIGHT_FLASH;
    else
        return streq(word, "toggle");
    return true;
}

bool light_is_lit(struct light client, struct light screen, struct ticks *ticks)
{
    bool client_cares = client.level != LIGHT_OPEN || client.effect != LIGHT_STEADY;
    struct light light = client_cares ? client : screen;
    bool is_inverted = (light.effect == LIGHT_BLINK && ticks_pulse(ticks, 2, 16)) ||
                       (light.effect == LIGHT_FLASH && ticks_pulse(ticks, 1, 8));

    return (light.level != LIGHT_OFF) != is_inverted;
}
