/* alerts = { ... } */
#include "base/color.h"
#include "config/groups/groups.h"

static int check_color(const char *text, struct problem *problem)
{
    struct color color;

    return color_parse(&color, text, NULL, problem);
}

#define AT(member) .offset = offsetof(struct alert_settings, member)

const struct setting alerts_table[] = {
    /* Above Alertmanager's default repeat_interval, which is four hours. */
    {"lifetime", &type_seconds, AT(lifetime), RANGE(0.01, A_YEAR_IN_SECONDS), DEFAULT("5h")},
    {"color", &type_string_or_off, AT(color), .check = check_color, DEFAULT("amber")},
    {"critical_color", &type_string_or_off, AT(critical_color), .check = check_color,
     DEFAULT("red")},
    {0},
};
