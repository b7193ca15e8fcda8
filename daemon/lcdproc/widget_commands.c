#include "base/words.h"
#include "lcdproc/command.h"
#include "lcdproc/screen.h"
#include "lcdproc/shape.h"
#include "lcdproc/tokens.h"
#include "lcdproc/widget.h"

static const char *const kind_names[] = {"string", "title",    "hbar",  "vbar", "pbar",
                                         "icon",   "scroller", "frame", "num",  NULL};

/* `rest` is what follows the widget's type. */
static int find_parent(const struct command *command, const char *const *rest,
                       struct widget **parent)
{
    if (!rest[0] || !streq(token_option(rest[0]), "in"))
        return 0;
    if (!rest[1])
        return command_refuse(command, "Specify a frame to place widget in");
    *parent = widget_find(*parent, rest[1]);
    if (!*parent || (*parent)->kind != WIDGET_FRAME)
        return command_refuse(command, "Error finding frame");
    return 0;
}

int command_widget_add(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);
    int kind = words_find(kind_names, command->arguments[2]);

    if (!screen)
        return command_refuse(command, "Invalid screen id");
    if (kind < 0)
        return command_refuse(command, "Invalid widget type");

    struct widget *parent = &screen->canvas;
    int r = find_parent(command, command->arguments + 3, &parent);
    if (r < 0)
        return r;

    struct widget *widget = widget_add(parent, command->arguments[1], kind);
    if (!widget)
        return problem_no_memory(command->problem);
    r = screen_account(screen, 0, widget_bytes(widget), command->problem);
    if (r < 0)
        widget_remove(widget);
    return r;
}

int command_widget_del(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);
    struct widget *widget = screen ? widget_find(&screen->canvas, command->arguments[1]) : NULL;

    if (!widget)
        return command_refuse(command, screen ? "Invalid widget id" : "Invalid screen id");
    int r = screen_account(screen, widget_bytes(widget), 0, command->problem);
    if (r < 0)
        return r;
    widget_remove(widget);
    screen_redraw(screen);
    return 0;
}

int command_widget_set(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);
    struct widget *widget = screen ? widget_find(&screen->canvas, command->arguments[1]) : NULL;
    CLEANUP(shape_clear) struct shape shape = {0};

    if (!widget)
        return command_refuse(command, screen ? "Unknown widget id" : "Unknown screen id");
    int r = shape_read(&shape, widget->kind, command->arguments + 2,
                       command->client->clients->encoding, command->problem);
    if (r == 0)
        r = screen_account(screen, shape_bytes(&widget->shape), shape_bytes(&shape),
                           command->problem);
    if (r < 0)
        return r;
    shape = TAKE(widget->shape, shape);
    screen_redraw(screen);
    return 0;
}
