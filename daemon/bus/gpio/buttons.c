#include "bus/gpio/buttons.h"

#include <errno.h>
#include <poll.h>

#include "base/log.h"
#include "base/timer.h"
#include "bus/gpio/gpio_chip.h"

#define RETRY_INTERVAL USEC_PER_SEC

/* The kernel keeps this many for a line. A line that chatters must not hold up the loop. */
enum { MAX_EDGES_AT_ONCE = 16 };

struct button {
    sd_event *loop;
    struct gpio_chip chip;
    struct line_request_spec spec;
    usec_t debounce;
    void (*on_press)(void *context);
    void *context;
    struct line_request *request; /* NULL while the chip is gone */
    sd_event_source *edges, *devices;
    sd_event_source *timer; /* for the end of the debounce time, or the next search for the chip */
    bool pressed;           /* debounced */
    struct edge last_edge;
};

DEFINE_CLEANUP(struct button *, button_close)

static bool is_pressed(const struct button *button, bool level)
{
    return level == (button->spec.kind == LINE_EDGES_PULLED_DOWN);
}

/* The line has kept this level for the debounce time. */
static void settle(struct button *button, bool level)
{
    bool was_pressed = button->pressed;

    button->pressed = is_pressed(button, level);
    if (button->pressed && !was_pressed)
        button->on_press(button->context);
}

static void release(struct button *button)
{
    button->edges = sd_event_source_disable_unref(button->edges);
    line_request_close(TAKE_PTR(button->request));
}

static void lose(struct button *button, int error)
{
    log_warning("the button on line %u of %s is gone: %s", button->spec.offsets[0],
                button->chip.info.label, strerror(error));
    release(button);
    timer_arm(button->timer, clock_now() + RETRY_INTERVAL);
}

/* The kernel's time stamps decide, so a press that was over before the loop got to it counts. */
static int take_edges(struct button *button)
{
    struct pollfd waiting = {.fd = line_request_fd(button->request), .events = POLLIN};
    int count = 0;

    for (; count < MAX_EDGES_AT_ONCE && poll(&waiting, 1, 0) > 0; count++) {
        struct edge edge;
        int result = waiting.revents & (POLLERR | POLLHUP)
                         ? -ENODEV
                         : line_request_read_edge(button->request, &edge);

        if (result < 0)
            return result;
        if (usec_sub(edge.at, button->last_edge.at) >= button->debounce)
            settle(button, button->last_edge.rising);
        button->last_edge = edge;
        timer_arm(button->timer, clock_now() + button->debounce);
    }
    return count;
}

static int on_edges(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                    void *context)
{
    int result = take_edges(context);

    if (result < 0)
        lose(context, -result);
    return 0;
}

static int claim(struct button *button, struct problem *problem)
{
    int result = gpio_chip_claim(&button->chip, &button->spec, &button->request, problem);

    if (result < 0)
        return result;
    result = line_request_get(button->request);
    button->last_edge = (struct edge){.rising = result > 0};
    button->pressed = is_pressed(button, result > 0);
    if (result >= 0)
        result = sd_event_add_io(button->loop, &button->edges, line_request_fd(button->request),
                                 EPOLLIN, on_edges, button);
    if (result >= 0)
        return 0;
    release(button);
    return problem_set(problem, -result, NULL, "cannot watch line %u of %s: %s",
                       button->spec.offsets[0], button->chip.info.label, strerror(-result));
}

static void seek_chip(struct button *button)
{
    struct problem problem;

    if (gpio_chip_find_again(&button->chip, &problem) < 0 || claim(button, &problem) < 0)
        timer_arm(button->timer, clock_now() + RETRY_INTERVAL);
    else
        log_notice("the button on line %u of %s is back", button->spec.offsets[0],
                   button->chip.info.label);
}

/* The level is read and not inferred, since a burst of bounces can overflow the kernel's queue. */
static void finish_bouncing(struct button *button)
{
    int level = line_request_get(button->request);
    int edges = level < 0 ? level : take_edges(button);

    if (edges < 0) {
        lose(button, -edges);
    } else if (edges == 0) {
        button->last_edge.rising = level;
        settle(button, level);
    }
}

static int on_timer(UNUSED sd_event_source *source, UNUSED uint64_t now, void *context)
{
    struct button *button = context;

    if (button->request)
        finish_bouncing(button);
    else
        seek_chip(button);
    return 0;
}

/* Older kernels do not wake those who wait on the lines of a chip that is removed. */
static int on_devices_changed(UNUSED sd_event_source *source,
                              UNUSED const struct inotify_event *event, void *context)
{
    struct button *button = context;
    int result = button->request ? line_request_get(button->request) : 0;

    if (result < 0)
        lose(button, -result);
    return 0;
}

int button_open(struct button **button, sd_event *loop, const struct button_wiring *wiring,
                void (*on_press)(void *context), void *context, struct problem *problem)
{
    CLEANUP(button_closep) struct button *fresh = calloc(1, sizeof *fresh);
    int result;

    if (!fresh || timer_new(loop, &fresh->timer, on_timer, fresh) < 0)
        return problem_no_memory(problem);
    fresh->loop = loop;
    fresh->spec = (struct line_request_spec){
        .kind = wiring->active_high ? LINE_EDGES_PULLED_DOWN : LINE_EDGES_PULLED_UP,
        .offsets = {wiring->line},
        .count = 1,
    };
    fresh->debounce = wiring->debounce;
    fresh->on_press = on_press;
    fresh->context = context;
    result = gpio_chip_find(&fresh->chip, wiring->chip, problem);
    if (result == 0)
        result = claim(fresh, problem);
    if (result < 0)
        return result;
    result = sd_event_add_inotify(loop, &fresh->devices, "/dev", IN_CREATE | IN_DELETE,
                                  on_devices_changed, fresh);
    if (result < 0)
        log_debug("cannot watch /dev for GPIO chips that come and go: %s", strerror(-result));
    *button = TAKE_PTR(fresh);
    return 0;
}

void button_close(struct button *button)
{
    if (!button)
        return;
    release(button);
    sd_event_source_disable_unref(button->devices);
    sd_event_source_disable_unref(button->timer);
    free(button);
}
