#include "setup/draft.h"

#include <errno.h>
#include <stdio.h>

#include "base/words.h"

struct draft draft_blank(void)
{
    return (struct draft){
        .type = &hd44780_type,
        .size = {16, 2},
        .rom = DRAFT_UNSET,
        .contrast = DRAFT_UNSET,
        .pins = PINS_NONE,
        .guess = DRAFT_UNSET,
    };
}

/* The problem names the setting, but no file and line, since there are none yet. */
static int parse_group(const char *inside, struct settings **settings, struct problem *problem)
{
    char text[4096];
    int length = snprintf(text, sizeof text, "display = { %.4000s };", inside);
    int r = settings_parse(settings, text, length, "", problem);
    const char *from_key = r < 0 ? strstr(problem->detail, "display.") : NULL;

    if (from_key)
        memmove(problem->detail, from_key, strlen(from_key) + 1);
    return r;
}

int draft_to_settings(const struct draft *draft, struct settings **settings,
                      struct problem *problem)
{
    AUTO_FREE char *text = draft_text(draft);

    return text ? parse_group(text, settings, problem) : problem_no_memory(problem);
}

static int parse_size(const char *text, int length, struct size *size, struct problem *problem)
{
    CLEANUP(settings_freep) struct settings *settings = NULL;
    char setting[64];

    /* As modules are sold: 0802, 1602, 2004. */
    if (strspn(text, "0123456789") == 4)
        snprintf(setting, sizeof setting, "size = \"%.2sx%.2s\";", text, text + 2);
    else
        snprintf(setting, sizeof setting, "size = \"%.*s\";", MIN(length, 32), text);
    if (strpbrk(text, "\"\\") || parse_group(setting, &settings, problem) < 0)
        return problem_set(problem, EINVAL, NULL,
                           "Type columns by rows, such as 16x2 or 20x4: up to %d columns, and 1, 2 "
                           "or 4 rows.",
                           FRAME_MAX_COLS);
    *size = settings->display.size;
    return 0;
}

int draft_set_size(struct draft *draft, const char *text, struct problem *problem)
{

    const struct module *module = module_find(text);
    const char *oled = strcasestr(text, " OLED");
    struct size before = draft->size;

    if (module)
        draft->size = module->size;
    else if (parse_size(text, oled ? oled - text : (int)strlen(text), &draft->size, problem) < 0)
        return -EINVAL;
    draft->linear &= size_equal(before, draft->size);
    if (draft_is_product(draft))
        return 0;
    draft->module = module && !module->product ? module : NULL;
    draft->type = draft->module ? module->type : oled ? &ws0010_type : &hd44780_type;
    /* Its ROM is chosen and not found, and only these two go on four wires. */
    if (draft->type == &ws0010_type && draft->rom != ROM_CYRILLIC)
        draft->rom = DRAFT_UNSET;
    return 0;
}
