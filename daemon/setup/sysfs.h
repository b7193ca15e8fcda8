/* What sysfs says of the board and its I2C adapters. */
#pragma once

#include <stdbool.h>

enum { SYSFS_TEXT_SIZE = 96 };

/* Each leaves an empty text where sysfs has none. `device` is a path such as /dev/i2c-1. */
void sysfs_board_name(char name[SYSFS_TEXT_SIZE]);
void sysfs_adapter_name(const char *device, char name[SYSFS_TEXT_SIZE]);

/* Returns "a monitor" or "memory" for an adapter that is best left alone, or else NULL. Some chips
 * on such adapters take any access as a command. */
const char *sysfs_adapter_serves(const char *device);
