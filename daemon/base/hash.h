/* A fast hash. It is not cryptographic. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Adds bytes to a running hash, which starts as 0. The algorithm is FNV-1a and must not change,
 * because alert keys are made with it and stored. */
static inline uint64_t hash_add(uint64_t before, const void *bytes, size_t size)
{
    uint64_t hash = before ^ 0xcbf29ce484222325;

    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3;
    return hash;
}
