#include "content/page.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "base/words.h"
#include "content/fields.h"
#include "content/rows.h"

#define DEFAULT_DURATION (5 * USEC_PER_SEC)
/* The glass needs 150 to 250 ms to settle; faster steps smear. */
#define DEFAULT_SCROLL_STEP (350 * USEC_PER_MSEC)
#define TEN_YEARS_S 315360000

/* `status` is what a reply adds. It is passed over, so that what was read can be sent back. */
#define SHARED_FIELDS                                                                              \
    "lines", "text", "template", "align", "overflow", "scroll_ms", "duration", "ttl", "stale",     \
        "priority", "flash", "hidden", "color"
static const char *const file_fields[] = {SHARED_FIELDS, "when", "hold", "name", NULL};
static const char *const api_fields[] = {SHARED_FIELDS, "when", "hold", "name", "status", NULL};
static const char *const message_fields[] = {SHARED_FIELDS, "sticky", "key", NULL};

const char *const priority_names[] = {"low", "normal", "high", NULL};

struct page *page_new(enum page_kind kind)
{
    struct page *page = malloc(sizeof *page);

    if (page)
        *page = (struct page){
            .kind = kind,
            .layout.is_template = kind == PAGE_FROM_FILE,
            .layout.scroll_step = DEFAULT_SCROLL_STEP,
            .layout.duration = DEFAULT_DURATION,
            .priority = PRIORITY_NORMAL,
            .ttl = USEC_NEVER,
            .expires = USEC_NEVER,
        };
    return page;
}

void page_free(struct page *page)
{
    if (!page || page->other_holders-- > 0)
        return;
    rows_free(&page->layout);
    rows_free(&page->stale_layout);
    when_clear(&page->when);
    free(page->stale);
    free(page->key);
    free(page);
}

static struct row page_style(const struct page *page)
{
    return (struct row){.align = page->align, .overflow = page->overflow};
}

static int read_name(struct page *page, const json_t *json, struct problem *problem)
{
    const char *name = NULL;

    if (field_string(json, "name", &name, problem) < 0)
        return -EINVAL;
    if (!name && page->kind == PAGE_FROM_FILE)
        return problem_set(problem, EINVAL, "name", "a page needs a name");
    if (name && name_check(name, "name", problem) < 0)
        return -EINVAL;
    snprintf(page->name, sizeof page->name, "%s", name ? name : "default");
    return 0;
}

/* A key stands where an id or the word "all" can, so it must look like neither. */
static int read_key(struct page *page, const json_t *json, struct problem *problem)
{
    const char *key = NULL;

    if (field_string(json, "key", &key, problem) < 0 ||
        (key && name_check(key, "key", problem) < 0))
        return -EINVAL;
    if (!key)
        return 0;
    if (!isalpha((unsigned char)key[0]) || strcasecmp(key, "all") == 0)
        return problem_set(problem, EINVAL, "key",
                           "a key starts with a letter, and is not \"all\"");
    page->key = strdup(key);
    return page->key ? 0 : problem_no_memory(problem);
}

static int read_times(struct page *page, const json_t *json, struct problem *problem)
{
    const struct range seconds = {0.01, TEN_YEARS_S}, step_ms = {10, 60000};
    struct layout *layout = &page->layout;

    if (field_time(json, "scroll_ms", USEC_PER_MSEC, step_ms, &layout->scroll_step, problem) < 0 ||
        field_time(json, "duration", USEC_PER_SEC, seconds, &layout->duration, problem) < 0)
        return -EINVAL;
    return field_time(json, "ttl", USEC_PER_SEC, seconds, &page->ttl, problem);
}

static int read_options(struct page *page, const json_t *json, struct problem *problem)
{
    struct row style = page_style(page);
    int priority = field_keyword(json, "priority", priority_names, page->priority, problem);

    if (priority < 0 || rows_read_style(json, &style, problem) < 0 ||
        field_bool(json, "template", &page->layout.is_template, problem) < 0 ||
        field_bool(json, "hidden", &page->hidden, problem) < 0 ||
        field_bool(json, "sticky", &page->sticky, problem) < 0 ||
        field_bool(json, "flash", &page->flash, problem) < 0)
        return -EINVAL;
    if (page->hidden && page->kind == PAGE_MESSAGE)
        return problem_set(problem, EINVAL, "hidden", "a message cannot be hidden");
    page->priority = priority;
    page->align = style.align;
    page->overflow = style.overflow;
    return 0;
}

static int read_color(struct page *page, const json_t *json, struct problem *problem)
{
    const json_t *field = field_get(json, "color");

    if (!field)
        return 0;
    if (color_parse(&page->color, json_string_value(field), "color", problem) < 0)
        return -EINVAL;
    snprintf(page->color_text, sizeof page->color_text, "%s", json_string_value(field));
    return 0;
}

static int read_rows(struct page *page, const json_t *json, struct problem *problem)
{
    const json_t *lines = field_get(json, "lines");
    const char *text = NULL;

    if (field_string(json, "text", &text, problem) < 0)
        return -EINVAL;
    if (!lines == !text)
        return problem_set(problem, EINVAL, text ? "text" : "lines",
                           text ? "give lines or text, not both" : "give lines or text to show");

    int r = text ? rows_add_text(&page->layout, text, page_style(page), problem)
                 : rows_add_lines(&page->layout, lines, page_style(page), problem);
    if (r < 0)
        problem_nest(problem, text ? "text" : "lines");
    return r;
}

