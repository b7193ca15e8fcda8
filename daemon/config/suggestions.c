#include "config/suggestions.h"

#include <math.h>
#include <stdarg.h>

#include "base/words.h"
#include "render/number.h"

enum { MOST_GUESSES = 8, LONGEST_GUESS = 200, MOST_ATTEMPTS = 64 };

/* Candidate values, as they would be written in the file, the likeliest first. */
struct guesses {
    char at[MOST_GUESSES][LONGEST_GUESS];
    size_t count;
};

struct suggester {
    json_t *file;
    file_reader *read_file;
    unsigned attempts;
};

/* Where a value stands in the file. */
struct json_place {
    json_t *parent;
    char key[64]; /* empty in a list */
    size_t index;
};

static void guess(struct guesses *guesses, const char *format, ...) PRINTF_LIKE(2);

static void guess(struct guesses *guesses, const char *format, ...)
{
    va_list arguments;

    if (guesses->count == MOST_GUESSES)
        return;
    va_start(arguments, format);
    int length = vsnprintf(guesses->at[guesses->count], LONGEST_GUESS, format, arguments);
    va_end(arguments);
    guesses->count += length < LONGEST_GUESS;
}

static const char *without_prefix(const char *word, const char *prefix)
{
    return strncasecmp(word, prefix, strlen(prefix)) == 0 ? word + strlen(prefix) : word;
}

/* Values as i2cdetect, gpiodetect and the like print them, where the setting wants another form. */
static void guess_by_key(struct guesses *guesses, const char *key, const char *word)
{
    bool is_number = is_made_of(word, DIGITS);

    if (streq(key, "address") && is_made_of(without_prefix(word, "0x"), HEX_DIGITS))
        guess(guesses, "0x%02lx", strtoul(word, NULL, 16));
    else if (streq(key, "device") && is_made_of(without_prefix(word, "i2c-"), DIGITS))
        guess(guesses, "\"/dev/i2c-%s\"", without_prefix(word, "i2c-"));
    else if (streq(key, "chip") && is_number)
        guess(guesses, "\"gpiochip%s\"", word);
    else if (streq(key, "listen") && is_number)
        guess(guesses, "\"127.0.0.1:%s\"", word);
    else if (streq(key, "speed") && is_number && strlen(word) <= 3)
        guess(guesses, "%s000", word);
}

static void guess_boolean(struct guesses *guesses, const char *word)
{
    static const char *const yes[] = {"true", "yes", "y", "on", "enabled", "1", NULL};
    static const char *const no[] = {"false", "no", "n", "off", "disabled", "0", NULL};

    if (words_find(yes, word) >= 0)
        guess(guesses, "true");
    if (words_find(no, word) >= 0)
        guess(guesses, "false");
}

/* Only the setting's own unit may be dropped: "10 weeks" is not 10. */
static void guess_number(struct guesses *guesses, const char *word)
{
    char digits[NUMBER_TEXT_SIZE];
    size_t length = strlen(word = without_prefix(without_prefix(word, "GPIO"), "BCM"));
    bool is_frequency = length > 2 && strcasecmp(word + length - 2, "Hz") == 0;

    length -= is_frequency ? 2 : length > 0 && word[length - 1] == '%';
    if (length >= sizeof digits)
        return;
    snprintf(digits, sizeof digits, "%.*s", (int)length, word);
    double number = number_read_bare(digits);
    if (!isnan(number) && (is_frequency || is_made_of(digits, DIGITS "+-., ")))
        guess(guesses, "%s", number_write(digits, number));
}

/* A glyph's row, as 01110, 0b01110 or B01110. */
static void guess_dots(struct guesses *guesses, const char *word)
{
    const char *bits = without_prefix(without_prefix(word, "0b"), "B");
    char art[] = ".....";

    if (!is_made_of(bits, "01") || strlen(bits) != strlen(art))
        return;
    for (size_t i = 0; art[i]; i++)
        art[i] = bits[i] == '1' ? '#' : '.';
    guess(guesses, "\"%s\"", art);
}

static void make_guesses(struct guesses *guesses, const char *key, const char *word, bool is_dots)
{
    json_auto_t *string = json_string(word);
    AUTO_FREE char *quoted = json_dumps(string, JSON_ENCODE_ANY);

    if (is_dots)
        guess_dots(guesses, word);
    guess_by_key(guesses, key, word);
    guess_boolean(guesses, word);
    guess_number(guesses, word);
    if (quoted) {
        guess(guesses, "%s", quoted);
        guess(guesses, "[%s]", quoted);
    }
}

