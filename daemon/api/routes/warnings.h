/* The "warnings" of a reply to a page or message. */
#pragma once

#include "api/routes/call.h"

/* Adds them to the reply's JSON, if the page gives cause for any. */
void call_add_warnings(const struct call *call, const struct page *page);

/* The same for a page that was taken, whose warnings also go to the log. */
void call_report_warnings(const struct call *call, const struct page *page);