static int read_stale(struct page *page, const json_t *json, struct problem *problem)
{
    const char *stale = NULL;

    if (field_string(json, "stale", &stale, problem) < 0)
        return -EINVAL;
    if (!stale)
        return 0;
    if (page->ttl == USEC_NEVER)
        return problem_set(problem, EINVAL, "stale", "stale text needs a ttl to say when it shows");
    page->stale = strdup(stale);
    if (!page->stale)
        return problem_no_memory(problem);
    page->stale_layout = (struct layout){.is_template = page->layout.is_template,
                                         .scroll_step = page->layout.scroll_step,
                                         .duration = page->layout.duration};

    int r = rows_add_text(&page->stale_layout, stale, page_style(page), problem);
    if (r < 0)
        problem_nest(problem, "stale");
    return r;
}

static int read_when(struct page *page, const json_t *json, struct problem *problem)
{
    return when_read(&page->when, json, problem);
}

static int check_has_no_condition(const json_t *message, struct problem *problem)
{
    const char *field = json_object_get(message, "when") ? "when" : "hold";

    if (!json_object_get(message, field))
        return 0;
    return problem_set(problem, EINVAL, field, "a message takes no %s; send it as a page", field);
}

const char *const *page_fields(enum page_kind kind)
{
    if (kind == PAGE_FROM_FILE)
        return file_fields;
    return kind == PAGE_MESSAGE ? message_fields : api_fields;
}

int page_from_json(struct page **page, json_t *json, enum page_kind kind, struct problem *problem)
{
    static int (*const readers[])(struct page *, const json_t *, struct problem *) = {
        read_name,  read_key,  read_times, read_options,
        read_color, read_rows, read_stale, read_when};
    CLEANUP(page_freep) struct page *fresh = page_new(kind);

    if (!fresh)
        return problem_no_memory(problem);
    int r = kind == PAGE_MESSAGE ? check_has_no_condition(json, problem) : 0;
    if (r == 0)
        r = fields_check(json, page_fields(kind), problem);
    for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(readers); i++)
        r = readers[i](fresh, json, problem);
    if (r < 0)
        return r;
    fresh->bytes =
        rows_bytes(&fresh->layout) + rows_bytes(&fresh->stale_layout) + when_bytes(&fresh->when);
    *page = TAKE_PTR(fresh);
    return 0;
}

json_t *page_to_json(const struct page *page)
{
    const struct layout *layout = &page->layout;
    bool is_message = page->kind == PAGE_MESSAGE;

    // clang-format off
    json_auto_t *json = json_pack("{ss* so sb ss ss so so so* ss* ss so* so* so* ss* ss*}",
        "name", is_message ? NULL : page->name,
        "lines", rows_to_json(layout, page_style(page)),
        "template", layout->is_template,
        "align", align_names[page->align],
        "overflow", overflow_names[page->overflow],
        "scroll_ms", time_to_json(layout->scroll_step, USEC_PER_MSEC),
        "duration", time_to_json(layout->duration, USEC_PER_SEC),
        "ttl", page->ttl == USEC_NEVER ? NULL : time_to_json(page->ttl, USEC_PER_SEC),
        "stale", page->stale,
        "priority", priority_names[page->priority],
        "hidden", is_message ? NULL : json_boolean(page->hidden),
        "sticky", is_message ? json_boolean(page->sticky) : NULL,
        "flash", is_message || page->flash ? json_boolean(page->flash) : NULL,
        "key", page->key,
        "color", page->color_text[0] ? page->color_text : NULL);
    // clang-format on
    return json && when_write(&page->when, json) == 0 ? TAKE_PTR(json) : NULL;
}

static bool rows_have_same_text(const struct layout *a, const struct layout *b)
{
    for (size_t i = 0; a->row_count == b->row_count && i < a->row_count; i++)
        if (!streq(a->rows[i].text, b->rows[i].text))
            return false;
    return a->row_count == b->row_count;
}

bool page_equal(const struct page *a, const struct page *b)
{
    /* Most writes change the text, and are spared the rest. */
    if (!rows_have_same_text(&a->layout, &b->layout))
        return false;

    json_auto_t *json_a = page_to_json(a);
    json_auto_t *json_b = page_to_json(b);
    return json_equal(json_a, json_b);
}

bool page_is_stored_as(const struct page *page, const struct page *old)
{
    return old && page->ttl == USEC_NEVER && page_equal(page, old);
}

json_t *page_field_from_text(const char *field, const char *text)
{
    static const char *const numbers[] = {"scroll_ms", "duration", "ttl", NULL};
    static const char *const switches[] = {"template", "hidden", "sticky", "flash", NULL};
    static const char *const yes[] = {"", "true", "1", "yes", "on", NULL};
    static const char *const no[] = {"false", "0", "no", "off", NULL};

    if (words_find(numbers, field) >= 0 && is_made_of(text, DIGITS ".")) {
        char *end;
        double number = strtod(text, &end);
        if (*end == '\0' && isfinite(number))
            return json_real(number);
    }
    if (words_find(switches, field) >= 0 && words_find(yes, text) >= 0)
        return json_true();
    if (words_find(switches, field) >= 0 && words_find(no, text) >= 0)
        return json_false();
    return json_string(text);
}
