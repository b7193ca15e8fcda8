#include "setup/offers.h"

#include <errno.h>

#include "base/decode.h"
#include "base/file.h"
#include "setup/lcdproc_conf.h"
#include "setup/survey.h"

enum { MOST_OFFERS = MOST_SIGHTINGS + 2, LABEL_SIZE = DEVICE_PATH_SIZE + 160 };

struct offer {
    enum route route;
    struct draft draft;
    char label[LABEL_SIZE];
};

struct offers {
    struct offer items[MOST_OFFERS];
    unsigned count;
    bool has_lcdproc; /* as the first */
};

static struct offer *add(struct offers *offers, enum route route, const struct draft *draft)
{
    struct offer *offer = &offers->items[offers->count++];

    *offer = (struct offer){.route = route, .draft = *draft};
    return offer;
}

static void add_sighting(struct offers *offers, const struct sighting *sighting,
                         const struct draft *suggested)
{
    struct offer *offer = add(offers, ROUTE_BACKPACK, suggested);
    struct former *former = &offer->draft.former;

    if (former->address != sighting->address || !streq(former->device, sighting->device))
        *former = (struct former){0};
    offer->draft.speed_hz = former->speed_hz;
    offer->draft.bus = BUS_I2C;
    offer->draft.address = sighting->address;
    offer->draft.write_only = sighting->address == NATIVE_ADDRESS;
    memcpy(offer->draft.device, sighting->device, sizeof offer->draft.device);
    snprintf(offer->label, sizeof offer->label, "I2C: what %s at 0x%02x on %s",
             sighting->is_sure ? "answers" : "may be", sighting->address, sighting->device);
}

static void describe_import(struct offer *offer)
{
    const struct draft *draft = &offer->draft;
    const struct pins *pins = &draft->pins;
    int used = snprintf(offer->label, sizeof offer->label, "As in " LCDPROC_CONF_PATH ": a %ux%u ",
                        draft->size.cols, draft->size.rows);

    if (draft->bus == BUS_I2C)
        snprintf(offer->label + used, sizeof offer->label - used, "at 0x%02x on %s", draft->address,
                 draft->device);
    else
        snprintf(offer->label + used, sizeof offer->label - used,
                 "on GPIO, with RS on %d, E on %d, and D4 to D7 on %d, %d, %d and %d", pins->rs,
                 pins->e, pins->data[0], pins->data[1], pins->data[2], pins->data[3]);
}

static void add_lcdproc(struct offers *offers, struct dialog *dialog)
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
        snprintf(add(offers, ROUTE_THROUGH_LCDD, &draft)->label, LABEL_SIZE,
                 "Through LCDd, which goes on driving it as " LCDPROC_CONF_PATH " says (%s)",
                 driver);
        return;
    }
    draft.write_only = draft.bus == BUS_I2C && draft.address == NATIVE_ADDRESS;
    describe_import(add(offers, ROUTE_IMPORTED, &draft));
}

/* The first offer for the one backpack that answers. That is LCDd's, if it has the same. */
static int sole_backpack(const struct offers *offers, const struct survey *survey)
{
    const struct sighting *sole = NULL;

    for (unsigned i = 0; i < survey->count; i++) {
        if (survey->found[i].is_sure && sole)
            return NO_USUAL_CHOICE;
        if (survey->found[i].is_sure)
            sole = &survey->found[i];
    }
    for (unsigned i = 0; sole && i < offers->count; i++)
        if (offers->items[i].draft.address == sole->address &&
            streq(offers->items[i].draft.device, sole->device))
            return (int)i;
    return NO_USUAL_CHOICE;
}

static int check_is_plain(const struct offers *offers, const struct survey *survey,
                          struct problem *problem)
{
    int sole = sole_backpack(offers, survey);

    if (survey->is_partial)
        return problem_set(problem, EACCES, NULL, "--yes needs to see every I2C adapter");
    if (sole == NO_USUAL_CHOICE)
        return problem_set(problem, ENODEV, NULL,
                           "--yes needs exactly one backpack to answer; run this without it");
    if (offers->items[sole].draft.address == NATIVE_ADDRESS)
        return problem_set(problem, ENODEV, NULL,
                           "only you can say which product is at 0x%02x; run this without --yes",
                           NATIVE_ADDRESS);
    return 0;
}

static int choose(const struct offers *offers, const struct survey *survey, struct dialog *dialog)
{
    const char *labels[MOST_OFFERS];
    int usual = sole_backpack(offers, survey);

    int r = dialog->takes_defaults ? check_is_plain(offers, survey, &dialog->problem) : 0;
    if (r < 0)
        return r;
    if (usual == NO_USUAL_CHOICE && offers->has_lcdproc)
        usual = 0;
    for (unsigned i = 0; i < offers->count; i++)
        labels[i] = offers->items[i].label;
    return dialog_choose(dialog, "How is the panel connected?", labels, offers->count, usual);
}

int offers_choose(struct draft *draft, struct dialog *dialog)
{
    struct offers offers = {0};
    struct survey survey;

    survey_run(&survey, dialog);
    add_lcdproc(&offers, dialog);
    offers.has_lcdproc = offers.count > 0;
    for (unsigned i = 0; i < survey.count; i++)
        add_sighting(&offers, &survey.found[i], draft);
    draft->bus = BUS_GPIO;
    strcpy(add(&offers, ROUTE_GPIO, draft)->label,
           "GPIO: six or more wires, straight to the module");

    int chosen = choose(&offers, &survey, dialog);
    if (chosen < 0)
        return chosen;
    *draft = offers.items[chosen].draft;
    return offers.items[chosen].route;
}
