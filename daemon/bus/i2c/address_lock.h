/* The kernel lets any number of programs use one I2C address. So that `lcdd --setup` can see that
 * one is taken, lcdd holds an advisory lock on the byte of that number in the adapter's node. */
#pragma once

#include "base/problem.h"

/* Holds the lock until `fd` is closed. It is a shared lock, and so keeps nobody out. */
void address_lock_take(int fd, unsigned address);

/* Whether another open file holds the lock. */
bool address_lock_is_taken(int fd, unsigned address);

/* The same for an adapter that the caller has not opened: -EBUSY if it is taken. */
int address_lock_check(const char *device, unsigned address, struct problem *problem);
