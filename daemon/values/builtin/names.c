#include "values/builtin/names.h"

#include "values/builtin/clocks.h"
#include "values/builtin/gauges.h"

const char *builtin_name(size_t index)
{
    static const char *const others[] = {"time", "date", ALERTS_NAME};

    if (index < ARRAY_SIZE(others))
        return others[index];
    const struct gauge *gauge = gauge_at(index - ARRAY_SIZE(others));
    return gauge ? gauge->name : NULL;
}

bool builtin_exists(const char *placeholder)
{
    const char *argument;

    return streq(placeholder, ALERTS_NAME) || clocks_format_of(placeholder) ||
           gauge_find(placeholder, &argument);
}

const char *builtin_usage(const char *name)
{
    const struct gauge *gauge;

    for (size_t i = 0; (gauge = gauge_at(i)); i++)
        if (streq(gauge->name, name))
            return gauge->usage;
    return NULL;
}
