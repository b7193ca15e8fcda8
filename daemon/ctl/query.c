/* The commands that print one thing. */
#include "ctl/command.h"
#include "ctl/print.h"

static void print_variable(json_t *variable)
{
    print_value(json_object_get(variable, "value"), 0);
    putchar('\n');
}

int command_get(const struct invocation *call)
{
    return invocation_print(call, "/v1/vars/NAME", call->operands[0], print_variable);
}

static void print_screen(json_t *screen)
{
    print_rows(json_object_get(screen, "lines"));
}

int command_screen(const struct invocation *call)
{
    return invocation_print(call, "/v1/screen", NULL, print_screen);
}

static void print_facts(const json_t *object, const char *const *keys)
{
    for (; *keys; keys++) {
        const json_t *value = json_object_get(object, *keys);
        printf("%-11s", *keys);
        if (json_is_boolean(value))
            fputs(json_is_true(value) ? "yes" : "no", stdout);
        else
            print_value(value, 0);
        putchar('\n');
    }
}

static void print_status(const json_t *status)
{
    static const char *const display[] = {"version", "size",    "rom", "bus",       "wait",
                                          "health",  "repairs", "on",  "backlight", NULL};
    static const char *const rotation[] = {"page", "paused", "pages", "messages", NULL};

    print_facts(status, display);
    print_facts(json_object_get(status, "rotation"), rotation);
}

int command_status(const struct invocation *call)
{
    int r = api_client_request(call->client, "GET", "/v1/display", NULL, call->problem);
    json_auto_t *status = json_incref(api_client_reply(call->client));

    if (r == 0)
        r = api_client_request(call->client, "GET", "/v1/rotation", NULL, call->problem);
    if (r == 0)
        json_object_set(status, "rotation", api_client_reply(call->client));
    if (call->options->json && status)
        print_json(status);
    else if (r == 0)
        print_status(status);
    if (r == 0 && streq(string_at(status, "health"), "gone"))
        return problem_set(call->problem, FAILED_PANEL_GONE, NULL, "the panel is gone: %s",
                           string_at(status, "reason"));
    return r;
}
