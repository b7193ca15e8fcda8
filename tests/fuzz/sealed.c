/* The linker puts these in place of the calls by which an input could reach beyond the process:
 * a path in {disk:PATH}, an interface in {ip:NAME}, the panel, and a file in @include. */
#include <libconfig.h>

#include "panel/hd44780/hd44780_types.h"
#include "panel/panel.h"
#include "values/builtin/sampler.h"

#define IN_PLACE_OF(function) __asm__("__wrap_" #function)

const struct reading *fixed_figure(struct sampler *system, const char *name, usec_t now,
                                   usec_t *due) IN_PLACE_OF(sampler_get);
void follow_nothing(struct sampler *system, const char *name, bool follow)
    IN_PLACE_OF(sampler_set_continuous);
void fixed_status(struct panel *panel, struct panel_status *status) IN_PLACE_OF(panel_get_status);
void fit_to_a00(struct panel *panel, struct image *image, const struct frame *frame,
                const struct image *previous) IN_PLACE_OF(panel_fit);
int read_without_includes(config_t *config, const char *text) IN_PLACE_OF(config_read_string);
int real_read_string(config_t *config, const char *text) __asm__("__real_config_read_string");

const struct reading *fixed_figure(UNUSED struct sampler *system, const char *name,
                                   UNUSED usec_t now, usec_t *due)
{
    static const struct reading reading = {"42%", .number = 42, .percent = 42};

    if (!streq(name, "cpu"))
        return NULL;
    *due = USEC_NEVER;
    return &reading;
}

void follow_nothing(UNUSED struct sampler *system, UNUSED const char *name, UNUSED bool follow)
{
}

void fit_to_a00(UNUSED struct panel *panel, struct image *image, const struct frame *frame,
                const struct image *previous)
{
    image_fit(image, frame, hd44780_charset(ROM_A00, frame->size), previous);
}

void fixed_status(UNUSED struct panel *panel, struct panel_status *status)
{
    *status = (struct panel_status){.health = PANEL_OK};
}

/* An @include that got past the pre-scan then fails in these words, which is a finding. */
int read_without_includes(config_t *config, const char *text)
{
    config_set_include_dir(config, "/nonexistent");
    int ok = real_read_string(config, text);
    if (!ok && strstr(config_error_text(config), "include"))
        abort();
    return ok;
}
