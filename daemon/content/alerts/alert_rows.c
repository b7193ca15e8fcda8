#include "content/alerts/alert_rows.h"

#include <stdio.h>

#include "base/words.h"

/* In bytes. A row this long takes a minute to pass, and other pages wait for it. */
enum { LONGEST_LIST = 160 };

static json_t *text_row(const struct alert_report *alert)
{
    AUTO_FREE char *text = alert_text(alert);

    return json_string(text);
}

static bool has_own_place(const struct alert_report *const *listed, size_t count, size_t index)
{
    for (size_t i = 0; i < MIN(count, MOST_ALERTS_LISTED); i++)
        if (i != index && streq(listed[i]->where, listed[index]->where))
            return false;
    return listed[index]->where[0];
}

/* One row that lists the alerts from `first` on. It names where each fires, or gives its whole text
 * if that place is not unique. */
static json_t *list_row(const struct alert_report *const *listed, size_t count, size_t first)
{
    AUTO_FREE char *row = NULL;
    size_t size, next = first;
    FILE *out = open_memstream(&row, &size);

    if (!out)
        return NULL;
    for (; next < MIN(count, MOST_ALERTS_LISTED) && ftell(out) < LONGEST_LIST; next++) {
        AUTO_FREE char *text = has_own_place(listed, count, next) ? NULL : alert_text(listed[next]);
        const char *item = text ?: listed[next]->where;
        fprintf(out, "%s%s", ftell(out) > 0 && item[0] ? ", " : "", item);
    }
    if (next < count && ftell(out) > 0)
        fprintf(out, " and %zu more", count - next);
    return fclose(out) == 0 ? json_string(row) : NULL;
}

/* Each alert gets a row while there are rows to spare, and the last row lists the rest. */
static int add_several(json_t *rows, const struct alert_report *const *listed, size_t count,
                       unsigned room)
{
    int r = 0;

    for (size_t i = 0; r == 0 && i < MIN(count, room); i++)
        r = json_array_append_new(rows, i + 1 < room || i + 1 == count
                                            ? text_row(listed[i])
                                            : list_row(listed, count, i));
    return r;
}

static int add_one(json_t *rows, const struct alert_report *alert, unsigned room, unsigned cols)
{
    if (room == 1)
        return json_array_append_new(rows, text_row(alert));
    if (alert->where[0]) {
        if (json_array_append_new(rows, json_string(alert->where)) < 0)
            return -1;
        room--;
    }

    /* Wrapped text is easier to read than scrolling text, but only if it fits: a second screenful
     * would not show the alert's name. */
    bool fits = count_characters(alert->summary, strlen(alert->summary)) <= room * cols * 4 / 5;
    return json_array_append_new(
        rows, fits ? json_pack("{ss ss}", "text", alert->summary, "overflow", "wrap")
                   : json_string(alert->summary));
}

static json_t *join_rows(const json_t *rows)
{
    const char *details = json_string_value(json_array_get(rows, 1));

    return json_pack("[s++]", json_string_value(json_array_get(rows, 0)), details[0] ? " " : "",
                     details);
}

json_t *alert_rows(const struct alert_report *const *listed, size_t count, struct size size)
{
    const char *name = listed[0]->name;
    unsigned room = MAX(size.rows, 2) - 1;
    /* The count comes first, where a long name cannot push it off the glass. */
    json_auto_t *rows =
        json_pack("[o]", count > 1 ? json_sprintf("%zux %s", count, name) : json_string(name));
    int r = count > 1 ? add_several(rows, listed, count, room)
                      : add_one(rows, listed[0], room, size.cols);

    if (r < 0)
        return NULL;
    return size.rows == 1 ? join_rows(rows) : TAKE_PTR(rows);
}
