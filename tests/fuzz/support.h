/* What the fuzz targets share: their entry point, and the promises that they all check. */
#pragma once

#include <stdint.h>

#include "content/content.h"
#include "panel/hd44780/hd44780_types.h"
#include "panel/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert(), it is still there with NDEBUG. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

struct input {
    const uint8_t *data;
    size_t size;
};

/* Takes what comes before `separator`, or else all that is left. */
struct input input_take(struct input *input, const char *separator);
/* The next line as a new string. */
char *input_take_line(struct input *input);
/* A number below `count` from the next byte; '0' gives 0, '1' gives 1, and so on. */
unsigned input_take_choice(struct input *input, unsigned count);
struct size input_take_size(struct input *input);

/* Content on a loop that never runs, so no source starts. */
struct content *fuzz_content_new(struct size size);
DEFINE_CLEANUP(struct content *, content_free)
sd_event *fuzz_loop(void);

void require_utf8(const char *text);
/* It names a cause, in one line of UTF-8. */
void require_explained(const struct problem *problem);
/* It fits either ROM with at most eight bitmaps a controller, and reads as clean text. `shown` has
 * the image before it for each ROM, or zeroes, and is brought up to date. */
void require_showable(const struct frame *frame, struct image shown[ROM_COUNT]);
/* The content makes a showable frame at `now`. Returns when it next changes, which is later. */
usec_t require_composable(struct content *content, usec_t now);
