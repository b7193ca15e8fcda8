#include <inttypes.h>
#include <stdio.h>

#include "api/routes/call.h"
#include "content/alerts/alerts.h"
#include "content/messages.h"

static void print_header(FILE *out, const char *name, const char *type, const char *help)
{
    fprintf(out, "# HELP lcdd_%s %s\n# TYPE lcdd_%s %s\n", name, help, name, type);
}

static void print_one(FILE *out, const char *name, const char *type, const char *help,
                      uint64_t value)
{
    print_header(out, name, type, help);
    fprintf(out, "lcdd_%s %" PRIu64 "\n", name, value);
}

static void print_panel(FILE *out, const struct panel_status *status)
{
    const struct panel_counters *counters = &status->counters;

    print_one(out, "panel_up", "gauge", "0 while the panel is known to be gone.",
              status->health != PANEL_GONE);
    print_one(out, "frames_total", "counter", "Frames drawn.", counters->frames);
    print_one(out, "instructions_total", "counter", "Instructions sent to the controller.",
              counters->instructions);
    print_one(out, "bus_bytes_total", "counter", "Bytes moved on the bus.", counters->bus_bytes);
    print_one(out, "busy_waits_total", "counter", "Waits for a busy controller.",
              counters->busy_waits);
    print_one(out, "checks_total", "counter", "Periodic checks of the panel.", counters->checks);
    print_header(out, "repairs_total", "counter", "Repairs of the glass, by cause.");
    for (size_t cause = 0; cause < REPAIR_CAUSE_COUNT; cause++)
        fprintf(out, "lcdd_repairs_total{cause=\"%s\"} %" PRIu64 "\n", repair_cause_names[cause],
                counters->repairs[cause]);
}

static void print_latency(FILE *out, const struct panel_counters *counters)
{
    static const char name[] = "request_to_glass_seconds";

    print_header(out, name, "histogram", "Time from a request to its frame being drawn.");
    for (size_t i = 0; i < PANEL_LATENCY_BUCKETS; i++)
        fprintf(out, "lcdd_%s_bucket{le=\"%g\"} %" PRIu64 "\n", name,
                (double)panel_latency_bounds[i] / USEC_PER_SEC, counters->latency_buckets[i]);
    fprintf(out, "lcdd_%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", name, counters->latency_count);
    fprintf(out, "lcdd_%s_sum %.6f\n", name, (double)counters->latency_sum / USEC_PER_SEC);
    fprintf(out, "lcdd_%s_count %" PRIu64 "\n", name, counters->latency_count);
}

static void print_alerts(FILE *out, struct alert_counts counts)
{
    print_one(out, "alerts", "gauge", "Alerts firing, acknowledged or not.", counts.firing);
    print_one(out, "alerts_acknowledged", "gauge", "Alerts firing and acknowledged.",
              counts.acknowledged);
    print_one(out, "alerts_dropped_total", "counter",
              "Alerts pushed out by the limit on their number.", counts.evicted);
}

static void print_service(FILE *out, const struct api *api)
{
    const struct content *content = api->content;

    print_one(out, "pages", "gauge", "Pages held.", content_pages(content)->count);
    print_one(out, "messages", "gauge", "Messages showing or waiting.",
              content_messages(content)->count);
    print_one(out, "messages_dropped_total", "counter",
              "Messages pushed out of a full queue to make room for another.",
              messages_evicted(content));
    print_one(out, "content_bytes", "gauge", "Content held, as counted against its limit.",
              content_bytes(content));
    print_header(out, "requests_total", "counter", "Requests answered, by status.");
    for (unsigned status = FIRST_STATUS; status <= LAST_STATUS; status++)
        if (api_reply_count(api, status) > 0 || status == 200)
            fprintf(out, "lcdd_requests_total{status=\"%u\"} %" PRIu64 "\n", status,
                    api_reply_count(api, status));
}

int route_metrics(struct call *call)
{
    struct panel_status status;
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);

    if (!out)
        return problem_no_memory(call->problem);
    panel_get_status(call->api->panel, &status);
    print_panel(out, &status);
    print_latency(out, &status.counters);
    print_service(out, call->api);
    print_alerts(out, alerts_count(call->content));
    if (fclose(out) != 0)
        free(TAKE_PTR(text));
    return reply_text(call->reply, "text/plain; version=0.0.4; charset=utf-8", text);
}
