#include "values/reading.h"

#include <stdio.h>
#include <string.h>

struct value reading_value(const struct reading *reading)
{
    return (struct value){.text = reading->text[0] || reading->is_blank ? reading->text : NULL,
                          .percent = reading->percent,
                          .exact = isnan(reading->number) ? NULL : &reading->number};
}

const char *scalar_text(const json_t *value, char buffer[READING_TEXT_SIZE])
{
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    if (json_is_integer(value))
        snprintf(buffer, READING_TEXT_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(buffer, READING_TEXT_SIZE, "%.15g", json_real_value(value));
    else
        return json_string_value(value);
    return buffer;
}

struct reading reading_from_number(double number, unsigned decimals, const char *unit)
{
    struct reading reading = {.number = number, .percent = number};
    char digits[NUMBER_TEXT_SIZE];

    if (!isfinite(number))
        return READING_UNKNOWN;
    snprintf(reading.text, sizeof reading.text, "%s%s",
             number_write_fixed(digits, number, decimals), unit);
    return reading;
}

struct reading reading_from_names(const char *const *names, size_t count)
{
    enum { ROOM_FOR_NAMES = READING_TEXT_SIZE - sizeof ", +18446744073709551615" };
    struct reading reading = {.number = NAN, .percent = NAN, .is_blank = count == 0};
    char *end = reading.text;

    for (size_t i = 0; i < count; i++) {
        bool fits = end - reading.text + strlen(", ") + strlen(names[i]) <= ROOM_FOR_NAMES;

        end = stpcpy(end, i > 0 ? ", " : "");
        if (!fits) {
            snprintf(end, reading.text + sizeof reading.text - end, "+%zu", count - i);
            break;
        }
        end = stpcpy(end, names[i]);
    }
    return reading;
}
