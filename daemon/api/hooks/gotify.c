/* Gotify's POST /message. It has no way to identify or resolve an alert, so each request is a
 * message. */
#include "api/hooks/hooks.h"
#include "api/hooks/payload.h"

enum { LEAST_NORMAL = 4, DEFAULT_PRIORITY = 5, LEAST_HIGH = 8, HIGHEST = 10 };

static int read_priority(const json_t *value)
{
    const char *text = json_string_value(value) ?: "";
    char *end;
    double number = strtod(text, &end);

    if (json_is_number(value))
        number = json_number_value(value);
    else if (end == text)
        return DEFAULT_PRIORITY;
    return number > HIGHEST ? HIGHEST : number > 0 ? (int)number : 0;
}

static enum markup read_markup(const json_t *json)
{
    const json_t *display = json_object_get(json_object_get(json, "extras"), "client::display");

    return streq(payload_text(display, "contentType") ?: "", "text/markdown") ? MARKUP_MARKDOWN
                                                                              : MARKUP_UNDECLARED;
}

static int read_fields(const json_t *json, struct hook_result *result, struct problem *problem)
{
    const char *title = payload_text(json, "title"), *body = payload_text(json, "message") ?: "";
    int priority = read_priority(json_object_get(json, "priority"));
    int r = hook_result_set_message(result, title, body, read_markup(json), problem);

    if (r < 0)
        return r;
    /* Proxmox sends a whole report as a code block. Its title has the result, so only the first
     * line is kept. */
    if (title && after_prefix(body, "```"))
        result->body[strcspn(result->body, "\n")] = '\0';
    result->priority = priority >= LEAST_HIGH     ? PRIORITY_HIGH
                       : priority >= LEAST_NORMAL ? PRIORITY_NORMAL
                                                  : PRIORITY_LOW;
    result->echo = json_pack("{ss ss si}", "title", result->title, "message", result->body,
                             "priority", priority);
    return result->echo ? 0 : problem_no_memory(problem);
}

static int read_request(const struct request *request, struct hook_result *result,
                        struct problem *problem)
{
    CLEANUP(payload_clear) struct payload payload = {0};
    int r = payload_read_with_form(&payload, request, NULL, problem);

    if (r < 0)
        return r;

    json_auto_t *fields = json_is_object(payload.json) ? json_copy(payload.json) : json_object();
    if (!fields)
        return problem_no_memory(problem);
    json_object_update_missing(fields, request->query);
    if (json_is_string(json_object_get(fields, "message")))
        return read_fields(fields, result, problem);
    return payload_refuse(&payload, hook_gotify.path,
                          "Gotify's JSON or form, with the text in \"message\"", problem);
}

static json_t *describe(const struct hook_result *result, struct receipt receipt)
{
    time_t seconds = receipt.wall / USEC_PER_SEC;
    struct tm utc;
    char date[32];

    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&seconds, &utc));
    return hook_result_echo(result, json_pack("{sI si ss}", "id", (json_int_t)receipt.message_id,
                                              "appid", 1, "date", date));
}

const struct hook hook_gotify = {HOOKS_PATH "gotify/message", .read = read_request,
                                 .describe = describe};
