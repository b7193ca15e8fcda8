#include "api/mqtt/inbox.h"

#include <errno.h>

#include "api/mqtt/topics.h"
#include "api/request_queue.h"
#include "base/words.h"
#include "values/sources/output.h"

enum topic_subject {
    WHOLE,         /* the route has no parameter */
    NAME_IN_TOPIC, /* the next level of the topic; an empty payload removes the thing */
    WORD_IN_PAYLOAD,
};

struct topic_route {
    const char *level;
    enum topic_subject subject;
    bool is_action;  /* happens once, so a retained copy is not acted on */
    bool takes_all;  /* the word "all" stands for the path without its parameter */
    bool is_for_one; /* never for a group, or all displays */
    const char *method, *path, *path_end;
    const char *const *words; /* what the payload may be, where it is not just any name */
};

/* What must be kept of a publish until its request has a reply. */
struct delivery {
    struct api *api;
    struct refusal_handler handler;
    bool removes, is_shared;
    char topic[];
};

static const char *const moves[] = {"next", "previous", "pause", "resume", NULL};

static const struct topic_route topic_routes[] = {
    {"pages", NAME_IN_TOPIC, .method = "PUT", .path = "/v1/pages"},
    {"vars", NAME_IN_TOPIC, .method = "PUT", .path = "/v1/vars"},
    {"glyphs", NAME_IN_TOPIC, .method = "PUT", .path = "/v1/glyphs"},
    {"display", WHOLE, .method = "PATCH", .path = "/v1/display"},
    {"messages", WHOLE, .is_action = true, .method = "POST", .path = "/v1/messages"},
    {"dismiss", WORD_IN_PAYLOAD, .is_action = true, .takes_all = true, .method = "DELETE",
     .path = "/v1/messages"},
    {"rotation", WORD_IN_PAYLOAD, .is_action = true, .method = "POST", .path = "/v1/rotation",
     .words = moves},
    {"show", WORD_IN_PAYLOAD, .is_action = true, .method = "POST", .path = "/v1/pages",
     .path_end = "/show"},
    {"keys", WORD_IN_PAYLOAD, .is_action = true, .is_for_one = true, .method = "POST",
     .path = "/v1/keys"},
};

static const char *const own_topics[] = {TOPIC_STATUS,  TOPIC_SCREEN, TOPIC_HEALTH, TOPIC_ALERTS,
                                         TOPIC_BUTTONS, TOPIC_ERRORS, NULL};

static int find_route(const char *path, const struct topic_route **route, struct problem *problem)
{
    const char *levels[ARRAY_SIZE(topic_routes) + 1] = {0};
    char level[QUOTA_NAME_LENGTH];

    snprintf(level, sizeof level, "%.*s", (int)strcspn(path, "/"), path);
    for (size_t i = 0; i < ARRAY_SIZE(topic_routes); i++) {
        *route = &topic_routes[i];
        levels[i] = (*route)->level;
        if (!streq(level, levels[i]))
            continue;
        if (((*route)->subject == NAME_IN_TOPIC) == (strchr(path, '/') != NULL))
            return 0;
        return problem_set(problem, ENOENT, NULL, "the topic must end in /%s%s", level,
                           (*route)->subject == NAME_IN_TOPIC ? "/NAME" : "");
    }
    words_refuse_unknown(levels, "topic", level, problem);
    return -ENOENT;
}

static int read_word(const struct topic_route *route, const struct mosquitto_message *message,
                     char **word, struct problem *problem)
{
    if (message->payloadlen > QUOTA_BODY_BYTES)
        return request_refuse_size(QUOTA_BODY_BYTES, problem);
    int r = output_first_line(message->payload, message->payloadlen, word, problem);
    if (r == 0 && route->takes_all && strcasecmp(*word, "all") == 0)
        free(TAKE_PTR(*word));
    if (r < 0 || !route->words || !*word)
        return r;
    r = words_choose(route->words, *word, NULL, problem);
    if (r >= 0) /* the same letters, in the route's case */
        memcpy(*word, route->words[r], strlen(*word));
    return r;
}

static void finish_delivery(void *context, struct reply *reply)
{
    AUTO_FREE struct delivery *delivery = context;

    /* Across a fleet, what is to be removed is often not there. */
    if (delivery->removes && reply->status == 404)
        reply->status = 204;
    if (reply->status)
        api_count_reply(delivery->api, reply->status);
    if (reply->status >= 400)
        delivery->handler.on_refusal(delivery->handler.context, delivery->topic, reply);
}

/* Returns 1 where the reply comes later. */
static int call_api(struct delivery *delivery, const struct topic_route *route, const char *name,
                    const struct mosquitto_message *message, struct reply *reply)
{
    size_t body_size = route->subject == WORD_IN_PAYLOAD ? 0 : message->payloadlen;
    char path[QUOTA_NAME_LENGTH + 32];

    /* The widest form of a name, which is still one level of a path. The route checks further. */
    if (name && page_name_check(name, "name", &reply->problem) < 0)
        return -EINVAL;
    snprintf(path, sizeof path, "%s%s%s%s", route->path, name ? "/" : "", name ?: "",
             route->path_end ?: "");

    const struct request request = {delivery->removes ? "DELETE" : route->method, path,
                                    .body = message->payload, .body_size = body_size};
    return api_submit(delivery->api, &request, reply,
                      (struct reply_handler){finish_delivery, delivery}) != NULL;
}

static int handle(struct delivery *delivery, const char *path,
                  const struct mosquitto_message *message, struct reply *reply)
{
    const struct topic_route *route;
    AUTO_FREE char *word = NULL;

    int r = find_route(path, &route, &reply->problem);
    /* Elsewhere an empty payload only clears what the broker retained. */
    if (message->payloadlen == 0 && (r < 0 || route->subject != NAME_IN_TOPIC))
        return 0;
    if (r < 0 || (route->is_action && message->retain))
        return r;
    if (route->is_for_one && delivery->is_shared)
        return problem_set(&reply->problem, ENOENT, NULL,
                           "%s are taken only under a display's own name", route->level);
    if (route->subject == NAME_IN_TOPIC)
        return call_api(delivery, route, strchr(path, '/') + 1, message, reply);
    if (route->subject == WORD_IN_PAYLOAD)
        r = read_word(route, message, &word, &reply->problem);
    return r < 0 ? r : call_api(delivery, route, word, message, reply);
}

void inbox_handle(struct api *api, const char *path, bool is_shared,
                  const struct mosquitto_message *message, struct refusal_handler handler)
{
    CLEANUP(reply_clear) struct reply reply = {0};
    size_t topic_size = strlen(message->topic) + 1;

    if (words_find(own_topics, path) >= 0)
        return;
    struct delivery *delivery = malloc(sizeof *delivery + topic_size);
    if (!delivery)
        return;
    *delivery = (struct delivery){api, handler, .removes = message->payloadlen == 0,
                                  .is_shared = is_shared};
    memcpy(delivery->topic, message->topic, topic_size);

    int r = handle(delivery, path, message, &reply);
    if (r < 0)
        reply_refuse_errno(&reply, r);
    if (r <= 0)
        finish_delivery(delivery, &reply);
}
