#include "panel/hd44780/verdict.h"

#include <stdio.h>

enum verdict verdict_of(enum answer answer, bool has_answered)
{
    static const enum verdict verdicts[] = {
        [ANSWER_RIGHT] = VERDICT_HEALTHY,  [ANSWER_ALL_HIGH] = VERDICT_RW_GROUNDED,
        [ANSWER_ALL_LOW] = VERDICT_ABSENT, [ANSWER_BUSY] = VERDICT_BUSY_STUCK,
        [ANSWER_WRONG] = VERDICT_GARBLED,
    };

    return answer == ANSWER_ALL_HIGH && has_answered ? VERDICT_ABSENT : verdicts[answer];
}

bool verdict_is_confusion(enum verdict verdict)
{
    return verdict >= VERDICT_RAM_FAILS && verdict <= VERDICT_BUSY_STUCK;
}

enum panel_health verdict_health(enum verdict verdict)
{
    if (verdict == VERDICT_HEALTHY)
        return PANEL_OK;
    return verdict <= VERDICT_RW_GROUNDED ? PANEL_UNVERIFIED : PANEL_GONE;
}

void verdict_reason(enum verdict verdict, const struct bus *bus, char *text, size_t size)
{
    static const char *const reasons[] = {
        [VERDICT_HEALTHY] = "",
        [VERDICT_WRITE_ONLY] = "this wiring cannot read from the module",
        [VERDICT_RW_GROUNDED] =
            "RW seems to be grounded on the board: going on with timed waits and without reading "
            "back. If no text shows, check that a module is fitted, its E wire, and on I2C "
            "display.i2c.map",
        [VERDICT_RAM_FAILS] = "the module does not keep what is written to it. Check the RS wire; "
                              "lcdd --self-test helps",
        [VERDICT_GARBLED] = "the module gives wrong answers. Check the data wires and their order; "
                            "lcdd --self-test helps",
        [VERDICT_BUSY_STUCK] = "the module's busy flag is stuck high. Check its power, the D7 wire "
                               "and the order of the data wires; lcdd --self-test helps",
        [VERDICT_ABSENT] = "the module does not answer. Check its power and wires; "
                           "lcdd --self-test helps",
    };
    bool may_read_badly = bus->adapter && verdict >= VERDICT_RAM_FAILS && verdict <= VERDICT_ABSENT;

    snprintf(text, size, "%.*s%s", (int)size - 1,
             verdict == VERDICT_BUS_FAILED ? bus->problem.detail : reasons[verdict],
             may_read_badly ? ". If the text is right all the same, set display.i2c.read = false"
                            : "");
}
