#include "values/reading.h"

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
