#include "panel/hd44780/driver.h"

#include <errno.h>

#include "base/log.h"
#include "panel/hd44780/unit.h"
#include "panel/hd44780/verdict.h"

/* How often a panel that is gone is tried again, whatever heal_interval is. */
#define RETRY_INTERVAL (500 * USEC_PER_MSEC)

/* How often more padding is tried on a module that it has not helped. */
#define PADDING_INTERVAL (10 * USEC_PER_SEC)

/* How long a check may wait for a marquee to reach a shift from which Return Home cannot be seen.
 * The rest of the second that a repair may take beyond heal_interval is for the check itself. */
#define HOMING_GRACE (650 * USEC_PER_MSEC)

/* Each does what the one before it does, and more. */
enum treatment {
    TREAT_RESYNC,
    TREAT_RESET,
    TREAT_POWER_ON, /* waits for a module that may have just got power */
    TREAT_CLEAR,
};

struct driver {
    const struct panel_settings *settings;
    struct bus *bus;
    struct unit units[BUS_MAX_CONTROLLERS];
    unsigned unit_count;
    struct image image;
    enum verdict verdict;
    bool has_answered; /* the module that is fitted now */
    bool damaged;      /* a fault has been noticed, and the repair is not over */
    nsec_t reached_at; /* by driver_new(), until the first restore; otherwise 0 */
    usec_t checked_at, pad_after;
    unsigned keys_held;
    uint64_t frames, checks, repairs[REPAIR_CAUSE_COUNT];
};

static bool is_gone(enum verdict verdict)
{
    return verdict_health(verdict) == PANEL_GONE;
}

/* One fault has many symptoms, and only the first is counted. */
static void notice_damage(struct driver *driver, const struct unit *unit, enum repair_cause cause)
{
    if (driver->bus->error)
        cause = REPAIR_BUS;
    else if (unit->controller.timed_out)
        cause = REPAIR_BUSY;
    if (!driver->damaged) {
        driver->repairs[cause]++;
        log_debug("repairing the panel (cause: %s)", repair_cause_names[cause]);
    }
    driver->damaged = true;
}

static void check_address(struct driver *driver, struct unit *unit)
{
    if (!unit_address_is_right(unit))
        notice_damage(driver, unit, REPAIR_ADDRESS);
}

static bool reads_back(const struct unit *unit)
{
    return unit->answers && unit->controller.bus->reads_are_cheap;
}

static void bring_into_step(struct driver *driver, struct unit *unit, enum treatment treatment)
{
    if (treatment != TREAT_RESYNC) {
        controller_reset(&unit->controller);
        return;
    }
    if (unit->answers && !driver->damaged)
        check_address(driver, unit);
    /* The text moves first, so that it is already where that Return Home shows it. */
    if (unit->controller.ops->resync_homes && unit->shadow.shift != 0)
        unit_draw(unit, &driver->image, HOME_TO_STAY);
    if (!unit->answers || driver->damaged)
        controller_assume_worst(&unit->controller);
    controller_resync(&unit->controller);
}

static enum verdict probe(struct driver *driver, struct unit *unit)
{
    enum answer answer;

    if (!driver->bus->can_read)
        return VERDICT_WRITE_ONLY;
    answer = controller_probe(&unit->controller);
    unit->answers = answer == ANSWER_RIGHT;
    unit->controller.polls = reads_back(unit) && driver->settings->wait == WAIT_POLL;
    if (!driver->bus->error && (answer == ANSWER_RIGHT || answer == ANSWER_ALL_LOW))
        driver->has_answered = unit->answers;
    return verdict_of(answer, driver->has_answered);
}

/* Returns false if the controller is seen not to have taken it. */
static bool redraw(struct driver *driver, struct unit *unit)
{
    bool intact;

    shadow_doubt(&unit->shadow);
    intact = !reads_back(unit) || unit_ram_is_right(unit);
    if (!intact)
        notice_damage(driver, unit, REPAIR_RAM);
    unit_draw(unit, &driver->image,
              unit->scrolled && !driver->damaged ? HOME_IN_PASSING : HOME_TO_STAY);
    if (!intact) {
        intact = unit_ram_is_right(unit);
        unit_draw(unit, &driver->image, HOME_NEVER); /* puts the cursor back */
    }
    return intact && (!reads_back(unit) || unit_address_is_right(unit));
}

/* Where reads are cheap, the probe comes first so that Clear can be polled. */
static enum verdict clear_and_probe(struct driver *driver, struct unit *unit)
{
    bool probes_first = driver->bus->reads_are_cheap || !driver->bus->can_read;
    enum verdict verdict = probes_first ? probe(driver, unit) : VERDICT_HEALTHY;

