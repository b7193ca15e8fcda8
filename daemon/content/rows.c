#include "content/rows.h"

#include <errno.h>

#include "base/quota.h"
#include "base/words.h"
#include "content/json_fields.h"
#include "render/template.h"

/* Empty rows take memory too. Not sizeof, so that the limit is the same on every machine. */
enum { BYTES_PER_ROW = 16 };

const char *const align_names[] = {"left", "center", "right", NULL};
const char *const overflow_names[] = {"scroll", "bounce", "wrap", "clip", NULL};

static int add_row(struct layout *layout, const char *text, size_t length, struct row row,
                   struct problem *problem)
{
    if (layout->row_count == QUOTA_ROWS)
        return problem_set(problem, E2BIG, NULL, "over the limit of %d rows a page", QUOTA_ROWS);
    if (count_characters(text, length) > QUOTA_ROW_CHARACTERS)
        return problem_set(problem, E2BIG, NULL, "row %zu is over the limit of %d characters a row",
                           layout->row_count + 1, QUOTA_ROW_CHARACTERS);

    struct row *rows = reallocarray(layout->rows, layout->row_count + 1, sizeof *rows);
    if (!rows)
        return problem_no_memory(problem);
    layout->rows = rows;
    row.text = strndup(text, length);
    if (!row.text)
        return problem_no_memory(problem);
    rows[layout->row_count++] = row;
    if (!layout->is_template || !strpbrk(row.text, "{}"))
        return 0;
    return template_parse(&rows[layout->row_count - 1].template, row.text, problem);
}

int rows_add_text(struct layout *layout, const char *text, struct row style,
                  struct problem *problem)
{
    do {
        size_t length = strcspn(text, "\r\n");
        int r = add_row(layout, text, length, style, problem);
        if (r < 0)
            return r;
        text += length;
        text += *text == '\r';
        text += *text == '\n';
    } while (*text);
    return 0;
}

/* Reads a row's own `align` and `overflow`. */
static int read_style(const json_t *object, struct row *style, struct problem *problem)
{
    int align = field_keyword(object, "align", align_names, style->align, problem);
    if (align < 0)
        return align;
    int overflow = field_keyword(object, "overflow", overflow_names, style->overflow, problem);
    if (overflow < 0)
        return overflow;
    style->align = align;
    style->overflow = overflow;
    return 0;
}

static int add_line(struct layout *layout, json_t *line, struct row style, struct problem *problem)
{
    static const char *const known[] = {"text", "align", "overflow", "big", NULL};
    const char *text = NULL;

    if (json_is_string(line))
        return rows_add_text(layout, json_string_value(line), style, problem);
    if (!json_is_object(line))
        return problem_set(problem, EINVAL, NULL,
                           "a row is a string, or an object of text, align, overflow and big");
    if (fields_check(line, known, problem) < 0 || field_string(line, "text", &text, problem) < 0 ||
        read_style(line, &style, problem) < 0 || field_bool(line, "big", &style.big, problem) < 0)
        return -EINVAL;
    if (!text)
        return problem_set(problem, EINVAL, "text", "a row needs its text");
    return rows_add_text(layout, text, style, problem);
}

int rows_add_lines(struct layout *layout, const json_t *lines, struct row style,
                   struct problem *problem)
{
    size_t index;
    json_t *line;

    if (json_array_size(lines) == 0)
        return problem_set(problem, EINVAL, NULL, "lines must be a list of one or more rows");
    json_array_foreach (lines, index, line) {
        int r = add_line(layout, line, style, problem);
        if (r < 0) {
            problem_nest(problem, "[%zu]", index);
            return r;
        }
    }
    return 0;
}

static json_t *row_to_json(const struct row *row, struct row style)
{
    if (row->align == style.align && row->overflow == style.overflow && !row->big)
        return json_string(row->text);
    return json_pack("{ss ss ss sb}", "text", row->text, "align", align_names[row->align],
                     "overflow", overflow_names[row->overflow], "big", row->big);
}

json_t *rows_to_json(const struct layout *layout, struct row style)
{
    json_auto_t *lines = json_array();

    for (size_t i = 0; i < layout->row_count; i++)
        if (json_array_append_new(lines, row_to_json(&layout->rows[i], style)) < 0)
            return NULL;
    return TAKE_PTR(lines);
}

size_t rows_bytes(const struct layout *layout)
{
    size_t bytes = 0;

    for (size_t i = 0; i < layout->row_count; i++)
        bytes +=
            BYTES_PER_ROW + strlen(layout->rows[i].text) + template_bytes(layout->rows[i].template);
    return bytes;
}

void rows_free(struct layout *layout)
{
    for (size_t i = 0; i < layout->row_count; i++) {
        free(layout->rows[i].text);
        template_free(layout->rows[i].template);
    }
    free(layout->rows);
}
