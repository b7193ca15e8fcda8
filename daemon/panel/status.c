#include "panel/status.h"

#include <sys/eventfd.h>

#include "base/macro.h"

const char *const repair_cause_names[REPAIR_CAUSE_COUNT] = {
    [REPAIR_ADDRESS] = "address",
    [REPAIR_RAM] = "ram",
    [REPAIR_BUSY] = "busy",
    [REPAIR_BUS] = "bus",
};

const usec_t panel_latency_bounds[PANEL_LATENCY_BUCKETS] = {
    500, 1000, 2500, 5000, 10000, 25000, 50000, 100000, 250000, 1000000,
};

void panel_count_latency(struct panel_counters *counters, usec_t latency)
{
    for (unsigned i = 0; i < PANEL_LATENCY_BUCKETS; i++)
        counters->latency_buckets[i] += latency <= panel_latency_bounds[i];
    counters->latency_count++;
    counters->latency_sum += latency;
}

void panel_status_notify(int status_fd, const struct panel_status *old,
                         const struct panel_status *fresh)
{
    if (old->health != fresh->health || !streq(old->reason, fresh->reason) ||
        !size_equal(old->size, fresh->size) || !lamp_equal(old->lamp, fresh->lamp) ||
        memcmp(old->counters.repairs, fresh->counters.repairs, sizeof old->counters.repairs) != 0)
        eventfd_write(status_fd, 1);
}
