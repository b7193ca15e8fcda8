/* lcdd's HTTP API, over its socket or a URL. Errors are those of failure.h. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

/* Each may be NULL. */
struct api_client_options {
    const char *socket, *url, *token_file, *cacert;
};

struct api_client;

int api_client_new(struct api_client **client, const struct api_client_options *options,
                   struct problem *problem);
void api_client_free(struct api_client *client);
DEFINE_CLEANUP(struct api_client *, api_client_free)

/* Sends `body` (may be NULL) as JSON. */
int api_client_request(struct api_client *client, const char *method, const char *path,
                       const json_t *body, struct problem *problem);

/* The body of the last reply, even if it was an error; NULL if there was none. The client owns it
 * until the next request. */
json_t *api_client_reply(const struct api_client *client);

/* Returns a negative errno to end the stream. */
typedef int event_handler(void *context, const char *event, json_t *data);

/* Reads the event stream until it or the handler fails. */
int api_client_listen(struct api_client *client, event_handler *handler, void *context,
                      struct problem *problem);
