/* What a monitoring tool says of one alert. */
#pragma once

#include "content/page.h"

/* In characters. More would scroll for minutes. */
enum { ALERT_NAME_LENGTH = 64, ALERT_WHERE_LENGTH = 64, ALERT_SUMMARY_LENGTH = 200 };

/* The three texts are one line each, and all but the name may be empty. A resolution needs only its
 * key. */
struct alert_report {
    char key[QUOTA_NAME_LENGTH + 1];
    char *name;             /* what is wrong; alerts of one name share a page */
    char *where;            /* a host, or a monitor */
    char *summary;          /* the rest */
    enum priority priority; /* high or normal */
    bool is_repeated;       /* by its sender, so that a long silence means that it has ended */
    bool is_resolved;
};

void alert_report_clear(struct alert_report *report);

/* Where, and then the summary, as a new string. NULL without memory. */
char *alert_text(const struct alert_report *report);

/* Writes `prefix` and `identity` as a name, or with a hash in place of an identity that is too long
 * for that or not safe in a URL. */
void alert_identify(char name[QUOTA_NAME_LENGTH + 1], const char *prefix, const char *identity);
