#include "api/media_type.h"

#include <stdio.h>

#include "base/decode.h"

bool media_type_is(const char *content_type, const char *type)
{
    size_t length = strlen(type);

    return content_type && strncasecmp(content_type, type, length) == 0 &&
           strchr("; \t", content_type[length]);
}

int media_type_decode(const char *content_type, const void *bytes, size_t size, char **text,
                      struct problem *problem)
{
    const char *parameter = content_type ? strcasestr(content_type, "charset=") : NULL;
    char charset[40] = "";

    if (parameter) {
        parameter += strlen("charset=");
        sscanf(parameter + (*parameter == '"'), "%39[^\"; \t]", charset);
    }
    return decode_text(bytes ?: "", size, charset[0] ? charset : NULL, text, problem);
}
