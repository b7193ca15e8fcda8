#include "api/routes/warnings.h"

#include "base/hash.h"
#include "base/log.h"
#include "content/lint/lint.h"

static bool is_repeat(const struct warnings *warnings, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (streq(warnings->at[i].detail, warnings->at[index].detail))
            return true;
    return false;
}

void call_add_warnings(const struct call *call, const struct page *page)
{
    const struct known_names names = lint_known_names(call->content);
    CLEANUP(warnings_clear) struct warnings warnings = {0};

    lint_page(page->def, &names, &warnings);
    if (warnings.count == 0 || !call->reply->json)
        return;

    json_t *list = json_array();
    for (size_t i = 0; i < warnings.count; i++)
        if (!is_repeat(&warnings, i))
            json_array_append_new(list, json_string(warnings.at[i].detail));
    json_object_set_new(call->reply->json, "warnings", list);
}

/* A script that sends its page every second must not fill the log. */
static bool was_logged_lately(struct api *api, const char *subject, const char *warning)
{
    uint64_t key = hash_add(hash_add(0, subject, strlen(subject)), warning, strlen(warning));

    for (size_t i = 0; i < ARRAY_SIZE(api->logged_warnings); i++)
        if (api->logged_warnings[i] == key)
            return true;
    api->logged_warnings[api->logged_warning_count++ % ARRAY_SIZE(api->logged_warnings)] = key;
    return false;
}

void call_report_warnings(const struct call *call, const struct page *page)
{
    bool is_message = page->def->kind == PAGE_MESSAGE;
    size_t index;
    json_t *warning;

    call_add_warnings(call, page);
    json_array_foreach (json_object_get(call->reply->json, "warnings"), index, warning) {
        const char *text = json_string_value(warning);

        if (was_logged_lately(call->api, is_message ? "" : page->name, text))
            continue;
        if (is_message)
            log_warning("message %s: %s", page->name, text);
        else
            log_warning("page \"%s\": %s", page->name, text);
    }
}
