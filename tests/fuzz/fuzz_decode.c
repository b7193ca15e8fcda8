/* Text decoding. The input is a line with the charset, which may be empty, and then the bytes. */
#include <errno.h>

#include "base/decode.h"
#include "support.h"
#include "values/sources/output.h"

static void require_settled(const char *text)
{
    AUTO_FREE char *again = NULL;
    struct problem problem;

    REQUIRE(decode_text(text, strlen(text), "utf-8", &again, &problem) == 0);
    REQUIRE(streq(again, text));
}

/* A source's output is decoded likewise, and then a line or a JSON field is picked from it. */
static void extract_reading(struct input bytes, const char *field, struct output **kept)
{
    static const char *const paths[] = {NULL, "a", "a.0.b"};
    char buffer[VALUE_TEXT_SIZE];
    struct output *output;
    struct problem problem = {0};

    if (output_parse(&output, bytes.data, bytes.size, field, &problem) < 0) {
        require_explained(&problem);
        return;
    }
    output_inherit(output, TAKE(*kept, output));
    for (size_t i = 0; i < ARRAY_SIZE(paths); i++) {
        const char *text = output_value(output, paths[i], buffer).text ?: "";

        require_utf8(text);
        REQUIRE(strlen(text) < VALUE_TEXT_SIZE && !isinf(leading_number(text)));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    AUTO_FREE char *charset = input_take_line(&input);
    AUTO_FREE char *text = NULL;
    struct problem problem = {0};
    int r = decode_text(input.data, input.size, charset, &text, &problem);

    if (r < 0) {
        REQUIRE(r == -EBADMSG);
        require_explained(&problem);
    } else {
        require_utf8(text);
        REQUIRE(!strchr(text, '\r') && !after_prefix(text, "\uFEFF"));
        require_settled(text);
    }
    struct output *kept = NULL;
    extract_reading(input, NULL, &kept);
    extract_reading(input, "a", &kept);
    extract_reading(input, "a.0.b", &kept);
    output_free(kept);
    return 0;
}
