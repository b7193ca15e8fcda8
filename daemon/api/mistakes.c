#include "api/mistakes.h"

#include <errno.h>
#include <stdio.h>

#include "base/words.h"

static const char spaces[] = " \t\n";
static const char key_characters[] = "abcdefghijklmnopqrstuvwxyz_";

/* Each mark comes before those that it begins with. */
static const struct quote {
    const char *mark, *fault;
} quotes[] = {
    {"\\\"", "a backslash before its quotes"},
    {"\"\"", "doubled quotes"},
    {"\"", NULL},
    {"'", "single quotes"},
    {"`", "backquotes"},
    {"“", "typographic quotes"},
    {"”", "typographic quotes"},
    {"„", "typographic quotes"},
    {"‘", "typographic quotes"},
    {"’", "typographic quotes"},
    {"«", "typographic quotes"},
    {"»", "typographic quotes"},
    {"", "no quotes, which a shell may have taken"},
};

/* Passes over a quote and the spaces around it. Returns what is wrong with it, or NULL. */
static const char *take_quote(const char **text)
{
    const struct quote *quote = quotes;

    *text += strspn(*text, spaces);
    while (!after_prefix(*text, quote->mark))
        quote++;
    *text += strlen(quote->mark);
    *text += strspn(*text, spaces);
    return quote->fault;
}

int mistake_in_quoting(const char *text, const char *const *fields, struct problem *problem)
{
    char key[32];

    /* cmd.exe passes single quotes on, and JSON that was encoded twice is a string. */
    text += strspn(text, spaces);
    bool is_wrapped = *text != '{';
    take_quote(&text);
    if (*text++ != '{')
        return 0;

    const char *opening = take_quote(&text);
    size_t length = strspn(text, key_characters);
    snprintf(key, sizeof key, "%.*s", (int)MIN(length, sizeof key), text);
    text += length;
    const char *closing = take_quote(&text);
    const char *fault = is_wrapped ? "quotes around it" : opening ?: closing;

    if (!fault || length == 0 || *text != ':' || (fields && words_find(fields, key) < 0))
        return 0;
    return problem_set(problem, EBADMSG, NULL,
                       "the body looks like JSON with %s; JSON needs straight double quotes, as in "
                       "{\"%s\": \"...\"}%s",
                       fault, key, fields ? ". To show it as it is, send it as text/plain" : "");
}

/* Only the fields that carry content: any other may be a cache-buster, or a try at a filter. */
static const struct {
    const char *path, *method;
    const char *fields[6];
} writes[] = {
    {"/v1/pages", "POST", {"text", "lines"}},
    {"/v1/messages", "POST", {"text", "lines"}},
    {"/v1/vars", "POST", {"value"}},
    {"/v1/glyphs", "POST", {"rows"}},
    {"/v1/display", "PATCH", {"backlight", "on", "cursor", "brightness", "color"}},
};

int mistake_in_get(const struct request *request, struct problem *problem)
{
    for (size_t i = 0; request->query && i < ARRAY_SIZE(writes); i++) {
        for (const char *const *field = writes[i].fields; *field; field++) {
            if (json_object_get(request->query, *field) &&
                after_prefix(request->path, writes[i].path))
                return problem_set(problem, EBADMSG, *field,
                                   "a GET changes nothing; use %s, with %s in the body",
                                   writes[i].method, *field);
        }
    }
    return 0;
}
