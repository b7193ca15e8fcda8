#include "setup/wizard/gpio_wires.h"

#include <errno.h>

#include "bus/gpio/line_request.h"
#include "config/groups/groups.h"

#define AT(member) offsetof(struct pins, member)

enum need { ALWAYS, WITH_TWO_CONTROLLERS, OPTIONAL };

/* As in docs/wiring.md. */
static const struct wire {
    const char *name;
    size_t offset;
    int line, header_pin;
    enum need need;
} wires[] = {
    {"RS", AT(rs), 25, 22, ALWAYS},
    {"E", AT(e), 24, 18, ALWAYS},
    {"E2", AT(e2), 16, 36, WITH_TWO_CONTROLLERS},
    {"D4", AT(data[0]), 23, 16, ALWAYS},
    {"D5", AT(data[1]), 17, 11, ALWAYS},
    {"D6", AT(data[2]), 18, 12, ALWAYS},
    {"D7", AT(data[3]), 22, 15, ALWAYS},
    {"RW", AT(rw), LINE_NONE, 0, OPTIONAL},
    {"the backlight's transistor", AT(backlight), LINE_NONE, 0, OPTIONAL},
};

static bool is_raspberry_pi_header(const char *label)
{
    return after_prefix(label, "pinctrl-bcm2") || streq(label, "pinctrl-rp1");
}

static bool label_is_shared(const struct chip_info *chips, unsigned count, unsigned index)
{
    for (unsigned i = 0; i < count; i++)
        if (i != index && streq(chips[i].label, chips[index].label))
            return true;
    return false;
}

static int read_chips(struct chip_info chips[DEVICE_LIST_SIZE], struct problem *problem)
{
    struct device_list devices;
    int count = 0, failure = problem_set(problem, ENODEV, NULL, "there is no GPIO chip in /dev");

    device_list_read(&devices, "gpiochip");
    for (unsigned i = 0; i < devices.count; i++) {
        int r = chip_read_info(devices.paths[i], &chips[count]);

        if (r < 0)
            failure = device_refuse(devices.paths[i], -r, "gpio", problem);
        count += r == 0;
    }
    return count ?: failure;
}

int gpio_wires_ask_chip(struct draft *draft, struct dialog *dialog)
{
    struct chip_info chips[DEVICE_LIST_SIZE] = {0};
    char texts[DEVICE_LIST_SIZE][3 * GPIO_NAME_SIZE];
    const char *labels[DEVICE_LIST_SIZE];
    int count = read_chips(chips, &dialog->problem), fallback = count == 1 ? 0 : NO_DEFAULT_CHOICE;

    for (int i = 0; i < count; i++) {
        snprintf(texts[i], sizeof texts[i], "%.31s (%.31s, %u lines)", chips[i].label,
                 chips[i].name, chips[i].line_count);
        labels[i] = texts[i];
        if (is_raspberry_pi_header(chips[i].label))
            fallback = i;
    }
    int chosen =
        count < 0 ? count : dialog_choose(dialog, "Which GPIO chip?", labels, count, fallback);
    if (chosen < 0)
        return chosen;
    /* A label outlasts a renumbering of the chips. */
    snprintf(draft->device, sizeof draft->device, "%s",
             label_is_shared(chips, count, chosen) ? chips[chosen].name : chips[chosen].label);
    return 0;
}

static int *line_of(struct pins *pins, const struct wire *wire)
{
    return (int *)((char *)pins + wire->offset);
}

static bool has_wire(const struct draft *draft, const struct wire *wire)
{
    return wire->need != WITH_TWO_CONTROLLERS || size_controllers(draft->size) > 1;
}

struct line_question {
    struct pins *pins;
    const struct wire *wire;
};

static int read_line(const char *answer, void *context, struct problem *problem)
{
    const struct line_question *question = context;
    const char *digits = answer + (strncasecmp(answer, "GPIO", 4) == 0 ? 4 : 0);
    char *rest;
    long line = strtol(digits, &rest, 10);

    if (question->wire->need == OPTIONAL && strcasecmp(answer, "none") == 0)
        return 0;
    if (rest == digits || *rest || line < 0 || line > HIGHEST_GPIO_LINE)
        return problem_set(problem, EINVAL, NULL, "Type the line's number on the chip%s.",
                           question->wire->need == OPTIONAL ? ", or none" : "");
    if (pins_signal_on(question->pins, (int)line))
        return problem_set(problem, EINVAL, NULL, "Line %ld has another wire already.", line);
    *line_of(question->pins, question->wire) = (int)line;
    return 0;
}

static int ask_line(struct pins *pins, const struct wire *wire, struct dialog *dialog)
{
    char question[64], fallback[16] = "none";

    if (wire->offset == AT(rw))
        dialog_say(dialog, "With RW on a line, lcdd reads the module. A 5 V module then needs a "
                           "level shifter, or it harms a 3.3 V board. Otherwise ground RW.");
    snprintf(question, sizeof question, "Line for %s?", wire->name);
    if (wire->line != LINE_NONE)
        snprintf(fallback, sizeof fallback, "%d", wire->line);
    return dialog_ask(dialog, question, fallback, read_line, &(struct line_question){pins, wire});
}

static int offer_manual_wiring(const struct draft *draft, struct dialog *dialog)
{
    bool on_pi = is_raspberry_pi_header(draft->device);

    fputs("\nThe manual's wiring has RW on ground, and:\n", dialog->out);
    for (const struct wire *wire = wires; wire->need != OPTIONAL; wire++)
        if (has_wire(draft, wire))
            fprintf(dialog->out,
                    on_pi ? "  %-2s on GPIO %d, which is header pin %d\n" : "  %-2s on line %d\n",
                    wire->name, wire->line, wire->header_pin);
    return dialog_confirm(dialog, "Is yours wired so?", true);
}

int gpio_wires_ask_lines(struct draft *draft, struct dialog *dialog)
{
    struct pins *pins = &draft->pins;
    int as_offered = offer_manual_wiring(draft, dialog), r = as_offered;

    *pins = PINS_NONE;
    for (; pins->data_count < 4; pins->data_count++)
        pins->data[pins->data_count] = LINE_NONE;
    if (as_offered == 0)
        dialog_say(dialog, "Give the chip's own numbers, and not those of the header's pins.");
    for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(wires); i++) {
        if (has_wire(draft, &wires[i]) && as_offered)
            *line_of(pins, &wires[i]) = wires[i].line;
        else if (has_wire(draft, &wires[i]))
            r = ask_line(pins, &wires[i], dialog);
    }
    return MIN(r, 0);
}
