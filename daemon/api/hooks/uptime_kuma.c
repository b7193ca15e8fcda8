/* Uptime Kuma's webhook. */
#include <stdio.h>

#include "api/hooks/hooks.h"
#include "api/hooks/payload.h"

enum { STATUS_DOWN, STATUS_UP, STATUS_PENDING, STATUS_MAINTENANCE };

static int read_heartbeat(const json_t *heartbeat, const json_t *monitor,
                          struct hook_result *result, struct problem *problem)
{
    double status = json_number_value(json_object_get(heartbeat, "status"));
    const json_t *id = json_object_get(monitor, "id") ?: json_object_get(heartbeat, "monitorID");
    const char *name = payload_text(monitor, "name");
    char number[32];

    /* A check that is being retried is neither down nor up yet. */
    if (status != STATUS_DOWN && status != STATUS_UP && status != STATUS_MAINTENANCE)
        return 0;
    snprintf(number, sizeof number, "%.15g", json_number_value(id));

    struct alert_draft draft = {
        .key_prefix = "uptime-kuma-",
        .identity = json_is_number(id) ? number : (json_string_value(id) ?: name ?: ""),
        .name = ALERT_NAME_DOWN,
        .where = name,
        .summary = payload_text(heartbeat, "msg"),
        .markup = MARKUP_UNDECLARED,
        .is_critical = true,
        .is_resolved = status != STATUS_DOWN,
    };
    return hook_result_add_alert(result, &draft, problem);
}

static int read_request(const struct request *request, struct hook_result *result,
                        struct problem *problem)
{
    CLEANUP(payload_clear) struct payload payload = {0};
    int r = payload_read_with_form(&payload, request, "data", problem);

    if (r < 0)
        return r;

    const json_t *heartbeat = json_object_get(payload.json, "heartbeat");
    const char *text = payload_text(payload.json, "msg");
    if (json_is_number(json_object_get(heartbeat, "status")))
        return read_heartbeat(heartbeat, json_object_get(payload.json, "monitor"), result, problem);
    /* A test, or word of a certificate that will expire. */
    if (text)
        return hook_result_set_message(result, NULL, text, MARKUP_UNDECLARED, problem);
    return payload_refuse(&payload, hook_uptime_kuma.path,
                          "Uptime Kuma's JSON, with a \"heartbeat\" or a \"msg\"", problem);
}

const struct hook hook_uptime_kuma = {HOOKS_PATH "uptime-kuma", .read = read_request};
