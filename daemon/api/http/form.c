#include "api/http/form.h"

#include <ctype.h>
#include <errno.h>

#include "api/media_type.h"
#include "base/decode.h"

enum {
    MOST_FIELDS = 256,
    ESCAPE_SIZE = 3,   /* %XX */
    LEAST_BUFFER = 256 /* the post processor's rule */
};

/* The post processor gives a value in pieces, and does not say which is the last. */
struct reading {
    json_t *fields;
    unsigned count;
    const char *form_type; /* whose charset the values are in; may be NULL */
    char *key, *part_type, *value;
    size_t size;
    int error;
    struct problem *problem;
};

static void forget_field(struct reading *reading)
{
    free(TAKE_PTR(reading->key));
    free(TAKE_PTR(reading->part_type));
    reading->size = 0;
}

static void reading_clear(struct reading *reading)
{
    forget_field(reading);
    free(reading->value);
    json_decref(reading->fields);
}

static int add_value(json_t *fields, const char *key, const char *value)
{
    json_t *earlier = json_object_get(fields, key);

    if (json_is_array(earlier))
        return json_array_append_new(earlier, json_string(value));
    return json_object_set_new(fields, key,
                               earlier ? json_pack("[Os]", earlier, value) : json_string(value));
}

static int end_field(struct reading *reading)
{
    AUTO_FREE char *key = NULL;
    AUTO_FREE char *value = NULL;

    if (!reading->key)
        return 0;
    int r = decode_text(reading->key, strlen(reading->key), NULL, &key, reading->problem);
    if (r == 0)
        r = media_type_decode(reading->part_type ?: reading->form_type, reading->value,
                              reading->size, &value, reading->problem);
    if (r == 0 && add_value(reading->fields, key, value) < 0)
        r = problem_no_memory(reading->problem);
    forget_field(reading);
    return r;
}

static int begin_field(struct reading *reading, const char *key, const char *part_type)
{
    int r = end_field(reading);

    if (r < 0)
        return r;
    if (++reading->count > MOST_FIELDS)
        return problem_set(reading->problem, E2BIG, NULL, "the form is over the limit of %d fields",
                           MOST_FIELDS);
    reading->key = strdup(key ?: "");
    reading->part_type = part_type ? strdup(part_type) : NULL;
    return reading->key ? 0 : problem_no_memory(reading->problem);
}

static enum MHD_Result take_piece(void *context, UNUSED enum MHD_ValueKind kind, const char *key,
                                  UNUSED const char *filename, const char *part_type,
                                  UNUSED const char *transfer_encoding, const char *piece,
                                  uint64_t offset, size_t size)
{
    struct reading *reading = context;

    if (offset == 0 && reading->error == 0)
        reading->error = begin_field(reading, key, part_type);
    if (reading->error < 0)
        return MHD_NO;
    if (size > 0)
        memcpy(reading->value + reading->size, piece, size);
    reading->size += size;
    return MHD_YES;
}

static int read_fields(struct MHD_Connection *handle, struct reading *reading, const char *body,
                       size_t size)
{
    reading->fields = json_object();
    reading->value = malloc(size + 1);
    if (!reading->fields || !reading->value)
        return problem_no_memory(reading->problem);

    /* With room for the whole body, no value begins with an empty piece. */
    struct MHD_PostProcessor *processor =
        MHD_create_post_processor(handle, size + LEAST_BUFFER, take_piece, reading);
    if (!processor)
        return problem_set(reading->problem, EBADMSG, NULL,
                           "the Content-Type of a multipart form must name its boundary");
    bool is_read = MHD_post_process(processor, body, size) == MHD_YES;
    bool is_whole = MHD_destroy_post_processor(processor) == MHD_YES;

    if (reading->error < 0)
        return reading->error;
    if (!is_read || !is_whole || reading->count == 0)
        return problem_set(reading->problem, EBADMSG, NULL,
                           "the form is cut short, or its parts do not match its boundary");
    return end_field(reading);
}

/* `curl -d` escapes nothing, and the post processor gives up at a second '=' or a line end, and
 * misses a key that has no '='. Returns a new string of the fields as a browser would send them. */
static char *spell_out(const char *text)
{
    char *spelled = malloc(ESCAPE_SIZE * strlen(text) + sizeof "=\n"), *end = spelled;
    const char *stop = text + strlen(text);
    bool in_value = false;

    if (!spelled)
        return NULL;
    while (stop > text && strchr("& \t\n", stop[-1]))
        stop--;
    for (const char *at = text; at < stop; at++) {
        if (*at == '&' && (end == spelled || end[-1] == '&'))
            continue;
        if (*at == '&' && !in_value)
            *end++ = '=';
        if (*at == '\n')
            end = stpcpy(end, "%0A");
        else if (*at == '=' && in_value)
            end = stpcpy(end, "%3D");
        else if (*at == '%' && !(isxdigit((uint8_t)at[1]) && isxdigit((uint8_t)at[2])))
            end = stpcpy(end, "%25");
        else
            *end++ = *at;
        in_value = *at == '=' || (in_value && *at != '&');
    }
    stpcpy(end, in_value ? "\n" : "=\n");
    return spelled;
}

static int read_urlencoded(struct MHD_Connection *handle, struct reading *reading,
                           const struct request *request)
{
    AUTO_FREE char *text = NULL;
    int r = media_type_decode(request->content_type, request->body, request->body_size, &text,
                              reading->problem);

    if (r < 0)
        return r;
    AUTO_FREE char *spelled = spell_out(text);
    if (!spelled)
        return problem_no_memory(reading->problem);
    /* What was not escaped is UTF-8 by now, and must not be converted a second time. */
    if (strlen(text) <= request->body_size && memcmp(text, request->body, strlen(text)) == 0)
        reading->form_type = request->content_type;
    return read_fields(handle, reading, spelled, strlen(spelled));
}

/* Most bodies of curl's type are text or JSON, and are spared the work. */
static bool may_be_urlencoded(const struct request *request)
{
    return media_type_is(request->content_type, MHD_HTTP_POST_ENCODING_FORM_URLENCODED) &&
           *(const char *)request->body != '{' && memchr(request->body, '=', request->body_size);
}

int form_read(struct MHD_Connection *handle, struct request *request, struct problem *problem)
{
    CLEANUP(reading_clear) struct reading reading = {.problem = problem};

    if (request->body_size == 0)
        return 0;
    if (media_type_is(request->content_type, MHD_HTTP_POST_ENCODING_MULTIPART_FORMDATA)) {
        int r = read_fields(handle, &reading, request->body, request->body_size);
        if (r < 0)
            return r;
    } else if (!may_be_urlencoded(request) || read_urlencoded(handle, &reading, request) < 0) {
        return 0;
    }
    request->form = TAKE_PTR(reading.fields);
    return 0;
}
