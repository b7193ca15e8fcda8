#include <errno.h>
#include <math.h>

#include "api/body.h"
#include "api/describe.h"
#include "api/routes/call.h"
#include "content/json_fields.h"

int route_get_display(struct call *call)
{
    return reply_json(call->reply, 200, describe_display(call->api));
}

static int read_position(const json_t *json, const char *key, unsigned count, uint8_t *position,
                         struct problem *problem)
{
    const json_t *field = field_get(json, key);
    json_int_t value = json_integer_value(field);

    if (!field)
        return 0;
    if (!json_is_integer(field) || value < 0 || value >= count)
        return problem_set(problem, EINVAL, key, "%s must be a whole number from 0 to %u", key,
                           count - 1);
    *position = value;
    return 0;
}

static int read_cursor(json_t *json, struct size size, struct cursor *cursor,
                       struct problem *problem)
{
    static const char *const known[] = {"col", "row", "underline", "blink", NULL};

    if (json_is_false(json) || json_is_null(json)) {
        *cursor = (struct cursor){0};
        return 0;
    }
    if (fields_check(json, known, problem) == 0 &&
        read_position(json, "col", size.cols, &cursor->col, problem) == 0 &&
        read_position(json, "row", size.rows, &cursor->row, problem) == 0 &&
        field_bool(json, "underline", &cursor->underline, problem) == 0 &&
        field_bool(json, "blink", &cursor->blink, problem) == 0)
        return 0;
    problem_nest(problem, "cursor");
    return -EINVAL;
}

/* A JSON null restores the value from the configuration file. */
static int read_lighting(const json_t *json, const struct lighting *in_file,
                         struct lighting *lighting, struct problem *problem)
{
    const json_t *color = json_object_get(json, "color");
    double brightness =
        lighting_brightness(json_object_get(json, "brightness") ? in_file : lighting, true);

    if (field_number(json, "brightness", (struct range){0, FULL_BRIGHTNESS}, &brightness, problem) <
        0)
        return -EINVAL;
    lighting->dimmed_by = FULL_BRIGHTNESS - lround(brightness > 0 ? MAX(brightness, 1) : 0);
    if (!color)
        return 0;
    lighting->has_color = in_file->has_color || !json_is_null(color);
    lighting->color = in_file->color;
    return json_is_null(color)
               ? 0
               : color_parse(&lighting->color, json_string_value(color), "color", problem);
}

int route_patch_display(struct call *call)
{
    static const char *const known[] = {"backlight", "brightness", "color", "on", "cursor", NULL};
    CLEANUP(body_clear) struct body body = {0};
    struct content *content = call->content;
    struct backlight *backlight = content_backlight(content);
    struct lighting lighting = backlight->lighting;
    struct cursor cursor = content_switches(content).cursor;
    bool on = content_switches(content).on, lit = false;
    int r = body_read_json(&body, call->request, call->problem);

    if (r < 0)
        return r;
    json_t *cursor_json = json_object_get(body.json, "cursor");
    if (fields_check(body.json, known, call->problem) < 0 ||
        field_bool(body.json, "on", &on, call->problem) < 0 ||
        field_bool(body.json, "backlight", &lit, call->problem) < 0 ||
        read_lighting(body.json, &backlight->settings.lighting, &lighting, call->problem) < 0 ||
        (cursor_json &&
         read_cursor(cursor_json, content_size(content), &cursor, call->problem) < 0))
        return -EINVAL;

    if (field_get(body.json, "backlight"))
        backlight_switch(backlight, lit, call->now);
    backlight->lighting = lighting;
    content_set_switches(content, on, cursor);
    return route_get_display(call);
}

int route_health(struct call *call)
{
    struct panel_status status;

    panel_get_status(call->api->panel, &status);
    /* This route needs no token, so it does not give the reason. */
    if (status.health == PANEL_GONE)
        return problem_set(call->problem, ENODEV, NULL,
                           "the panel does not answer; /v1/display says why");
    return reply_json(call->reply, 200, json_pack("{ss}", "status", "ok"));
}
