#include "api/hooks/payload.h"

#include <errno.h>

#include "api/request.h"
#include "base/decode.h"
#include "values/sources/lenient_json.h"

/* A value takes jansson up to 250 bytes, so a body of nothing but {} would grow eighty-fold. A
 * megabyte of alerts has about 35,000. */
enum { MOST_VALUES = 100 * 1000, DEEPEST_JSON = 64 };

static int check_size(const char *text, struct problem *problem)
{
    int depth = 0, values = 0;
    bool in_string = false;

    for (const char *at = text; *at; at++) {
        if (in_string && *at == '\\' && at[1]) {
            at++;
        } else if (*at == '"') {
            in_string = !in_string;
        } else if (!in_string) {
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
            values += *at == '[' || *at == '{' || *at == ',';
        }
        if (depth > DEEPEST_JSON || values > MOST_VALUES)
            return problem_set(problem, EBADMSG, NULL,
                               "the JSON is past the limit of %d values, nested %d levels deep",
                               MOST_VALUES, DEEPEST_JSON);
    }
    return 0;
}

static void parse(struct payload *payload, const char *text)
{
    json_error_t error;

    text += strspn(text, " \t\n");
    if ((*text != '{' && *text != '[') || check_size(text, &payload->why_not_json) < 0)
        return;
    payload->json = lenient_json_load(text, &error);
    if (!payload->json)
        problem_set(&payload->why_not_json, EBADMSG, NULL, "invalid JSON at line %d, column %d: %s",
                    error.line, error.column, error.text);
}

int payload_read(struct payload *payload, const struct request *request, struct problem *problem)
{
    int r = media_type_decode(request->content_type, request->body ?: "", request->body_size,
                              &payload->text, problem);

    /* A script that cuts its text to a number of bytes still calls it UTF-8. */
    if (r == -EBADMSG)
        r = decode_text(request->body ?: "", request->body_size, NULL, &payload->text, problem);
    if (r == 0)
        parse(payload, payload->text);
    return r;
}

int payload_read_with_form(struct payload *payload, const struct request *request,
                           const char *json_field, struct problem *problem)
{
    int r = payload_read(payload, request, problem);

    if (r < 0 || payload->json || !request->form)
        return r;

    const char *json = payload_text(request->form, json_field);
    if (json)
        parse(payload, json);
    else
        payload->json = json_incref(request->form);
    return 0;
}

void payload_clear(struct payload *payload)
{
    free(TAKE_PTR(payload->text));
    json_decref(TAKE_PTR(payload->json));
}

static const char *route_for(const json_t *json)
{
    /* In this order, since Grafana and ntfy have a message too. */
    static const struct {
        const char *field, *route;
    } marks[] = {
        {"alerts", "/v1/hooks/alertmanager"},
        {"heartbeat", "/v1/hooks/uptime-kuma"},
        {"topic", "/v1/hooks/ntfy"},
        {"message", "/v1/hooks/gotify/message"},
        {"lines", "/v1/messages"},
        {"text", "/v1/hooks/slack"},
        {"attachments", "/v1/hooks/slack"},
        {"blocks", "/v1/hooks/slack"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
        if (json_object_get(json, marks[i].field))
            return marks[i].route;
    return NULL;
}

int payload_refuse(const struct payload *payload, const char *own_route, const char *takes,
                   struct problem *problem)
{
    const char *route = route_for(payload->json);
    int error = payload->json ? EINVAL : EBADMSG;

    if (payload->why_not_json.detail[0]) {
        *problem = payload->why_not_json;
        return -EBADMSG;
    }
    if (route && !streq(route, own_route))
        return problem_set(problem, error, NULL, "this route takes %s; such a body goes to %s",
                           takes, route);
    return problem_set(problem, error, NULL,
                       "this route takes %s; text of your own goes to /v1/messages, and "
                       "/openapi.json lists the other hooks",
                       takes);
}

const char *payload_first_text(const json_t *object, const char *const *fields)
{
    for (; *fields; fields++) {
        const char *text = json_string_value(json_object_get(object, *fields));
        if (text && text[0])
            return text;
    }
    return NULL;
}
