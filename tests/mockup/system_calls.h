/* What the kernel would answer for a mock device, or a negative errno. */
#pragma once

#include <sys/types.h>

#include "handle.h"

int gpio_ioctl(struct handle *handle, unsigned long request, void *argument);
int i2c_ioctl(struct handle *handle, unsigned long request, void *argument);
ssize_t i2c_read_write(struct handle *handle, bool reading, void *bytes, size_t size);
