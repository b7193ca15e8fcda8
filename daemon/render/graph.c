#include "render/graph.h"

#include <math.h>

#include "base/macro.h"

enum { ALL_DOTS = (1 << GLYPH_WIDTH) - 1 };

struct sample_range {
    double low, high;
};

static struct cell level_cell(uint32_t character)
{
    return (struct cell){.character = character, .has_glyph = true, .role = GLYPH_LEVEL};
}

struct cell graph_bar_cell(int dots)
{
    dots = MAX(0, MIN(dots, GLYPH_WIDTH));
    struct cell cell = level_cell(U" ▎▍▋▊█"[dots]);

    memset(cell.glyph.rows, ALL_DOTS & ~(ALL_DOTS >> dots), GLYPH_HEIGHT);
    return cell;
}

struct cell graph_column_cell(int dots)
{
    dots = MAX(0, MIN(dots, GLYPH_HEIGHT));
    struct cell cell = level_cell(U" ▁▂▃▄▅▆▇█"[dots]);

    memset(cell.glyph.rows + GLYPH_HEIGHT - dots, ALL_DOTS, dots);
    return cell;
}

static void append_unknown(struct cells *cells, size_t width)
{
    for (size_t i = 0; i < width; i++)
        cells_append(cells, i < 2 ? cell_of('-') : graph_bar_cell(0));
}

/* `share` of `steps`, to the nearest one. */
static int steps_for(double share, size_t steps)
{
    return (int)(fmax(0, fmin(share, 1)) * (double)steps + 0.5);
}

void graph_append_bar(struct cells *cells, const struct value *value, size_t width)
{
    if (!value->text || isnan(value->percent)) {
        append_unknown(cells, width);
        return;
    }
    int dots = steps_for(value->percent / 100, width * GLYPH_WIDTH);
    for (size_t i = 0; i < width; i++, dots -= GLYPH_WIDTH)
        cells_append(cells, graph_bar_cell(dots));
}

static struct sample_range range_of(const double *samples, size_t count)
{
    struct sample_range range = {INFINITY, -INFINITY};

    for (size_t i = 0; i < count; i++) {
        if (isfinite(samples[i]))
            range =
                (struct sample_range){fmin(range.low, samples[i]), fmax(range.high, samples[i])};
    }
    return range;
}

/* The lowest sample still has one dot, so that it differs from a missing one. */
static int column_height(double sample, struct sample_range range)
{
    if (!isfinite(sample))
        return 0;
    if (range.high <= range.low)
        return sample == 0 ? 1 : GLYPH_HEIGHT / 2;
    return 1 + steps_for((sample - range.low) / (range.high - range.low), GLYPH_HEIGHT - 1);
}

/* One sample a cell: any number of sparklines then share the same seven bitmaps. */
void graph_append_spark(struct cells *cells, const struct value *value, size_t width)
{
    size_t count = MIN(value->history_count, width);

    if (count == 0) {
        append_unknown(cells, width);
        return;
    }
    const double *samples = value->history + value->history_count - count;
    struct sample_range range =
        value->history_is_percent ? (struct sample_range){0, 100} : range_of(samples, count);

    for (size_t i = count; i < width; i++)
        cells_append(cells, graph_column_cell(0));
    for (size_t i = 0; i < count; i++)
        cells_append(cells, graph_column_cell(column_height(samples[i], range)));
}
