#include "render/filters/kinds.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/words.h"
#include "render/cells.h"
#include "render/filters/escape.h"
#include "render/filters/moment.h"
#include "render/number.h"

enum { MOST_DECIMALS = 9, WIDEST = 255, LONGEST_CHARACTER = 4 };

static int parse_whole(struct filter *filter, const char *argument, int most,
                       struct problem *problem)
{
    filter->number = number_read_bare(argument);
    if (filter->number >= 0 && filter->number <= most && filter->number == floor(filter->number))
        return 0;
    return problem_set(problem, EINVAL, NULL, "it takes a whole number from 0 to %d", most);
}

static int parse_decimals(struct filter *filter, char *argument, struct problem *problem)
{
    return parse_whole(filter, argument ?: "0", MOST_DECIMALS, problem);
}

static int parse_width(struct filter *filter, char *argument, struct problem *problem)
{
    return parse_whole(filter, argument, WIDEST, problem);
}

static int parse_number(struct filter *filter, char *argument, struct problem *problem)
{
    filter->number = number_read_bare(argument);
    return isnan(filter->number) ? problem_set(problem, EINVAL, NULL, "it takes a number") : 0;
}

static int parse_range(struct filter *filter, char *argument, struct problem *problem)
{
    filter->number = number_read_quantity(strsep(&argument, ":"));
    filter->second_number = number_read_quantity(argument);
    if (islessgreater(filter->number, filter->second_number))
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "it takes two different numbers, and a width goes before the filters");
}

static int parse_text(struct filter *filter, char *argument, struct problem *problem)
{
    filter->text = argument ? unescape(argument) : NULL;
    return argument ? 0 : problem_set(problem, EINVAL, NULL, "it takes a text");
}

static int parse_map(struct filter *filter, char *argument, struct problem *problem)
{
    if (!argument || !*argument)
        return problem_set(problem, EINVAL, NULL, "it takes one or more entries");
    return map_parse(&filter->map, argument, problem);
}

static void apply_round(const struct filter *filter, struct flow *flow)
{
    flow->number = number_round(flow->number, (unsigned)filter->number);
    flow->text = number_write_fixed(flow_spare(flow), flow->number, (unsigned)filter->number);
}

static void apply_scale(const struct filter *filter, struct flow *flow)
{
    flow_set_number(flow, flow->number * filter->number);
}

static void apply_add(const struct filter *filter, struct flow *flow)
{
    flow_set_number(flow, number_add(flow->number, filter->number));
}

static void apply_bytes(const struct filter *filter UNUSED, struct flow *flow)
{
    flow->text = number_write_prefixed(flow_spare(flow), flow->number, "B");
}

static void apply_si(const struct filter *filter UNUSED, struct flow *flow)
{
    flow->text = number_write_prefixed(flow_spare(flow), flow->number, "");
}

static void apply_duration(const struct filter *filter UNUSED, struct flow *flow)
{
    flow->text = number_write_duration(flow_spare(flow), flow->number);
}

static void apply_clock(const struct filter *filter UNUSED, struct flow *flow)
{
    flow->text = number_write_clock(flow_spare(flow), flow->number);
}

/* NAN when the text names no moment. */
static double seconds_since(struct flow *flow)
{
    flow_note_path(flow, flow->text, strlen(flow->text));
    double moment = moment_read(flow_read(flow));
    flow->follows_clock |= !isnan(moment);
    return (double)flow->wall - moment;
}

static void apply_since(const struct filter *filter UNUSED, struct flow *flow)
{
    flow_set_number(flow, seconds_since(flow));
}

static void apply_until(const struct filter *filter UNUSED, struct flow *flow)
{
    flow_set_number(flow, -seconds_since(flow));
}

/* The text as it would show. Without memory for that, it is short. */
static struct cells read_cells(struct flow *flow)
{
    struct cells cells = {0};

    cells_append_text(&cells, flow_read(flow), strlen(flow->text));
    return cells;
}

static void pad(struct flow *flow, size_t width, bool on_the_left)
{
    CLEANUP(cells_release) struct cells cells = read_cells(flow);
    size_t size = strlen(flow->text);

    if (cells.count >= width || size + width >= FLOW_TEXT_SIZE)
        return;
    size_t spaces = width - cells.count;
    char *padded = memset(flow_spare(flow), ' ', size + spaces);
    memcpy(padded + (on_the_left ? spaces : 0), flow->text, size);
    padded[size + spaces] = '\0';
    flow->text = padded;
}

static void apply_left(const struct filter *filter, struct flow *flow)
{
    pad(flow, (size_t)filter->number, false);
}

static void apply_right(const struct filter *filter, struct flow *flow)
{
    pad(flow, (size_t)filter->number, true);
}

static void apply_cut(const struct filter *filter, struct flow *flow)
{
    CLEANUP(cells_release) struct cells cells = read_cells(flow);
    char *cut = flow_spare(flow), *end = cut;

    flow_note_path(flow, flow->text, strlen(flow->text));
    if (cells.count <= (size_t)filter->number)
        return;
    for (size_t i = 0; i < (size_t)filter->number; i++)
        end += utf8proc_encode_char((int32_t)cells.at[i].character, (uint8_t *)end);
    *end = '\0';
    if (flow->is_set)
        flow_set_text(flow, cut);
    else
        flow->text = cut;
}

