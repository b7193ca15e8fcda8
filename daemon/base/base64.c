#include "base/base64.h"

#include "base/macro.h"

static int digit_value(char digit)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const char *found = strchr(digits, digit == '-' ? '+' : digit == '_' ? '/' : digit);

    return found && digit ? found - digits : -1;
}

char *base64_decode(const char *text, size_t length, size_t *size)
{
    AUTO_FREE char *bytes = malloc(length + 1);
    unsigned bits = 0, bit_count = 0;
    size_t used = 0;

    if (!bytes)
        return NULL;
    while (length > 0 && text[length - 1] == '=')
        length--;
    for (size_t i = 0; i < length; i++) {
        int value = digit_value(text[i]);
        if (value < 0)
            return NULL;
        bits = bits << 6 | value;
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            bytes[used++] = (char)(bits >> bit_count);
        }
    }
    bytes[used] = '\0';
    if (size)
        *size = used;
    return TAKE_PTR(bytes);
}
