#include "content/messages.h"

#include <errno.h>

#include "api/describe.h"
#include "api/routes/call.h"

int route_list_messages(struct call *call)
{
    json_t *messages = describe_pages(call->api, content_messages(call->content), call->now);
    return reply_json(call->reply, 200, json_pack("{so}", "messages", messages));
}

int route_post_message(struct call *call)
{
    struct page *message;
    int r = call_read_page(call, PAGE_MESSAGE, &message);

    if (r == 0)
        r = call_put_page(call, SECTION_MESSAGES, message);
    if (r < 0)
        return r;
    r = reply_json(call->reply, r ? 201 : 200, describe_page(call->api, message, call->now));
    call_report_warnings(call, message);
    return r;
}

int route_dismiss_messages(struct call *call)
{
    const struct request *request = call->request;

    /* Both are attempts to name one message, such as /v1/messages/$ID with an empty ID. */
    if (request->body_size > 0 || request->path[strlen(request->path) - 1] == '/')
        return problem_set(call->problem, EINVAL, NULL,
                           "one message is dismissed at /v1/messages/ID, and all at /v1/messages "
                           "with no final slash and no body");
    return call_edit(call, &(struct edit){.section = SECTION_MESSAGES}, 1);
}

int route_dismiss_message(struct call *call)
{
    return call_edit(call, &(struct edit){SECTION_MESSAGES, .name = call->name}, 1);
}