static void change_case(struct flow *flow, utf8proc_int32_t (*change)(utf8proc_int32_t))
{
    const uint8_t *at = (const uint8_t *)flow_read(flow);
    char *changed = flow_spare(flow), *end = changed;
    utf8proc_int32_t character;

    for (utf8proc_ssize_t size; *at && end + LONGEST_CHARACTER < changed + FLOW_TEXT_SIZE &&
                                (size = utf8proc_iterate(at, -1, &character)) > 0;
         at += size) {
        if (character == U'ß' && change == utf8proc_toupper) /* no ROM has its capital */
            end = stpcpy(end, "SS");
        else
            end += utf8proc_encode_char(change(character), (uint8_t *)end);
    }
    *end = '\0';
    flow->text = changed;
}

static void apply_upper(const struct filter *filter UNUSED, struct flow *flow)
{
    change_case(flow, utf8proc_toupper);
}

static void apply_lower(const struct filter *filter UNUSED, struct flow *flow)
{
    change_case(flow, utf8proc_tolower);
}

static void apply_map(const struct filter *filter, struct flow *flow)
{
    map_apply(&filter->map, flow);
}

static void apply_default(const struct filter *filter, struct flow *flow)
{
    if (!flow->is_set)
        flow_set_text(flow, filter->text);
}

/* A variable holds its JSON as text. */
static void apply_count(const struct filter *filter UNUSED, struct flow *flow)
{
    if (flow->is_collection) {
        flow_set_number(flow, (double)flow->count);
        return;
    }
    json_auto_t *json = json_loads(flow_read(flow), JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, NULL);
    flow_set_number(flow, json ? (double)(json_array_size(json) + json_object_size(json)) : NAN);
}

static void apply_range(const struct filter *filter, struct flow *flow)
{
    flow->has_range = true;
    flow->empty = filter->number;
    flow->full = filter->second_number;
}

static const struct filter_kind kinds[] = {
    {"round", "round:1", parse_decimals, apply_round, .needs_number = true},
    {"scale", "scale:0.001", parse_number, apply_scale, .needs_number = true},
    {"add", "add:32", parse_number, apply_add, .needs_number = true},
    {"bytes", "bytes", .apply = apply_bytes, .needs_number = true},
    {"si", "si", .apply = apply_si, .needs_number = true},
    {"duration", "duration", .apply = apply_duration, .needs_number = true},
    {"clock", "clock", .apply = apply_clock, .needs_number = true},
    {"since", "since", .apply = apply_since},
    {"until", "until", .apply = apply_until},
    {"left", "left:8", parse_width, .apply = apply_left},
    {"right", "right:4", parse_width, .apply = apply_right},
    {"cut", "cut:8", parse_width, .apply = apply_cut},
    {"upper", "upper", .apply = apply_upper},
    {"lower", "lower", .apply = apply_lower},
    {"map", "map:OB=Battery,<20=low,*=ok", parse_map, .apply = apply_map},
    {"default", "default:none", parse_text, .apply = apply_default},
    {"count", "count", .apply = apply_count},
    {"range", "range:0:3000", parse_range, .apply = apply_range},
};

const struct filter_kind *filter_kind_find(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
        if (strcasecmp(kinds[i].name, name) == 0)
            return &kinds[i];
    return NULL;
}

/* What Jinja, Liquid and their like call these. */
static const char *own_name_of(const char *foreign)
{
    static const char *const pairs[][2] = {
        {"int", "round"},    {"float", "round"},     {"fixed", "round"},    {"multiply", "scale"},
        {"times", "scale"},  {"divide", "scale"},    {"plus", "add"},       {"minus", "add"},
        {"length", "count"}, {"len", "count"},       {"size", "count"},     {"truncate", "cut"},
        {"upcase", "upper"}, {"uppercase", "upper"}, {"downcase", "lower"}, {"lowercase", "lower"},
        {"ljust", "left"},   {"rjust", "right"},     {"pad", "right"},      {"ago", "since"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
        if (strcasecmp(pairs[i][0], foreign) == 0)
            return pairs[i][1];
    return NULL;
}

int filter_kind_refuse(const char *name, struct problem *problem)
{
    const char *names[ARRAY_SIZE(kinds) + 1] = {0};
    AUTO_FREE char *word = strndup(name, strcspn(name, "( ="));

    if (!word)
        return problem_no_memory(problem);
    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
        names[i] = kinds[i].name;
    const char *nearest = own_name_of(word) ?: words_nearest(names, word);
    if (!nearest)
        return words_refuse_unknown(names, "filter", word, problem);
    return problem_set(problem, EINVAL, NULL, "unknown filter \"%.40s\"; did you mean \"%s\"?",
                       name, filter_kind_find(nearest)->example);
}