    unit_clear(unit);
    unit_draw(unit, &driver->image, HOME_NEVER);
    if (probes_first)
        return verdict;
    verdict = probe(driver, unit);
    unit->shadow.counter = NO_CELL;
    unit_draw(unit, &driver->image, HOME_NEVER); /* puts the cursor back */
    return verdict;
}

static enum verdict restore_unit(struct driver *driver, struct unit *unit, enum treatment treatment)
{
    enum verdict verdict;
    bool took_it = true;

    bring_into_step(driver, unit, treatment);
    if (treatment == TREAT_CLEAR) {
        verdict = clear_and_probe(driver, unit);
    } else {
        verdict = probe(driver, unit);
        took_it = redraw(driver, unit);
    }
    /* Where reads are dear, only a panel that is new or under suspicion is worth one more. */
    if (unit->answers && !reads_back(unit) && (treatment != TREAT_RESYNC || driver->damaged))
        took_it = unit_keeps_up(unit, &driver->image);
    if (!took_it) {
        verdict = unit->controller.timed_out ? VERDICT_BUSY_STUCK : VERDICT_RAM_FAILS;
        unit->answers = unit->controller.polls = unit->controller.timed_out = false;
    }
    return verdict;
}

static enum verdict restore_once(struct driver *driver, enum treatment treatment)
{
    enum verdict verdict = VERDICT_HEALTHY;
    nsec_t reached_at = TAKE(driver->reached_at, 0);

    if (!reached_at && bus_connect(driver->bus) < 0)
        return VERDICT_BUS_FAILED;
    if (treatment >= TREAT_POWER_ON) {
        bus_flush(driver->bus);
        controller_await_power(&driver->units[0].controller,
                               reached_at ?: timebase_now(driver->bus->time));
    }
    for (unsigned i = 0; i < driver->unit_count; i++) {
        enum verdict found = restore_unit(driver, &driver->units[i], treatment);

        verdict = MAX(verdict, found);
    }
    return bus_flush(driver->bus) < 0 ? VERDICT_BUS_FAILED : verdict;
}

static enum verdict restore(struct driver *driver, enum treatment treatment)
{
    enum verdict verdict = restore_once(driver, treatment);

    while (driver->bus->error == -E2BIG)
        verdict = restore_once(driver, MAX(treatment, TREAT_RESET));
    return verdict;
}

static bool works_with_padding(struct driver *driver, unsigned padding)
{
    driver->bus->padding = padding;
    return restore(driver, TREAT_RESET) == VERDICT_HEALTHY;
}

/* Keeps the least padding that cures the module, if any does. A fault may also just have ended, so
 * the padding that was in use must be seen to fail once more. */
static enum verdict try_padding(struct driver *driver, enum verdict verdict)
{
    struct bus *bus = driver->bus;
    unsigned usual = bus->padding;

    for (unsigned more = usual + 1; more <= bus->most_padding && !bus->error; more++) {
        if (!works_with_padding(driver, more))
            continue;
        if (works_with_padding(driver, usual))
            return VERDICT_HEALTHY;
        if (!works_with_padding(driver, more))
            continue;
        log_notice(
            "the module lost writes, and now gets more time between them. If that is because "
            "the adapter is fast, display.i2c.speed spares the search at each start");
        return VERDICT_HEALTHY;
    }
    bus->padding = usual;
    return bus->error ? VERDICT_BUS_FAILED : verdict;
}

static void conclude(struct driver *driver, enum verdict verdict, usec_t now)
{
    char reason[sizeof driver->bus->problem.detail];

    if (verdict_is_confusion(verdict) && now >= driver->pad_after) {
        verdict = try_padding(driver, verdict);
        driver->pad_after = verdict_is_confusion(verdict) ? now + PADDING_INTERVAL : 0;
    }
    verdict_reason(verdict, driver->bus, reason, sizeof reason);
    if (is_gone(verdict) && !is_gone(driver->verdict))
        log_error("the panel is gone: %s", reason);
    else if (verdict == VERDICT_RW_GROUNDED && driver->verdict != verdict)
        log_warning("%s", reason);
    else if (!is_gone(verdict) && driver->verdict > MAX(verdict, VERDICT_WRITE_ONLY))
        log_notice("the panel is back");
    driver->verdict = verdict;
    driver->damaged = is_gone(verdict);
    driver->checked_at = now;
}

