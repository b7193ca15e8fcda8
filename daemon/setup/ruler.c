#include "setup/ruler.h"

static uint8_t mark_at(unsigned row, unsigned col)
{
    return col == 0 ? 'A' + row : '0' + (col + 1) % 10;
}

void ruler_draw(struct image *image)
{
    for (unsigned row = 0; row < image->size.rows; row++)
        for (unsigned col = 0; col < image->size.cols; col++)
            image->cells[row][col].character = image->cells[row][col].code = mark_at(row, col);
}

void ruler_print(struct size size, FILE *out)
{
    fputs("\nThe panel should now show a ruler, from edge to edge:\n\n", out);
    for (unsigned row = 0; row < size.rows; row++) {
        fputs("    |", out);
        for (unsigned col = 0; col < size.cols; col++)
            fputc(mark_at(row, col), out);
        fputs("|\n", out);
    }
}
