/* Templates: checked, rendered through time, and fitted to a ROM. The input is a byte each for the
 * size, the alignment, the overflow and big digits, a line with the text of {v}, and the rows. */
#include "base/decode.h"
#include "content/rows.h"
#include "support.h"
#include "values/builtin/time_format.h"
#include "values/reading.h"

enum { MOST_FRAMES = 6 };

struct fixed_values {
    const char *text;
    char time[64];
};

static struct value look_up_value(void *context, const char *name)
{
    static const double history[] = {0, 3, NAN, -1e308, 1e308, 50, 50.5, 100};
    struct fixed_values *values = context;
    const char *format = after_prefix(name, "time:");

    if (format) {
        REQUIRE(time_format(values->time, sizeof values->time, format, 1234567890 * USEC_PER_SEC,
                            (locale_t)0));
        return (struct value){values->time, .percent = NAN};
    }
    if (name[0] != 'v')
        return (struct value){.percent = NAN};
    return (struct value){values->text, leading_number(values->text), .history = history,
                          .history_count = MIN(strlen(values->text), ARRAY_SIZE(history)),
                          .history_is_percent = name[1] == 'p'};
}

/* Each name that starts with 'g' is a bitmap of its own, so that CGRAM runs out. */
static const struct glyph *look_up_glyph(UNUSED void *context, const char *name)
{
    static struct glyph glyph;

    if (name[0] != 'g')
        return NULL;
    glyph = (struct glyph){{name[1] & 31, 21, 10}};
    return &glyph;
}

static void play(const struct layout *layout, struct size size, const char *value)
{
    struct fixed_values values = {.text = value};
    const struct value_lookup lookup = {&values, look_up_value, look_up_glyph};
    struct image shown[ROM_COUNT] = {0};
    CLEANUP(playback_release) struct playback playback = {0};
    usec_t now = 0;

    for (unsigned i = 0; i < MOST_FRAMES && now != USEC_NEVER; i++) {
        struct frame frame = {.size = size};
        struct render_times times;

        REQUIRE(render_layout(layout, &lookup, &playback, now, &frame, &times) == 0);
        REQUIRE(times.next_change >= now);
        require_showable(&frame, shown);
        /* At first on time and then ever later, as on a loaded machine; and the value changes. */
        now =
            usec_add(MIN(times.next_change, times.ends), i < 3 ? 0 : i * i * i * USEC_PER_SEC / 8);
        values.text = i == 3 ? "7" : value;
        if (i >= 3)
            playback_invalidate(&playback);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    struct size panel = input_take_size(&input);
    CLEANUP(rows_free)
    struct layout layout = {
        .is_template = true, .scroll_step = 350 * USEC_PER_MSEC, .duration = USEC_PER_SEC};
    AUTO_FREE char *text = NULL;
    struct problem problem = {0};
    struct row style = {0};

    style.align = input_take_choice(&input, ALIGN_RIGHT + 1);
    style.overflow = input_take_choice(&input, OVERFLOW_CLIP + 1);
    style.big = input_take_choice(&input, 2);
    if (decode_text(input.data, input.size, "utf-8", &text, &problem) < 0)
        return 0;

    char *rows = text;
    const char *value = strsep(&rows, "\n");
    if (rows_add_text(&layout, rows ?: "", style, &problem) < 0)
        require_explained(&problem);
    else
        play(&layout, panel, value);
    return 0;
}
