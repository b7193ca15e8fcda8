#include "api/describe.h"
#include "api/routes/call.h"
#include "content/alerts/alert_edits.h"

int route_list_alerts(struct call *call)
{
    return reply_json(call->reply, 200, describe_alerts(call->content));
}

int route_acknowledge_alert(struct call *call)
{
    CLEANUP(alert_edits_clear) struct alert_edits edits = {0};
    int r = alert_edits_to_acknowledge(&edits, call->content, call->name, call->now, call->problem);

    if (r == 0)
        r = call_edit(call, edits.items, edits.count);
    if (r < 0)
        return r;
    return reply_json(call->reply, 200, describe_alert(alerts_find(call->content, call->name)));
}

int route_end_alert(struct call *call)
{
    CLEANUP(alert_edits_clear) struct alert_edits edits = {0};
    int r = alert_edits_to_end(&edits, call->content, call->name, call->problem);

    return r < 0 ? r : call_edit(call, edits.items, edits.count);
}
