#include "api/describe.h"
#include "api/routes/call.h"
#include "content/schedule/navigation.h"

int route_get_rotation(struct call *call)
{
    return reply_json(call->reply, 200, describe_rotation(call->content));
}

int route_show_page(struct call *call)
{
    int r = navigation_show(call->content, call->name, call->problem);
    return r < 0 ? r : route_get_rotation(call);
}

int route_next(struct call *call)
{
    navigation_step(call->content, STEP_NEXT);
    return route_get_rotation(call);
}

int route_previous(struct call *call)
{
    navigation_step(call->content, STEP_PREVIOUS);
    return route_get_rotation(call);
}

int route_pause(struct call *call)
{
    navigation_pause(call->content, true);
    return route_get_rotation(call);
}

int route_resume(struct call *call)
{
    navigation_pause(call->content, false);
    return route_get_rotation(call);
}
