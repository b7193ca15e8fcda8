/* A quick hash, of no use against an attacker. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Adds bytes to a digest, which starts as 0. From there it is FNV-1a, and must stay so, since the
 * keys of alerts are made with it and stored. */
static inline uint64_t digest(uint64_t before, const void *bytes, size_t size)
{
    uint64_t hash = before ^ 0xcbf29ce484222325;

    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3;
    return hash;
}
