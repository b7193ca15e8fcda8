#include "api/hooks/hooks.h"

#include <errno.h>

#include "api/routes/call.h"
#include "base/log.h"
#include "content/alerts/alert_edits.h"
#include "content/messages.h"

static int post_message(struct call *call, const struct news *news, struct receipt *receipt)
{
    struct page *message;
    int r = news_make_message(news, &message, call->problem);

    if (r == 0)
        r = call_put_page(call, SECTION_MESSAGES, message);
    if (r >= 0)
        receipt->message_id = message_id(message);
    if (r != -EDQUOT)
        return r;
    /* All that waits matters more, and a sender would only take a refusal for a broken display. */
    log_warning("a message from a hook was dropped: %s", call->problem->detail);
    return 0;
}

static int report_alerts(struct call *call, const struct news *news, usec_t wall)
{
    CLEANUP(alert_edits_clear) struct alert_edits edits = {0};
    int r = alert_edits_for_reports(&edits, call->content, news->alerts, news->alert_count,
                                    call->now, wall, call->problem);

    return r < 0 ? r : call_edit(call, edits.items, edits.count);
}

static bool is_message(const struct news *news, const struct content *content)
{
    return news_has_message(news) &&
           (news->alert_count == 0 || !alerts_find(content, news->alerts[0].key));
}

int route_hook(struct call *call)
{
    const struct hook *hook = hooks_find(call->request->method, call->request->path);
    CLEANUP(news_clear) struct news news = {0};
    struct receipt receipt = {.wall = clock_wall()};
    int r = hook ? hook->read(call->request, &news, call->problem)
                 : problem_set(call->problem, ENOENT, NULL, "there is no such hook");

    if (r == 0)
        r = is_message(&news, call->content) ? post_message(call, &news, &receipt)
                                             : report_alerts(call, &news, receipt.wall);
    return r < 0 ? r : hooks_reply(hook, &news, receipt, call->reply);
}
