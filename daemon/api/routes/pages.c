#include "content/pages.h"
#include "api/describe.h"
#include "api/routes/call.h"

int route_list_pages(struct call *call)
{
    json_t *pages = describe_pages(call->api, content_pages(call->content), call->now);
    return reply_json(call->reply, 200, json_pack("{so}", "pages", pages));
}

int route_get_page(struct call *call)
{
    struct page *page;
    int r = pages_get(call->content, call->name, &page, call->problem);

    return r < 0 ? r : reply_json(call->reply, 200, describe_page(call->api, page, call->now));
}

int route_put_page(struct call *call)
{
    struct page *page;
    int r = call_read_page(call, PAGE_FROM_API, &page);

    if (r == 0)
        r = call_put_page(call, SECTION_PAGES, page);
    if (r < 0)
        return r;
    /* Echoing the whole page would cost as much again as taking it. */
    r = reply_json(call->reply, r ? 201 : 200, json_pack("{ss}", "name", page->name));
    call_report_warnings(call, page);
    return r;
}

int route_delete_page(struct call *call)
{
    return call_edit(call, &(struct edit){SECTION_PAGES, .name = call->name}, 1);
}
