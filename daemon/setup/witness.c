#include "setup/witness.h"

#include "panel/hd44780/hardware.h"
#include "setup/experiments.h"
#include "setup/looking.h"
#include "setup/report_line.h"
#include "setup/rom_page.h"
#include "setup/ruler.h"

enum { CHECKS = 10 };

#define CHECK_INTERVAL (300 * NSEC_PER_MSEC)

struct witness {
    struct driver *driver;
    const struct examination *examination;
    struct dialog dialog;
    FILE *out;
};

static void show(struct witness *witness, void (*draw)(struct image *image))
{
    struct image image;

    image_blank(&image, witness->examination->settings->size);
    draw(&image);
    driver_show(witness->driver, &image, clock_now());
}

/* No answer is suggested, since a hasty Enter would pass for a finding. */
static int note_answer(struct witness *witness, const char *key, const char *question,
                       const char *yes, const char *no)
{
    int r = dialog_yes_or_no(&witness->dialog, question);

    if (r >= 0)
        report_line(witness->out, key, "%s", r ? yes : no);
    return r;
}

static int ask_about_ruler(struct witness *witness)
{
    show(witness, ruler_draw);
    ruler_print(witness->examination->settings->size, witness->dialog.out);
    dialog_gap(&witness->dialog);
    return note_answer(witness, "seen", "Does it?", "the ruler is right", "the ruler is wrong");
}

static int ask_about_flicker(struct witness *witness)
{
    int r = dialog_confirm(&witness->dialog,
                           "Watch it for three seconds, while lcdd checks it. Ready?", true);

    if (r <= 0)
        return r;
    for (unsigned i = 0; i < CHECKS; i++) {
        timebase_pause(witness->examination->bus->time, CHECK_INTERVAL);
        driver_check(witness->driver, clock_now());
    }
    return note_answer(witness, "", "Did anything flicker or move?", "flicker during checks",
                       "no flicker during checks");
}

static int ask_about_recovery(struct witness *witness, bool is_data)
{
    const struct examination *examination = witness->examination;
    struct controller controller = hardware_controller(&examination->cautious, examination->bus, 0);

    send_stray_nibble(&controller, is_data, 0);
    driver_check(witness->driver, clock_now());
    return note_answer(witness, "",
                       is_data ? "And after another?"
                               : "It got a stray pulse and a check. Is the ruler still right?",
                       is_data ? "recovery from an extra nibble across a change of RS"
                               : "recovery from an extra nibble",
                       is_data ? "no recovery from an extra nibble across a change of RS"
                               : "no recovery from an extra nibble");
}

static void ask_about_rom(struct witness *witness)
{
    show(witness, rom_page_draw);

    int rom = looking_ask_rom(&witness->dialog, NO_USUAL_CHOICE);
    if (rom >= 0)
        report_line(witness->out, "", "the ROM is %s",
                    rom == ROM_ASCII ? "none of the known ones" : rom_names[rom]);
}

void witness_ask(struct driver *driver, const struct examination *examination, FILE *out)
{
    struct witness witness = {.driver = driver, .examination = examination, .out = out};
    bool has_nibbles = examination->bus->pins.data_count == 4;

    if (!isatty(STDIN_FILENO) || !isatty(STDERR_FILENO)) {
        report_line(out, "seen", "not asked, for lack of a terminal");
        return;
    }
    dialog_begin(&witness.dialog, stderr, false);

    int r = ask_about_ruler(&witness);
    if (r <= 0)
        return;
    r = ask_about_flicker(&witness);
    for (int is_data = false; r >= 0 && has_nibbles && is_data <= true; is_data++)
        r = ask_about_recovery(&witness, is_data);
    if (r >= 0)
        ask_about_rom(&witness);
}
