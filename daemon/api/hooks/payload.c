#include "api/hooks/payload.h"

#include <errno.h>
#include <stdio.h>

#include "api/media_type.h"
#include "base/decode.h"

/* A value takes jansson up to 250 bytes, so a body of nothing but {} would grow eighty-fold. A
 * megabyte of alerts has about 35,000. */
enum { MOST_VALUES = 100 * 1000, DEEPEST_JSON = 64 };
enum { ESCAPE_LENGTH = sizeof "\\u0000" - 1 };

/* The UTF-16 unit of the \u escape at `text`, or -1. */
static long escaped_unit(const char *text)
{
    char digits[5] = "";

    if (!after_prefix(text, "\\u"))
        return -1;
    strncat(digits, text + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

/* Makes a space of a NUL, or of the half that is left of an emoji where a sender cut its text:
 * jansson refuses both. Returns the length of the escape. */
static size_t mend_escape(char *escape)
{
    enum { HIGH_HALF = 0xD800 >> 10, LOW_HALF = 0xDC00 >> 10 };
    long unit = escaped_unit(escape);

    if (unit < 0)
        return escape[1] ? 2 : 1;
    if (unit >> 10 == HIGH_HALF && escaped_unit(escape + ESCAPE_LENGTH) >> 10 == LOW_HALF)
        return 2 * (size_t)ESCAPE_LENGTH;
    if (unit == 0 || unit >> 10 == HIGH_HALF || unit >> 10 == LOW_HALF)
        memset(escape, ' ', ESCAPE_LENGTH);
    return ESCAPE_LENGTH;
}

static int mend_and_measure(char *text, struct problem *problem)
{
    int depth = 0, values = 0;
    bool in_string = false;

    for (char *at = text; *at; at++) {
        if (in_string && *at == '\\') {
            at += mend_escape(at) - 1;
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

static int parse(struct payload *payload, const char *text, struct problem *problem)
{
    json_error_t error;

    text += strspn(text, " \t\n");
    if (*text != '{' && *text != '[')
        return 0;

    AUTO_FREE char *mended = strdup(text);
    if (!mended)
        return problem_no_memory(problem);
    if (mend_and_measure(mended, &payload->why_not_json) < 0)
        return 0;
    payload->json = json_loads(mended, JSON_DECODE_INT_AS_REAL, &error);
    if (!payload->json)
        problem_set(&payload->why_not_json, EBADMSG, NULL, "invalid JSON at line %d, column %d: %s",
                    error.line, error.column, error.text);
    return 0;
}

int payload_read(struct payload *payload, const struct request *request, struct problem *problem)
{
    int r = media_type_decode(request->content_type, request->body ?: "", request->body_size,
                              &payload->text, problem);

    /* A script that cuts its text to a number of bytes still calls it UTF-8. */
    if (r == -EBADMSG)
        r = decode_text(request->body ?: "", request->body_size, NULL, &payload->text, problem);
    return r < 0 ? r : parse(payload, payload->text, problem);
}

int payload_read_with_form(struct payload *payload, const struct request *request,
                           const char *json_field, struct problem *problem)
{
    int r = payload_read(payload, request, problem);

    if (r < 0 || payload->json || !request->form)
        return r;

    const char *json = payload_text(request->form, json_field);
    if (json)
        return parse(payload, json, problem);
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

int payload_refuse(const struct payload *payload, const char *takes, struct problem *problem)
{
    const char *route = route_for(payload->json);
    int error = payload->json ? EINVAL : EBADMSG;

    if (payload->why_not_json.detail[0]) {
        *problem = payload->why_not_json;
        return -EBADMSG;
    }
    if (route)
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