void driver_check(struct driver *driver, usec_t now)
{
    /* A module that comes back has only just got power, and its own reset may have failed. */
    bool was_away = driver->bus->error || is_gone(driver->verdict);
    enum verdict verdict = restore(driver, was_away ? TREAT_POWER_ON : TREAT_RESYNC);

    /* A glitch is no reason to give up on the panel: it gets the full reset first. */
    if (is_gone(verdict) && !is_gone(driver->verdict)) {
        notice_damage(driver, &driver->units[0],
                      verdict == VERDICT_BUSY_STUCK ? REPAIR_BUSY : REPAIR_ADDRESS);
        verdict = restore(driver, TREAT_POWER_ON);
    }
    driver->checks++;
    conclude(driver, verdict, now);
}

usec_t driver_check_due(const struct driver *driver)
{
    usec_t due = usec_add(driver->checked_at, driver->settings->heal_interval);

    if (is_gone(driver->verdict))
        return driver->checked_at + RETRY_INTERVAL;
    if (driver->settings->heal_interval == 0)
        return USEC_NEVER;
    for (unsigned i = 0; i < driver->unit_count; i++) {
        if (plan_homing_exposure(&driver->units[i].shadow) > 0)
            return usec_add(due, HOMING_GRACE);
    }
    return due;
}

/* Sends what is left, and repairs at once whatever went wrong. */
static void finish_work(struct driver *driver, usec_t now)
{
    if (bus_flush(driver->bus) < 0)
        notice_damage(driver, &driver->units[0], REPAIR_BUS);
    if (driver->damaged && !is_gone(driver->verdict))
        driver_check(driver, now);
}

static void take_image(struct driver *driver, const struct image *image)
{
    driver->image = *image;
    if (driver->units[0].controller.ops->glows)
        driver->image.switches.on &= switches_give_light(&image->switches);
}

void driver_start(struct driver *driver, const struct image *coming, usec_t now)
{
    /* Where reads are cheap they delay nothing, and driver_show() makes sure of the text. */
    if (coming && !driver->bus->reads_are_cheap)
        take_image(driver, coming);
    conclude(driver, restore(driver, TREAT_CLEAR), now);
}

void driver_show(struct driver *driver, const struct image *image, usec_t now)
{
    enum homing homing = driver->settings->heal_interval ? HOME_AT_PAGE_TURN : HOME_NEVER;

    take_image(driver, image);
    driver->frames++;
    for (unsigned i = 0; i < driver->unit_count; i++) {
        struct unit *unit = &driver->units[i];

        if (unit_draw(unit, &driver->image, homing) && reads_back(unit))
            check_address(driver, unit);
    }
    bus_set_light(driver->bus,
                  lighting_levels(&image->switches.lighting, image->switches.backlight));
    finish_work(driver, now);
}

unsigned driver_poll_keys(struct driver *driver, usec_t now)
{
    unsigned held = bus_read_keys(driver->bus);
    unsigned pressed = held & ~driver->keys_held;

    if (!driver->bus->error)
        driver->keys_held = held;
    finish_work(driver, now);
    return pressed;
}

struct driver *driver_new(const struct panel_settings *settings, struct bus *bus)
{
    struct driver *driver = calloc(1, sizeof *driver);

    if (!driver)
        return NULL;
    driver->settings = settings;
    driver->bus = bus;
    driver->unit_count = size_controllers(settings->size);
    for (unsigned i = 0; i < driver->unit_count; i++)
        driver->units[i] = unit_of(settings, bus, i);
    image_blank(&driver->image, settings->size);
    if (bus_connect(bus) == 0 && bus_flush(bus) == 0)
        driver->reached_at = timebase_now(bus->time);
    return driver;
}

void driver_free(struct driver *driver)
{
    free(driver);
}

static struct lamp lamp_of(const struct bus *bus)
{
    struct lamp lamp = {.dims = bus->light_dims};

    if (bus->light_has_colors)
        lamp.colors = bus->light_dims ? LAMP_ANY_COLOR : LAMP_SEVEN_COLORS;
    return lamp;
}

void driver_get_status(const struct driver *driver, struct panel_status *status)
{
    struct panel_counters *counters = &status->counters;
    bool polls = driver->bus->can_read && driver->bus->reads_are_cheap &&
                 driver->verdict != VERDICT_RW_GROUNDED;

    status->health = verdict_health(driver->verdict);
    verdict_reason(driver->verdict, driver->bus, status->reason, sizeof status->reason);
    status->wait = polls ? driver->settings->wait : WAIT_TIMED;
    status->lamp = lamp_of(driver->bus);
    counters->frames = driver->frames;
    counters->checks = driver->checks;
    counters->bus_bytes = driver->bus->bytes;
    memcpy(counters->repairs, driver->repairs, sizeof counters->repairs);
    counters->instructions = counters->busy_waits = 0;
    for (unsigned i = 0; i < driver->unit_count; i++) {
        counters->instructions += driver->units[i].controller.instructions;
        counters->busy_waits += driver->units[i].controller.busy_waits;
    }
}
