#include "panel/kind.h"

#include <sys/eventfd.h>

void panel_announce(const struct panel *panel, const struct panel_status *old,
                    const struct panel_status *fresh)
{
    if (old->health != fresh->health || !streq(old->reason, fresh->reason) ||
        !size_equal(old->size, fresh->size) || !lamp_equal(old->lamp, fresh->lamp) ||
        memcmp(old->counters.repairs, fresh->counters.repairs, sizeof old->counters.repairs) != 0)
        eventfd_write(panel->status_fd, 1);
}
