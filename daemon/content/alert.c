#include "content/alert.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

#include "base/words.h"

void alert_report_clear(struct alert_report *report)
{
    free(TAKE_PTR(report->name));
    free(TAKE_PTR(report->where));
    free(TAKE_PTR(report->summary));
}

char *alert_text(const struct alert_report *report)
{
    const char *rest = after_prefix(report->summary, report->where);
    char *text;

    if (!report->where[0] || (rest && !isalnum((unsigned char)*rest)))
        return strdup(report->summary);
    if (!report->summary[0])
        return strdup(report->where);
    return asprintf(&text, "%s: %s", report->where, report->summary) < 0 ? NULL : text;
}

/* FNV-1a. Keys are stored, so it must stay the same. */
static uint64_t hash(const char *text)
{
    uint64_t sum = 0xcbf29ce484222325;

    for (; *text; text++)
        sum = (sum ^ (unsigned char)*text) * 0x100000001b3;
    return sum;
}

void alert_identify(char name[QUOTA_NAME_LENGTH + 1], const char *prefix, const char *identity)
{
    struct problem ignored;

    if (name_check(identity, NULL, &ignored) < 0 ||
        snprintf(name, QUOTA_NAME_LENGTH + 1, "%s%s", prefix, identity) > QUOTA_NAME_LENGTH)
        snprintf(name, QUOTA_NAME_LENGTH + 1, "%s%016" PRIx64, prefix, hash(identity));
}
