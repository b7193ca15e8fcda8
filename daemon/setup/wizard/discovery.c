#include "setup/wizard/discovery.h"

#include <errno.h>

#include "base/decode.h"
#include "base/file.h"
#include "setup/wizard/i2c_scan.h"
#include "setup/wizard/lcdproc_conf.h"

enum { MOST_CANDIDATES = MOST_SCAN_HITS + 2, LABEL_SIZE = DEVICE_PATH_SIZE + 160 };

struct candidate {
    enum connection_kind kind;
    struct draft draft;
    char label[LABEL_SIZE];
};

struct candidates {
    struct candidate items[MOST_CANDIDATES];
    unsigned count;
    bool has_lcdproc; /* the first item comes from LCDd's file */
};

static struct candidate *add(struct candidates *candidates, enum connection_kind kind,
                             const struct draft *draft)
{
    struct candidate *candidate = &candidates->items[candidates->count++];

    *candidate = (struct candidate){.kind = kind, .draft = *draft};
    return candidate;
}

static void add_hit(struct candidates *candidates, const struct scan_hit *hit,
                    const struct draft *suggested)
{
    struct candidate *candidate = add(candidates, CONNECTION_BACKPACK, suggested);
    struct old_wiring *old = &candidate->draft.old;

    if (old->address != hit->address || !streq(old->device, hit->device))
        *old = (struct old_wiring){0};
    candidate->draft.speed_hz = old->speed_hz;
    candidate->draft.bus = BUS_I2C;
    candidate->draft.address = hit->address;
    candidate->draft.write_only = hit->address == NATIVE_ADDRESS;
    memcpy(candidate->draft.device, hit->device, sizeof candidate->draft.device);
    snprintf(candidate->label, sizeof candidate->label, "I2C: what %s at 0x%02x on %s",
             hit->is_sure ? "answers" : "may be", hit->address, hit->device);
}

static void describe_import(struct candidate *candidate)
{
    const struct draft *draft = &candidate->draft;
    const struct pins *pins = &draft->pins;
    int used =
        snprintf(candidate->label, sizeof candidate->label, "As in " LCDPROC_CONF_PATH ": a %ux%u ",
                 draft->size.cols, draft->size.rows);

    if (draft->bus == BUS_I2C)
        snprintf(candidate->label + used, sizeof candidate->label - used, "at 0x%02x on %s",
                 draft->address, draft->device);
    else
        snprintf(candidate->label + used, sizeof candidate->label - used,
                 "on GPIO, with RS on %d, E on %d, and D4 to D7 on %d, %d, %d and %d", pins->rs,
                 pins->e, pins->data[0], pins->data[1], pins->data[2], pins->data[3]);
}

static void add_lcdproc(struct candidates *candidates, struct dialog *dialog)
{
    AUTO_FREE char *bytes = NULL;
    AUTO_FREE char *text = NULL;
    struct problem ignored;
    struct draft draft;
    char driver[DRIVER_NAME_SIZE];
    size_t size;

    int r = file_read(LCDPROC_CONF_PATH, QUOTA_CONFIG_BYTES, &bytes, &size);
    if (r == 0)
        r = decode_text(bytes, size, NULL, &text, &ignored);
    if (r < 0 && r != -ENOENT)
        dialog_say(dialog, LCDPROC_CONF_PATH " cannot be read: %s", strerror(-r));
    if (r < 0 || !lcdproc_conf_read(text, &draft, driver))
        return;
    if (draft.bus == BUS_LCDPROC) {
        snprintf(add(candidates, CONNECTION_THROUGH_LCDD, &draft)->label, LABEL_SIZE,
                 "Through LCDd, which goes on driving it as " LCDPROC_CONF_PATH " says (%s)",
                 driver);
        return;
    }
    draft.write_only = draft.bus == BUS_I2C && draft.address == NATIVE_ADDRESS;
    describe_import(add(candidates, CONNECTION_IMPORTED, &draft));
}

/* If exactly one backpack answers, the first item for its address. That is LCDd's, if LCDd uses the
 * same one. */
static int sole_backpack(const struct candidates *candidates, const struct i2c_scan *scan)
{
    const struct scan_hit *sole = NULL;

    for (unsigned i = 0; i < scan->count; i++) {
        if (scan->found[i].is_sure && sole)
            return NO_DEFAULT_CHOICE;
        if (scan->found[i].is_sure)
            sole = &scan->found[i];
    }
    for (unsigned i = 0; sole && i < candidates->count; i++)
        if (candidates->items[i].draft.address == sole->address &&
            streq(candidates->items[i].draft.device, sole->device))
            return (int)i;
    return NO_DEFAULT_CHOICE;
}

static int check_is_unambiguous(const struct candidates *candidates, const struct i2c_scan *scan,
                                struct problem *problem)
{
    int sole = sole_backpack(candidates, scan);

    if (scan->is_partial)
        return problem_set(problem, EACCES, NULL, "--yes needs to see every I2C adapter");
    if (sole == NO_DEFAULT_CHOICE)
        return problem_set(problem, ENODEV, NULL,
                           "--yes needs exactly one backpack to answer; run this without it");
    if (candidates->items[sole].draft.address == NATIVE_ADDRESS)
        return problem_set(problem, ENODEV, NULL,
                           "only you can say which product is at 0x%02x; run this without --yes",
                           NATIVE_ADDRESS);
    return 0;
}

static int choose(const struct candidates *candidates, const struct i2c_scan *scan,
                  struct dialog *dialog)
{
    const char *labels[MOST_CANDIDATES];
    int fallback = sole_backpack(candidates, scan);

    int r = dialog->takes_defaults ? check_is_unambiguous(candidates, scan, &dialog->problem) : 0;
    if (r < 0)
        return r;
    if (fallback == NO_DEFAULT_CHOICE && candidates->has_lcdproc)
        fallback = 0;
    for (unsigned i = 0; i < candidates->count; i++)
        labels[i] = candidates->items[i].label;
    return dialog_choose(dialog, "How is the panel connected?", labels, candidates->count,
                         fallback);
}

int discovery_choose(struct draft *draft, struct dialog *dialog)
{
    struct candidates candidates = {0};
    struct i2c_scan scan;

    i2c_scan_run(&scan, dialog);
    add_lcdproc(&candidates, dialog);
    candidates.has_lcdproc = candidates.count > 0;
    for (unsigned i = 0; i < scan.count; i++)
        add_hit(&candidates, &scan.found[i], draft);
    draft->bus = BUS_GPIO;
    strcpy(add(&candidates, CONNECTION_GPIO, draft)->label,
           "GPIO: six or more wires, straight to the module");

    int chosen = choose(&candidates, &scan, dialog);
    if (chosen < 0)
        return chosen;
    *draft = candidates.items[chosen].draft;
    return candidates.items[chosen].kind;
}
