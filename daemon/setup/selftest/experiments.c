#include "setup/selftest/experiments.h"

#include "setup/selftest/ram.h"
#include "setup/selftest/report_line.h"

enum { RESYNCS = 100, NIBBLES = 16, HEX_SIZE = 32 };

struct hex {
    char text[HEX_SIZE];
};

static struct hex hex_of(const uint8_t *bytes, size_t count)
{
    struct hex hex = {""};

    for (size_t i = 0; i < MIN(count, (HEX_SIZE - 1) / 3); i++)
        snprintf(hex.text + 3 * i, 4, " %02x", bytes[i]);
    return hex;
}

void experiment_probe(struct controller *controller, struct tap *tap, FILE *out)
{
    uint8_t first = controller->two_lines ? 0x25 : 0x35;
    uint8_t addresses[] = {first, first ^ STATUS_ADDRESS};

    for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
        tap->read_count = 0;
        controller_send(controller, command(SET_DDRAM_ADDRESS | addresses[i]));

        uint8_t status = controller_read_status(controller);
        report_line(out, i == 0 ? "probe" : "", "address %02x reads as %02x%s%s", addresses[i],
                    status, tap->read_count ? ", from the port's" : "",
                    hex_of(tap->bytes_read, tap->read_count).text);
    }
}

static void report_ram(struct controller *controller, const char *key, const char *when, FILE *out)
{
    struct ram_reading text = ram_check(controller, RAM_TEXT, 0);
    struct ram_reading glyphs = ram_check(controller, RAM_GLYPHS, 0);

    report_line(out, key, "%s: %u of %u wrong in DDRAM, %u of %u in CGRAM; it starts%s", when,
                text.bad, text.size, glyphs.bad, glyphs.size,
                hex_of(text.first, sizeof text.first).text);
}

void experiment_resyncs(struct controller *controller, FILE *out)
{
    ram_fill(controller, RAM_TEXT, 0);
    ram_fill(controller, RAM_GLYPHS, 0);
    report_ram(controller, "RAM", "before", out);
    for (unsigned i = 0; i < RESYNCS; i++)
        controller_resync(controller);
    report_ram(controller, "", "after 100 resyncs", out);
}

void send_stray_nibble(struct controller *controller, bool is_data, unsigned nibble)
{
    struct transfer pulse = {
        .controller = controller->index,
        .is_data = is_data,
        .high_only = true,
        .value = nibble << 4,
        .gap = controller->timing.clear_us * NSEC_PER_USEC,
    };

    bus_write(controller->bus, &pulse);
    controller_assume_worst(controller);
}

static void reset(struct controller *controller)
{
    controller_assume_worst(controller);
    controller_reset(controller);
}

static unsigned count_recoveries(struct controller *controller, bool is_data)
{
    unsigned recovered = 0;

    for (unsigned nibble = 0; nibble < NIBBLES; nibble++) {
        send_stray_nibble(controller, is_data, nibble);
        controller_resync(controller);
        if (controller_probe(controller) == ANSWER_RIGHT)
            recovered++;
        else
            reset(controller);
    }
    return recovered;
}

/* Some emulators start a new byte whenever RS changes. Such a controller is never seen to slip. */
static bool slips(struct controller *controller, bool is_data)
{
    send_stray_nibble(controller, is_data, SET_DDRAM_ADDRESS >> 4);

    bool slipped = controller_probe(controller) != ANSWER_RIGHT;
    reset(controller);
    return slipped;
}

void experiment_extra_nibble(struct controller *controller, FILE *out)
{
    if (controller->bus->pins.data_count != 4) {
        report_line(out, "extra nibble", "there are none on eight wires");
        return;
    }
    for (int is_data = false; is_data <= true; is_data++) {
        bool slipped = slips(controller, is_data);

        report_line(out, is_data ? "" : "extra nibble", "%s: %s; a resync recovers from %u of %u",
                    is_data ? "across a change of RS" : "with the same RS",
                    slipped ? "out of step" : "stays in step",
                    count_recoveries(controller, is_data), NIBBLES);
    }
}

/* Returns the time that a character took, since the bus or the host may be slower than the wait. */
static unsigned fill_hastily(struct controller *controller, unsigned wait_us, unsigned padding,
                             uint8_t flip)
{
    struct bus *bus = controller->bus;
    struct controller hasty = *controller;
    unsigned safe_padding = TAKE(bus->padding, padding);

    bus_flush(bus);
    timebase_pause(bus->time, controller->busy_for_ns);
    hasty.timing.instruction_us = wait_us;

    nsec_t start = timebase_now(bus->time);
    ram_fill(&hasty, RAM_TEXT, flip);
    bus_flush(bus);
    bus->padding = safe_padding;
    return (timebase_now(bus->time) - start) / (1 + DDRAM_CELLS) / NSEC_PER_USEC;
}

/* The bus's padding is reduced first, step by step, and then the wait itself. */
void experiment_shrinking_waits(struct controller *controller, FILE *out)
{
    static const unsigned waits_us[] = {120, 80, 53, 37, 25, 10, 0};
    unsigned most_padding = controller->bus->most_padding;

    for (unsigned round = 0; round < most_padding + ARRAY_SIZE(waits_us); round++) {
        unsigned padding = most_padding - MIN(round, most_padding);
        unsigned wait_us = waits_us[round - MIN(round, most_padding)];
        uint8_t flip = round + 1; /* so that no byte is right from an earlier round */
        unsigned taken_us = fill_hastily(controller, wait_us, padding, flip);
        char padded[32] = "";

        if (padding > 0)
            snprintf(padded, sizeof padded, " and padding %u", padding);
        reset(controller);
        report_line(out, round == 0 ? "waits" : "", "%3u us%s (%u us a character): %u of %u wrong",
                    wait_us, padded, taken_us, ram_check(controller, RAM_TEXT, flip).bad,
                    DDRAM_CELLS);
    }
}
