#include "config/document.h"

#include <errno.h>

#include "base/decode.h"
#include "config/prescan.h"

static int convert(const config_setting_t *setting, json_t **json, struct problem *problem);

static int convert_children(const config_setting_t *setting, json_t *json, struct problem *problem)
{
    for (int i = 0; i < config_setting_length(setting); i++) {
        const config_setting_t *child = config_setting_get_elem(setting, i);
        const char *key = config_setting_name(child);
        json_t *value = NULL;

        int r = convert(child, &value, problem);
        if (r < 0) {
            if (key)
                problem_nest(problem, "%s", key);
            else
                problem_nest(problem, "[%d]", i);
            return r;
        }
        if ((key ? json_object_set_new(json, key, value) : json_array_append_new(json, value)) < 0)
            return problem_no_memory(problem);
    }
    return 0;
}

static json_t *convert_shallow(const config_setting_t *setting)
{
    switch (config_setting_type(setting)) {
    case CONFIG_TYPE_GROUP:
        return json_object();
    case CONFIG_TYPE_STRING:
        return json_string(config_setting_get_string(setting));
    case CONFIG_TYPE_BOOL:
        return json_boolean(config_setting_get_bool(setting));
    case CONFIG_TYPE_INT:
        return json_integer(config_setting_get_int(setting));
    case CONFIG_TYPE_FLOAT:
        return json_real(config_setting_get_float(setting));
    default: /* the pre-scan lets through no arrays and no 64-bit numbers */
        return json_array();
    }
}

static int convert(const config_setting_t *setting, json_t **json, struct problem *problem)
{
    json_auto_t *fresh = convert_shallow(setting);

    if (!fresh && config_setting_type(setting) == CONFIG_TYPE_STRING)
        return problem_set(problem, EINVAL, NULL,
                           "its \\x escapes are not UTF-8; write the character itself, or as in "
                           "\\u00b0");
    if (!fresh)
        return problem_no_memory(problem);
    int r = convert_children(setting, fresh, problem);
    if (r < 0)
        return r;
    *json = TAKE_PTR(fresh);
    return 0;
}

static int parse(struct document *document, const void *bytes, size_t size, bool is_lenient,
                 struct problem *problem)
{
    AUTO_FREE char *text = NULL;
    AUTO_FREE char *clean = NULL;

    *document = (struct document){0};
    config_init(&document->config);
    int r = decode_text(bytes, size, NULL, &text, problem);
    if (r >= 0)
        r = (is_lenient ? prescan_leniently : prescan)(text, &clean, &document->syntax_error_line,
                                                       problem);
    if (r < 0)
        return r;
    if (!config_read_string(&document->config, clean)) {
        document->syntax_error_line = config_error_line(&document->config);
        return problem_set(problem, EBADMSG, NULL, "%s", config_error_text(&document->config));
    }
    return convert(config_root_setting(&document->config), &document->json, problem);
}

int document_parse(struct document *document, const void *bytes, size_t size,
                   struct problem *problem)
{
    return parse(document, bytes, size, false, problem);
}

int document_parse_leniently(struct document *document, const void *bytes, size_t size,
                             struct problem *problem)
{
    return parse(document, bytes, size, true, problem);
}

void document_close(struct document *document)
{
    json_decref(document->json);
    config_destroy(&document->config);
}

/* The setting at `field`, or its nearest parent; NULL if not even the first step is there. */
static const config_setting_t *find_nearest(const struct document *document, const char *field)
{
    const config_setting_t *setting = config_root_setting(&document->config), *nearest = NULL;
    AUTO_FREE char *path = strdup(field);

    for (char *rest = path; setting && rest;) {
        const char *step = strsep(&rest, ".[");
        setting = strchr(step, ']') ? config_setting_get_elem(setting, strtoul(step, NULL, 10))
                                    : config_setting_get_member(setting, step);
        nearest = setting ?: nearest;
    }
    return nearest;
}

unsigned document_line(const struct document *document, const char *field)
{
    const config_setting_t *setting = find_nearest(document, field);

    return setting ? config_setting_source_line(setting) : document->syntax_error_line;
}

bool document_is_decimal(const struct document *document, const char *field)
{
    const config_setting_t *setting = find_nearest(document, field);

    return setting && config_setting_type(setting) == CONFIG_TYPE_INT &&
           config_setting_get_format(setting) != CONFIG_FORMAT_HEX;
}
