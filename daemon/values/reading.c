#include "values/reading.h"

struct value figure_value(const struct figure *figure)
{
    return (struct value){.text = figure->text[0] || figure->is_blank ? figure->text : NULL,
                          .percent = figure->percent,
                          .exact = isnan(figure->number) ? NULL : &figure->number};
}

const char *reading_scalar_text(const json_t *value, char buffer[FIGURE_TEXT_SIZE])
{
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    if (json_is_integer(value))
        snprintf(buffer, FIGURE_TEXT_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(buffer, FIGURE_TEXT_SIZE, "%.15g", json_real_value(value));
    else
        return json_string_value(value);
    return buffer;
}
