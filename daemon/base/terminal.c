#include "base/terminal.h"

#include <stdio.h>

#include "base/macro.h"

#define LIT "\033[38;5;232;48;5;148m"
#define DARK "\033[38;5;232;48;5;64m"
#define PLAIN "\033[0m"
/* In a window narrower than the panel, wrapped lines would throw off the count to move up by. */
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

/* The picture that is on the terminal now. stdout's lock guards both variables. */
static char *picture;
static unsigned picture_lines;

static void print_edge(FILE *out, const char *left, unsigned cols, const char *right)
{
    fputs(left, out);
    for (unsigned col = 0; col < cols + 2; col++)
        fputs("─", out);
    fprintf(out, "%s\033[K\n", right);
}

static char *paint(const struct terminal_panel *panel)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);

    if (!out)
        return NULL;
    fputs(WRAP_OFF, out);
    print_edge(out, "╭", panel->cols, "╮");
    for (unsigned row = 0; row < panel->rows; row++)
        fprintf(out, "│%s %-*s " PLAIN "│\033[K\n", panel->backlight ? LIT : DARK, (int)panel->cols,
                panel->on ? panel->lines[row] : "");
    print_edge(out, "╰", panel->cols, "╯");
    fputs(WRAP_ON, out);
    fclose(out);
    return text;
}

/* After `lcdd &`, the bottom of the terminal belongs to the shell. */
static bool is_in_background(void)
{
    pid_t foreground = tcgetpgrp(STDOUT_FILENO);

    return foreground > 0 && foreground != getpgrp();
}

static void lock_terminal(void)
{
    flockfile(stdout);
    if (picture && is_in_background())
        free(TAKE_PTR(picture));
}

void terminal_draw_panel(const struct terminal_panel *panel)
{
    char *fresh = is_in_background() ? NULL : paint(panel);

    lock_terminal();
    if (picture)
        printf("\r\033[%uA", picture_lines);
    free(TAKE(picture, fresh));
    picture_lines = panel->rows + 2;
    terminal_restore_panel();
}

void terminal_lift_panel(void)
{
    lock_terminal();
    if (picture) {
        printf("\r\033[%uA\033[J", picture_lines);
        fflush(stdout);
    }
}

void terminal_restore_panel(void)
{
    if (picture) {
        fputs(picture, stdout);
        fflush(stdout);
    }
    funlockfile(stdout);
}
