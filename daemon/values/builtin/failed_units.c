#include "values/builtin/failed_units.h"

#include <systemd/sd-bus.h>

#include "values/builtin/parse.h"

#define BUS_TIMEOUT (5 * USEC_PER_SEC)

static int list_failed(sd_bus_message **reply)
{
    CLEANUP(sd_bus_close_unrefp) sd_bus *bus = NULL;
    int r = sd_bus_open_system(&bus);

    if (r >= 0)
        r = sd_bus_set_method_call_timeout(bus, BUS_TIMEOUT);
    if (r >= 0)
        r = sd_bus_call_method(bus, "org.freedesktop.systemd1", "/org/freedesktop/systemd1",
                               "org.freedesktop.systemd1.Manager", "ListUnitsFiltered", NULL, reply,
                               "as", 1, "failed");
    return r < 0 ? r : sd_bus_message_enter_container(*reply, 'a', "(ssssssouso)");
}

static int compare_pointed_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

struct reading failed_units_read(bool as_names)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    AUTO_FREE const char **names = NULL;
    const char *name;
    size_t count = 0;
    int r = list_failed(&reply);

    while (r > 0 && (r = sd_bus_message_read(reply, "(ssssssouso)", &name, NULL, NULL, NULL, NULL,
                                             NULL, NULL, NULL, NULL, NULL)) > 0) {
        const char **longer = reallocarray(names, count + 1, sizeof *names);
        if (!longer)
            return READING_UNKNOWN;
        names = longer;
        names[count++] = name;
    }
    if (r < 0)
        return READING_UNKNOWN;
    if (names)
        qsort(names, count, sizeof *names, compare_pointed_names);
    return as_names ? reading_from_names(names, count) : reading_from_number(count, 0, "");
}
