#include <ctype.h>
#include <errno.h>

#include "base/words.h"
#include "config/settings.h"
#include "font/icons.h"
#include "lcdproc/protocol/handlers.h"
#include "lcdproc/protocol/tokens.h"
#include "lcdproc/screen.h"
#include "lcdproc/text.h"
#include "lcdproc/widgets/widget.h"
#include "lcdproc/widgets/widget_paint.h"

/* The parameters of widget_set, with one letter for each:
 *   x y  left, top     r b  right, bottom    w h  width, height    s  speed
 *   n    an amount     g    a digit          i    an icon's name
 *   d D  a direction, without and with 'm'   t T  the text and the end text
 * Those after a '|' are optional. */
static const char *const signatures[] = {
    [WIDGET_STRING] = "xyt",       [WIDGET_TITLE] = "t",        [WIDGET_HBAR] = "xyn",
    [WIDGET_VBAR] = "xyn",         [WIDGET_PBAR] = "xywn|tT",   [WIDGET_ICON] = "xyi",
    [WIDGET_SCROLLER] = "xyrbDst", [WIDGET_FRAME] = "xyrbwhds", [WIDGET_NUM] = "xg",
};

/* The protocol's icons that have another name in lcdd; the rest have the same. */
static const char *const icon_aliases[][2] = {
    {"BLOCK_FILLED", "block"},
    {"HEART_FILLED", "heart"},
    {"ARROW_UP", "up"},
    {"ARROW_DOWN", "down"},
    {"ARROW_LEFT", "left"},
    {"ARROW_RIGHT", "right"},
    {"SELECTOR_AT_LEFT", "pointer_right"},
    {"SELECTOR_AT_RIGHT", "pointer_left"},
    {"PLAYR", "play_reverse"},
    {"FF", "forward"},
    {"FR", "rewind"},
    {"PREV", "previous"},
    {"REC", "record"},
};

static int read_icon(int *character, const char *name, struct problem *problem)
{
    struct icon icon;

    for (size_t i = 0; i < ARRAY_SIZE(icon_aliases); i++)
        if (strcasecmp(name, icon_aliases[i][0]) == 0)
            name = icon_aliases[i][1];
    if (!icon_find(name, &icon))
        return problem_set(problem, EINVAL, NULL, "Invalid icon name");
    *character = (int)icon.character;
    return 0;
}

static int read_natural(int *number, const char *token, const char *kind, struct problem *problem)
{
    if (!isdigit((unsigned char)token[0]))
        return problem_set(problem, EINVAL, NULL, "Invalid %s", kind);
    *number = token_number(token, PARAMS_MOST);
    return 0;
}

static int read_direction(char *direction, const char *token, const char *allowed,
                          struct problem *problem)
{
    if (strspn(token, allowed) == 0)
        return problem_set(problem, EINVAL, NULL, "Invalid direction");
    *direction = token[0];
    return 0;
}

static int read_parameter(struct widget_params *params, char letter, const char *token,
                          enum lcdproc_encoding encoding, struct problem *problem)
{
    static const char places[] = "xyrbwh";
    int *const members[] = {&params->left,   &params->top,   &params->right,
                            &params->bottom, &params->width, &params->height};

    switch (letter) {
    case 'n':
    case 's':
        *(letter == 's' ? &params->speed : &params->amount) = token_number(token, PARAMS_MOST);
        return 0;
    case 'g':
        return read_natural(&params->amount, token, "number", problem);
    case 'i':
        return read_icon(&params->amount, token, problem);
    case 'd':
    case 'D':
        return read_direction(&params->direction, token, letter == 'D' ? "hvm" : "hv", problem);
    case 't':
    case 'T':
        return text_read(letter == 'T' ? &params->end_text : &params->text, token, encoding,
                         problem);
    default:
        return read_natural(members[strchr(places, letter) - places], token, "coordinates",
                            problem);
    }
}

static bool count_fits(const char *signature, const char *const *parameters)
{
    size_t least = strcspn(signature, "|"), most = strlen(signature) - (signature[least] == '|');
    size_t count = 0;

    while (parameters[count])
        count++;
    return count >= least && count <= most;
}

/* Fills a shape, which is to be cleared even after a failure. `parameters` ends with NULL. */
static int shape_read(struct widget_params *params, enum widget_kind kind,
                      const char *const *parameters, enum lcdproc_encoding encoding,
                      struct problem *problem)
{
    const char *letter = signatures[kind];
    int r = 0;

    /* A title has no place of its own, and a num no row. */
    *params = (struct widget_params){.left = 1, .top = 1};
    if (!count_fits(letter, parameters))
        return problem_set(problem, EINVAL, NULL, "Wrong number of arguments");
    for (; r == 0 && *parameters; parameters++, letter++) {
        letter += *letter == '|';
        r = read_parameter(params, *letter, *parameters, encoding, problem);
    }
    return r;
}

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
    CLEANUP(widget_params_clear) struct widget_params params = {0};

    if (!widget)
        return command_refuse(command, screen ? "Unknown widget id" : "Unknown screen id");
    int r = shape_read(&params, widget->kind, command->arguments + 2,
                       command->client->clients->encoding, command->problem);
    if (r == 0)
        r = screen_account(screen, widget_params_bytes(&widget->params),
                           widget_params_bytes(&params), command->problem);
    if (r < 0)
        return r;
    params = TAKE(widget->params, params);
    screen_redraw(screen);
    return 0;
}
