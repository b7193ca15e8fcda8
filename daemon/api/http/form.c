#include "api/http/form.h"

#include <ctype.h>
#include <errno.h>

#include "api/request.h"
#include "base/decode.h"

enum {
    MOST_FIELDS = 256,
    ESCAPE_SIZE = 3,   /* %XX */
    LEAST_BUFFER = 256 /* the post processor's rule */
};

/* The post processor gives a value in pieces, and does not say which is the last. */
struct form_reader {
    json_t *fields;
    unsigned count;
    const char *form_type; /* whose charset the values are in; may be NULL */
    char *key, *part_type, *value;
    size_t size;
    int error;
    struct problem *problem;
};

static void forget_field(struct form_reader *reader)
{
    free(TAKE_PTR(reader->key));
    free(TAKE_PTR(reader->part_type));
    reader->size = 0;
}

static void form_reader_clear(struct form_reader *reader)
{
    forget_field(reader);
    free(reader->value);
    json_decref(reader->fields);
}

static int add_value(json_t *fields, const char *key, const char *value)
{
    json_t *earlier = json_object_get(fields, key);

    if (json_is_array(earlier))
        return json_array_append_new(earlier, json_string(value));
    return json_object_set_new(fields, key,
                               earlier ? json_pack("[Os]", earlier, value) : json_string(value));
}

static int end_field(struct form_reader *reader)
{
    AUTO_FREE char *key = NULL;
    AUTO_FREE char *value = NULL;

    if (!reader->key)
        return 0;
    int r = decode_text(reader->key, strlen(reader->key), NULL, &key, reader->problem);
    if (r == 0)
        r = media_type_decode(reader->part_type ?: reader->form_type, reader->value, reader->size,
                              &value, reader->problem);
    if (r == 0 && add_value(reader->fields, key, value) < 0)
        r = problem_no_memory(reader->problem);
    forget_field(reader);
    return r;
}

static int begin_field(struct form_reader *reader, const char *key, const char *part_type)
{
    int r = end_field(reader);

    if (r < 0)
        return r;
    if (++reader->count > MOST_FIELDS)
        return problem_set(reader->problem, E2BIG, NULL, "the form is over the limit of %d fields",
                           MOST_FIELDS);
    reader->key = strdup(key ?: "");
    reader->part_type = part_type ? strdup(part_type) : NULL;
    return reader->key ? 0 : problem_no_memory(reader->problem);
}

static enum MHD_Result take_piece(void *context, UNUSED enum MHD_ValueKind kind, const char *key,
                                  UNUSED const char *filename, const char *part_type,
                                  UNUSED const char *transfer_encoding, const char *piece,
                                  uint64_t offset, size_t size)
{
    struct form_reader *reader = context;

    if (offset == 0 && reader->error == 0)
        reader->error = begin_field(reader, key, part_type);
    if (reader->error < 0)
        return MHD_NO;
    if (size > 0)
        memcpy(reader->value + reader->size, piece, size);
    reader->size += size;
    return MHD_YES;
}

static int read_fields(struct MHD_Connection *handle, struct form_reader *reader, const char *body,
                       size_t size)
{
    reader->fields = json_object();
    reader->value = malloc(size + 1);
    if (!reader->fields || !reader->value)
        return problem_no_memory(reader->problem);

    /* The buffer holds the whole body, so no value begins with an empty piece. */
    struct MHD_PostProcessor *processor =
        MHD_create_post_processor(handle, size + LEAST_BUFFER, take_piece, reader);
    if (!processor)
        return problem_set(reader->problem, EBADMSG, NULL,
                           "the Content-Type of a multipart form must name its boundary");
    bool is_read = MHD_post_process(processor, body, size) == MHD_YES;
    bool is_whole = MHD_destroy_post_processor(processor) == MHD_YES;

    if (reader->error < 0)
        return reader->error;
    if (!is_read || !is_whole || reader->count == 0)
        return problem_set(reader->problem, EBADMSG, NULL,
                           "the form is cut short, or its parts do not match its boundary");
    return end_field(reader);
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

static int read_urlencoded(struct MHD_Connection *handle, struct form_reader *reader,
                           const struct request *request)
{
    AUTO_FREE char *text = NULL;
    int r = media_type_decode(request->content_type, request->body, request->body_size, &text,
                              reader->problem);

    if (r < 0)
        return r;
    AUTO_FREE char *spelled = spell_out(text);
    if (!spelled)
        return problem_no_memory(reader->problem);
    /* What was not escaped is UTF-8 by now, and must not be converted a second time. */
    if (strlen(text) <= request->body_size && memcmp(text, request->body, strlen(text)) == 0)
        reader->form_type = request->content_type;
    return read_fields(handle, reader, spelled, strlen(spelled));
}

/* curl sends text and JSON with this type too, and those need not be parsed as a form. */
static bool may_be_urlencoded(const struct request *request)
{
    return media_type_is(request->content_type, MHD_HTTP_POST_ENCODING_FORM_URLENCODED) &&
           *(const char *)request->body != '{' && memchr(request->body, '=', request->body_size);
}

int form_read(struct MHD_Connection *handle, struct request *request, struct problem *problem)
{
    CLEANUP(form_reader_clear) struct form_reader reader = {.problem = problem};

    if (request->body_size == 0)
        return 0;
    if (media_type_is(request->content_type, MHD_HTTP_POST_ENCODING_MULTIPART_FORMDATA)) {
        int r = read_fields(handle, &reader, request->body, request->body_size);
        if (r < 0)
            return r;
    } else if (!may_be_urlencoded(request) || read_urlencoded(handle, &reader, request) < 0) {
        return 0;
    }
    request->form = TAKE_PTR(reader.fields);
    return 0;
}
