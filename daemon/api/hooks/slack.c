/* Slack's incoming webhook. It has neither priority nor identity. */
#include <stdio.h>

#include "api/hooks/hooks.h"
#include "api/hooks/payload.h"

static void write_text(FILE *out, const json_t *json)
{
    fprintf(out, "%s\n", payload_text(json, "text") ?: "");
}

/* Blocks nest, and hold their words in "text". Buttons are of no use here. */
static void write_blocks(FILE *out, const json_t *json)
{
    const char *type = payload_text(json, "type") ?: "";
    const json_t *text = json_object_get(json, "text");

    for (size_t i = 0; i < json_array_size(json); i++)
        write_blocks(out, json_array_get(json, i));
    if (!json_is_object(json) || streq(type, "actions"))
        return;
    if (json_is_string(text))
        fputs(json_string_value(text), out);
    else
        write_blocks(out, text);
    write_blocks(out, json_object_get(json, "fields"));
    write_blocks(out, json_object_get(json, "elements"));
    /* These are pieces of one line of rich text. */
    if (!streq(type, "text") && !streq(type, "link") && !streq(type, "emoji"))
        fputc('\n', out);
}

static void write_attachment(FILE *out, const json_t *attachment)
{
    const json_t *blocks = json_object_get(attachment, "blocks");

    if (!payload_text(attachment, "title", "text") && !blocks)
        fprintf(out, "%s\n", payload_text(attachment, "fallback", "pretext") ?: "");
    fprintf(out, "%s\n", payload_text(attachment, "title") ?: "");
    write_text(out, attachment);
    write_blocks(out, blocks);
}

static void write_attachments(FILE *out, const json_t *json)
{
    const json_t *attachments = json_object_get(json, "attachments");

    for (size_t i = 0; i < json_array_size(attachments); i++)
        write_attachment(out, json_array_get(attachments, i));
}

static void write_own_blocks(FILE *out, const json_t *json)
{
    write_blocks(out, json_object_get(json, "blocks"));
}

static int read_part(const json_t *json, void (*write_part)(FILE *, const json_t *),
                     struct hook_result *result, struct problem *problem)
{
    AUTO_FREE char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);

    if (!out)
        return problem_no_memory(problem);
    write_part(out, json);
    if (fclose(out) != 0)
        return problem_no_memory(problem);
    return hook_result_set_message(result, NULL, text, MARKUP_SLACK, problem);
}

static int read_request(const struct request *request, struct hook_result *result,
                        struct problem *problem)
{
    static void (*const parts[])(FILE *, const json_t *) = {write_text, write_attachments,
                                                            write_own_blocks};
    CLEANUP(payload_clear) struct payload payload = {0};
    int r = payload_read_with_form(&payload, request, "payload", problem);
    const json_t *json = payload.json;

    if (r == 0 && !json_is_string(json_object_get(json, "text")) &&
        json_array_size(json_object_get(json, "attachments")) == 0 &&
        json_array_size(json_object_get(json, "blocks")) == 0)
        r = payload_refuse(&payload, hook_slack.path,
                           "Slack's JSON, with \"text\", \"attachments\" or \"blocks\"", problem);
    /* Use the first part that has any words left, since the text may be only a mention. */
    for (size_t i = 0; r == 0 && i < ARRAY_SIZE(parts) && !hook_result_has_message(result); i++)
        r = read_part(json, parts[i], result, problem);
    return r;
}

const struct hook hook_slack = {HOOKS_PATH "slack", .read = read_request};
