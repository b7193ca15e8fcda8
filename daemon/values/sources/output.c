#include "values/sources/output.h"

#include <errno.h>

#include "base/decode.h"
#include "base/words.h"
#include "values/sources/record.h"

#define BLANKS " \t\r\n"

/* A wildcard topic may bring new keys for ever. */
enum { MOST_MESSAGES_KEPT = 16 };

static const char *first_line(const char *whole, char buffer[READING_TEXT_SIZE])
{
    const char *line = whole + strspn(whole, BLANKS);
    size_t length = whole_characters_size(line, MIN(strcspn(line, "\r\n"), READING_TEXT_SIZE - 1));

    while (length > 0 && strchr(BLANKS, line[length - 1]))
        length--;
    memmove(buffer, line, length);
    buffer[length] = '\0';
    return buffer;
}

static int keep_line(struct output *output, const char *text, struct problem *problem)
{
    char buffer[READING_TEXT_SIZE];

    output->line = strdup(first_line(text, buffer));
    return output->line ? 0 : problem_no_memory(problem);
}

static int keep_field(struct output *output, const char *text, const char *field,
                      struct problem *problem)
{
    json_auto_t *whole = NULL;
    char buffer[FIGURE_TEXT_SIZE];
    int r = record_parse(text, &whole, problem);

    if (r < 0)
        return r;
    output->record = record_select(whole, field);
    if (!output->record || json_is_null(output->record))
        return problem_set(problem, output->record ? ENODATA : ENOENT, NULL,
                           "its reading has no string, number or boolean at \"%.80s\"", field);
    const char *scalar = reading_scalar_text(output->record, buffer);
    return scalar ? keep_line(output, scalar, problem) : 0;
}

static int keep_all(struct output *output, const char *text, struct problem *problem)
{
    bool has_fields = record_parse(text, &output->record, problem) == 0;
    int r = keep_line(output, text, problem);

    return r == 0 && !has_fields && output->line[0] == '{' ? OUTPUT_IS_BROKEN_JSON : r;
}

DEFINE_CLEANUP(struct output *, output_free)

int output_parse(struct output **output, const void *bytes, size_t size, const char *field,
                 struct problem *problem)
{
    CLEANUP(output_freep) struct output *fresh = calloc(1, sizeof *fresh);
    AUTO_FREE char *text = NULL;

    if (!fresh)
        return problem_no_memory(problem);
    fresh->expires = USEC_NEVER;
    int r = decode_text(bytes, size, NULL, &text, problem);
    if (r >= 0)
        r = field ? keep_field(fresh, text, field, problem) : keep_all(fresh, text, problem);
    if (r >= 0)
        *output = TAKE_PTR(fresh);
    return r;
}

int output_first_line(const void *bytes, size_t size, char **line, struct problem *problem)
{
    CLEANUP(output_freep) struct output *output = NULL;
    int r = output_parse(&output, bytes, size, NULL, problem);

    if (output)
        *line = TAKE_PTR(output->line);
    return MIN(r, 0);
}

/* Returns the next older one. */
static struct output *free_one(struct output *output)
{
    struct output *older = output->older;

    free(output->line);
    json_decref(output->record);
    free(output);
    return older;
}

void output_free(struct output *output)
{
    while (output)
        output = free_one(output);
}

bool output_equal(const struct output *a, const struct output *b)
{
    if (!a || !b)
        return a == b;
    return same_text(a->line, b->line) &&
           (a->record == b->record || json_equal(a->record, b->record));
}

void output_inherit(struct output *output, struct output *older)
{
    size_t kept = 1;

    output->older = older;
    for (struct output **at = &output->older; *at;) {
        if (kept < MOST_MESSAGES_KEPT && record_subtract((*at)->record, output->record)) {
            at = &(*at)->older;
            kept++;
        } else {
            *at = free_one(*at);
        }
    }
}

usec_t output_expire(struct output **output, usec_t now)
{
    usec_t next = USEC_NEVER;

    for (; *output && (*output)->expires > now; output = &(*output)->older)
        next = (*output)->expires;
    output_free(TAKE_PTR(*output));
    return next;
}

static json_t *find_newest(const struct output *output, const char *path)
{
    json_t *found = NULL;

    for (; output && !found; output = output->older)
        found = record_find(output->record, path);
    return found;
}

struct value output_value(const struct output *output, const char *path,
                          char buffer[READING_TEXT_SIZE])
{
    if (!output)
        return (struct value){.percent = NAN};

    const json_t *json = path ? find_newest(output, path) : output->record;
    const char *text = path ? reading_scalar_text(json, buffer) : output->line;

    return (struct value){.text = text && path ? first_line(text, buffer) : text,
                          .percent = NAN,
                          .is_collection = json_is_array(json) || json_is_object(json),
                          .count = json_array_size(json) + json_object_size(json)};
}
