/* What a check can find, and what each finding means for the person who reads the log. */
#pragma once

#include "panel/hd44780/controller.h"
#include "panel/status.h"

/* From best to worst. */
enum verdict {
    VERDICT_HEALTHY,
    VERDICT_WRITE_ONLY,
    VERDICT_RW_GROUNDED,
    VERDICT_RAM_FAILS,
    VERDICT_GARBLED,
    VERDICT_BUSY_STUCK,
    VERDICT_ABSENT,
    VERDICT_BUS_FAILED,
};

/* Lines that read high are a grounded RW, or else no module behind pull-up resistors. A module
 * that has answered shows that it is not the first. */
enum verdict verdict_of(enum answer answer, bool has_answered);

/* Whether a module is there but gets things wrong, as one does that is sent too much too fast. */
bool verdict_is_confusion(enum verdict verdict);

enum panel_health verdict_health(enum verdict verdict);

void verdict_reason(enum verdict verdict, const struct bus *bus, char *text, size_t size);
