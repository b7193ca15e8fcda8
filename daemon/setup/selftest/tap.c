#include "setup/selftest/tap.h"

#include "base/clock.h"

static struct tap *tap_of(const struct adapter *adapter)
{
    return (struct tap *)adapter->ops;
}

/* Any delay makes the bus look slower, so the fastest write gives the best estimate of its
 * clock. */
static int tap_write(struct adapter *adapter, const uint8_t *bytes, size_t count,
                     struct problem *problem)
{
    struct tap *tap = tap_of(adapter);
    usec_t start = clock_now();
    int result = tap->tapped->write(adapter, bytes, count, problem);
    usec_t taken = clock_now() - start + 1;

    if (result < 0) {
        tap->shortest_failed = MIN(tap->shortest_failed ?: count, count);
        return result;
    }
    tap->longest_sent = MAX(tap->longest_sent, count);
    tap->fastest_hz =
        MAX(tap->fastest_hz, (1 + count) * I2C_CLOCKS_PER_BYTE * USEC_PER_SEC / taken);
    return result;
}

static int tap_read_byte(struct adapter *adapter, struct problem *problem)
{
    struct tap *tap = tap_of(adapter);
    int result = tap->tapped->read_byte(adapter, problem);

    if (result >= 0 && tap->read_count < sizeof tap->bytes_read)
        tap->bytes_read[tap->read_count++] = result;
    return result;
}

void tap_attach(struct tap *tap, struct adapter *adapter)
{
    *tap = (struct tap){.ops = *adapter->ops, .tapped = adapter->ops};
    tap->ops.write = tap_write;
    tap->ops.read_byte = tap_read_byte;
    adapter->ops = &tap->ops;
}