static json_t *value_at(const struct json_place *place)
{
    return place->key[0] ? json_object_get(place->parent, place->key)
                         : json_array_get(place->parent, place->index);
}

static int put(const struct json_place *place, json_t *value)
{
    return place->key[0] ? json_object_set(place->parent, place->key, value)
                         : json_array_set(place->parent, place->index, value);
}

/* Follows a field such as "pages[2].lines[0]". Returns the value there, or NULL. */
static json_t *find(json_t *value, const char *field, struct json_place *place)
{
    *place = (struct json_place){0};
    for (const char *step = field; value && *step; value = value_at(place)) {
        size_t length = 1 + strcspn(step + 1, ".[");

        *place = (struct json_place){value, .index = strtoul(step + 1, NULL, 10)};
        if (*step != '[')
            snprintf(place->key, sizeof place->key, "%.*s", (int)length, step);
        step += length + (step[length] == '.');
    }
    return value_at(place);
}

static json_t *guess_to_json(const char *text)
{
    return after_prefix(text, "0x") ? json_integer(strtol(text, NULL, 16))
                                    : json_loads(text, JSON_DECODE_ANY, NULL);
}

static int try_file(struct suggester *suggester, struct problem *problem)
{
    suggester->attempts++;
    return suggester->read_file(suggester->file, problem);
}

/* A guess is accepted if the file then passes, or (unless `must_pass`) fails only at another
 * setting. */
static bool is_accepted(struct suggester *suggester, const char *field, bool must_pass)
{
    struct problem problem;

    return try_file(suggester, &problem) >= 0 ||
           (!must_pass && !after_prefix(problem.field, field));
}

/* Puts the first accepted guess into the file, and its line into `suggestion`. */
static bool try_guesses(struct suggester *suggester, const char *field, bool must_pass,
                        struct problem *suggestion)
{
    struct json_place place;
    json_auto_t *old = json_incref(find(suggester->file, field, &place));
    struct guesses guesses = {0};
    char number[NUMBER_TEXT_SIZE];

    if (json_is_string(old) || json_is_number(old))
        make_guesses(&guesses, place.key,
                     json_string_value(old) ?: number_write(number, json_number_value(old)),
                     after_prefix(field, "glyphs") && !place.key[0]);
    for (size_t i = 0; i < guesses.count; i++) {
        json_auto_t *value = guess_to_json(guesses.at[i]);

        if (put(&place, value) == 0 && is_accepted(suggester, field, must_pass)) {
            problem_set(suggestion, 0, NULL, place.key[0] ? "%s = %s;" : "%s%s", place.key,
                        guesses.at[i]);
            return true;
        }
        put(&place, old);
    }
    return false;
}

/* Whether reading gets as far as `field`. It is tested by putting a value there that is always
 * refused. */
static bool is_reached(struct suggester *suggester, const char *field)
{
    struct json_place place;
    json_auto_t *old = json_incref(find(suggester->file, field, &place));
    json_auto_t *nonsense = json_pack("[[[]]]");

    if (!old || put(&place, nonsense) < 0)
        return false;
    bool is_refused = !is_accepted(suggester, field, false);
    put(&place, old);
    return is_refused;
}

void suggest_fix(json_t *file, bool is_literal, file_reader *read_file, struct problem *problem)
{
    struct suggester suggester = {file, read_file, .attempts = 0};
    struct problem first, suggestion;
    int r;

    /* Other wrong values may be read before this one, so fix those first. */
    while ((r = try_file(&suggester, &first)) < 0 && !streq(first.field, problem->field) &&
           !is_reached(&suggester, problem->field)) {
        if (suggester.attempts > MOST_ATTEMPTS)
            return;
        if (!try_guesses(&suggester, first.field, false, &suggestion)) {
            *problem = first;
            return;
        }
    }
    if (try_guesses(&suggester, problem->field, r >= 0, &suggestion))
        problem_set(problem, 0, problem->field, "%s; write %s", problem->detail, suggestion.detail);
    else if (is_literal && r < 0 && streq(first.field, problem->field))
        problem_set(problem, 0, problem->field, "%s; also, %s", problem->detail, first.detail);
}
