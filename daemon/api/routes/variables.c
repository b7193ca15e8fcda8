#include "content/variables.h"

#include <errno.h>

#include "api/body.h"
#include "api/routes/call.h"
#include "content/json_fields.h"
#include "values/value_list.h"

int route_list_variables(struct call *call)
{
    json_t *variables = json_copy(values_variables(content_values(call->content)));
    return reply_json(call->reply, 200, json_pack("{so}", "vars", variables));
}

static int patch(struct call *call, json_t *object)
{
    AUTO_FREE struct edit *edits = calloc(json_object_size(object) + 1, sizeof *edits);
    size_t count = 0;
    const char *name;
    json_t *value;

    if (!edits)
        return problem_no_memory(call->problem);
    json_object_foreach (object, name, value)
        edits[count++] =
            (struct edit){SECTION_VARIABLES, name, .value = json_is_null(value) ? NULL : value};
    return call_edit(call, edits, count);
}

int route_patch_variables(struct call *call)
{
    CLEANUP(body_clear) struct body body = {0};
    int r = body_read_json(&body, call->request, call->problem);

    if (r < 0)
        return r;
    if (!json_is_object(body.json))
        return problem_set(call->problem, EINVAL, NULL,
                           "expected an object of names and values, such as {\"temp\": 21.5}");
    r = patch(call, body.json);
    return r < 0 ? r : route_list_variables(call);
}

static int reply_variable(struct call *call, unsigned status, json_t *value)
{
    return reply_json(call->reply, status,
                      json_pack("{ss sO}", "name", call->name, "value", value));
}

int route_get_variable(struct call *call)
{
    json_t *value;
    int r = variables_get(call->content, call->name, &value, call->problem);

    return r < 0 ? r : reply_variable(call, 200, value);
}

/* `echo 21.5 | curl --data-binary @-` sends a newline that is no part of the value. */
static json_t *value_of_text(const char *text)
{
    size_t length = strlen(text);

    while (length > 0 && text[length - 1] == '\n')
        length--;
    return json_stringn(text, length);
}

static int read_value(struct call *call, json_t **value)
{
    static const char *const known[] = {"value", "name", NULL};
    CLEANUP(body_clear) struct body body = {0};
    int r = body_read_fields(&body, call->request, (struct body_fields){known, .content = "value"},
                             call->problem);
    json_t *object = json_is_object(body.json) ? body.json : body.form;

    if (r == 0 && object)
        r = fields_check(object, known, call->problem);
    if (r < 0)
        return r;

    json_t *given = object ? field_get(object, "value") : body.json;
    if (body.form && json_is_array(given))
        return body_refuse_repeat("value", call->problem);
    const char *text = body.form ? json_string_value(given) : body.text;
    *value = text ? value_of_text(text) : json_incref(given);
    if (!*value || json_is_null(*value))
        return problem_set(call->problem, EINVAL, "value",
                           "give a value: a string, a number, true or false");
    return 0;
}

static int edit_one(struct call *call, json_t *value)
{
    return call_edit(call, &(struct edit){SECTION_VARIABLES, call->name, .value = value}, 1);
}

int route_put_variable(struct call *call)
{
    json_auto_t *value = NULL;
    int r = read_value(call, &value);

    if (r == 0)
        r = edit_one(call, value);
    return r < 0 ? r : reply_variable(call, r ? 201 : 200, value);
}

int route_delete_variable(struct call *call)
{
    json_t *value;
    int r = variables_get(call->content, call->name, &value, call->problem);

    return r < 0 ? r : edit_one(call, NULL);
}

int route_list_values(struct call *call)
{
    json_t *values = value_list_to_json(content_values(call->content));
    return reply_json(call->reply, 200, json_pack("{so}", "values", values));
}
