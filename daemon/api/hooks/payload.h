/* A hook's body. It is read more leniently than others, since nobody sees a refusal: whatever its
 * type says, with repeated keys, huge numbers and halves of emoji. */
#pragma once

#include "api/request.h"

struct payload {
    char *text;                  /* the body in UTF-8 */
    json_t *json;                /* NULL unless the body is JSON */
    struct problem why_not_json; /* has no detail unless it starts like JSON and is none */
};

int payload_read(struct payload *payload, const struct request *request, struct problem *problem);
/* The same, but a form counts as JSON: the JSON in its field `json_field`, which may be NULL, or
 * else an object of its fields. */
int payload_read_with_form(struct payload *payload, const struct request *request,
                           const char *json_field, struct problem *problem);
void payload_clear(struct payload *payload);

/* Returns the error for a payload that is not what the hook `takes`. If the payload looks meant for
 * another route than `own_route`, the error names that one. */
int payload_refuse(const struct payload *payload, const char *own_route, const char *takes,
                   struct problem *problem);

/* The first of these fields that is a string and not empty, or NULL. */
#define payload_text(object, ...)                                                                  \
    payload_first_text(object, (const char *const[]){__VA_ARGS__, NULL})
const char *payload_first_text(const json_t *object, const char *const *fields);
