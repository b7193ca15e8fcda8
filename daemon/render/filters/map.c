#include "render/filters/map.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>

#include "render/filters/argument.h"
#include "render/number.h"

enum { MOST_ENTRIES = 64 };
enum { BELOW = 1, AT = 2, ABOVE = 4 };

struct map_entry {
    const char *word; /* NULL for `*` and for a threshold */
    const char *result;
    double number;  /* the threshold, or the word as a number, or NAN */
    unsigned sides; /* a mask of the sides of the threshold that match */
};

static int parse_threshold(struct map_entry *entry, char **text, struct problem *problem)
{
    entry->sides = *(*text)++ == '<' ? BELOW : ABOVE;
    if (**text == '=') {
        entry->sides |= AT;
        ++*text;
    }
    const char *threshold = split_unescaped(text, '=');
    entry->number = number_read_quantity(threshold);
    if (isnan(entry->number))
        return problem_set(problem, EINVAL, NULL, "\"%.40s\" is not a number", threshold);
    return 0;
}

static int parse_entry(struct map_entry *entry, char *text, struct problem *problem)
{
    char *rest = text += strspn(text, " ");

    if (*text == '<' || *text == '>') {
        if (parse_threshold(entry, &rest, problem) < 0)
            return -EINVAL;
    } else {
        const char *word = unescape(trim_spaces(split_unescaped(&rest, '=')));
        entry->word = streq(word, "*") ? NULL : word;
        entry->number = number_read_bare(word);
    }
    if (!rest)
        return problem_set(problem, EINVAL, NULL,
                           "\"%.40s\" has no =, and a comma within an entry is written \\,", text);
    entry->result = unescape(rest);
    return 0;
}

int map_parse(struct map *map, char *argument, struct problem *problem)
{
    struct map_entry entries[MOST_ENTRIES] = {0};
    size_t count = 0;

    do {
        if (count == MOST_ENTRIES)
            return problem_set(problem, EINVAL, NULL, "a map has at most %d entries", MOST_ENTRIES);
        if (parse_entry(&entries[count++], split_unescaped(&argument, ','), problem) < 0)
            return -EINVAL;
    } while (argument && *argument);

    map->entries = malloc(count * sizeof entries[0]);
    if (!map->entries)
        return problem_no_memory(problem);
    memcpy(map->entries, entries, count * sizeof entries[0]);
    map->count = count;
    return 0;
}

/* `word` may be several words, as in "On Battery". An empty `word` matches only an empty text. */
static bool has_word(const char *text, const char *word)
{
    size_t length = strlen(word);

    for (const char *at = text; length > 0 && *at; at++) {
        if (*at == *word && (at == text || isspace((unsigned char)at[-1])) &&
            strncmp(at, word, length) == 0 && (!at[length] || isspace((unsigned char)at[length])))
            return true;
    }
    return !*text && !*word;
}

/* `quantity` is the text as a number, or NAN. */
static bool fits(const struct map_entry *entry, struct filter_value *current, double quantity)
{
    if (entry->sides) {
        unsigned side = current->number < entry->number ? BELOW : AT;
        return !isnan(current->number) &&
               entry->sides & (current->number > entry->number ? ABOVE : side);
    }
    if (!entry->word)
        return true;

    const char *text = filter_value_read(current);
    filter_value_trace(current, text, strlen(text));
    return entry->number == quantity || has_word(text, entry->word);
}

/* An unset value matches nothing: "*=ok" must not hide a sensor that has failed. */
void map_apply(const struct map *map, struct filter_value *current)
{
    double quantity = number_read_quantity(filter_value_read(current));

    for (size_t i = 0; current->is_set && i < map->count; i++) {
        if (fits(&map->entries[i], current, quantity)) {
            filter_value_trace(current, &i, sizeof i);
            filter_value_set_text(current, map->entries[i].result);
            return;
        }
    }
}
