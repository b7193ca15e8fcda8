/* Other programs that have a device open. Nothing keeps two from talking to one I2C chip. */
#pragma once

#include <stdbool.h>

struct holders {
    char list[256]; /* such as "LCDd (process 412)"; empty for none */
    bool has_lcdproc;
};

/* Without root, only the caller's own programs can be seen. Another lcdd is left out, since
 * bus/address_lock.h tells more. */
struct holders holders_of(const char *device);
