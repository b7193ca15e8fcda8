#include "panel/status.h"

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
