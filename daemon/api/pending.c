#include "api/pending.h"

static size_t size_of(const char *text)
{
    return text ? strlen(text) + 1 : 0;
}

static void *copy_to(char **end, const void *data, size_t size)
{
    void *copy = *end;

    if (!data)
        return NULL;
    *end = mempcpy(copy, data, size);
    return copy;
}

struct pending *pending_new(const struct request *request, struct reply_handler handler)
{
    struct request copy = *request;
    const char **const texts[] = {&copy.method, &copy.path, &copy.content_type, &copy.accept};
    size_t bytes = sizeof(struct pending) + request->body_size;

    for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
        bytes += size_of(*texts[i]);
    struct pending *pending = malloc(bytes);
    if (!pending)
        return NULL;

    char *end = (char *)(pending + 1);
    for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
        *texts[i] = copy_to(&end, *texts[i], size_of(*texts[i]));
    copy.body = copy_to(&end, request->body, request->body_size);
    json_incref(copy.query);
    json_incref(copy.headers);
    json_incref(copy.form);
    *pending = (struct pending){copy, handler, .bytes = bytes};
    return pending;
}

void pending_finish(struct pending *pending, struct reply *reply)
{
    if (pending->handler.on_reply)
        pending->handler.on_reply(pending->handler.context, reply);
    reply_clear(reply);
    json_decref(pending->request.query);
    json_decref(pending->request.headers);
    json_decref(pending->request.form);
    free(pending);
}
