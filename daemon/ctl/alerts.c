#include "ctl/alerts.h"

#include <stdio.h>
#include <time.h>

#include "ctl/print.h"

enum { GAP = 2 };

static void print_since(const json_t *value)
{
    time_t seconds = (time_t)json_number_value(value);
    struct tm local;
    char text[32] = "-";

    if (localtime_r(&seconds, &local))
        strftime(text, sizeof text, "%Y-%m-%d %H:%M", &local);
    printf("%-18s", text);
}

void print_alerts(json_t *reply)
{
    const json_t *alerts = json_object_get(reply, "alerts"), *alert;
    size_t index, width = strlen("KEY");

    json_array_foreach (alerts, index, alert)
        width = MAX(width, json_string_length(json_object_get(alert, "key")));
    if (json_array_size(alerts) > 0)
        printf("%-*s%-14s%-10s%-18s%s\n", (int)width + GAP, "KEY", "STATE", "PRIORITY", "SINCE",
               "TEXT");
    json_array_foreach (alerts, index, alert) {
        const json_t *text = json_object_get(alert, "text");

        print_value(json_object_get(alert, "key"), (int)width + GAP);
        printf("%-14s",
               json_is_true(json_object_get(alert, "acknowledged")) ? "acknowledged" : "firing");
        print_value(json_object_get(alert, "priority"), 10);
        print_since(json_object_get(alert, "since"));
        print_value(json_object_get(alert, "name"), 0);
        fputs(json_string_length(text) > 0 ? " | " : "", stdout);
        print_value(text, 0);
        putchar('\n');
    }
}
