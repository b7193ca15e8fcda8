#include "panel/hd44780/controller.h"

/* The longest that anything takes but Clear and Home: the first Function Set after power-on. */
#define FIRST_RESET_TIME (4100 * NSEC_PER_USEC)

/* tADD: the address counter moves 1.5 clock periods after the busy flag clears. */
#define ADDRESS_DELAY (12 * NSEC_PER_USEC)

/* The first poll is timed to sample the flag just as a controller at the nominal 37 us gets ready,
 * since a poll that is slightly early costs a whole further one. Polls then follow back to back for
 * as long as an ordinary instruction can take. After that there is one every POLL_INTERVAL, the
 * usual time of a Clear, until the deadline, which is four of the slowest Clears. */
#define FIRST_POLL_TIME (35 * NSEC_PER_USEC)
#define POLL_SPIN_TIME (200 * NSEC_PER_USEC)
#define POLL_INTERVAL (1600 * NSEC_PER_USEC)
#define POLL_DEADLINE (20 * NSEC_PER_MSEC)

static nsec_t instruction_time(const struct controller *controller)
{
    return controller->timing.instruction_us * NSEC_PER_USEC;
}

static nsec_t clear_time(const struct controller *controller)
{
    return controller->timing.clear_us * NSEC_PER_USEC;
}

/* A transfer that waits out the last one. Even a status read counts as an instruction, since it
 * is one where RW is grounded. */
static struct transfer next_transfer(struct controller *controller, bool is_data)
{
    struct transfer transfer = {
        .controller = controller->index,
        .is_data = is_data,
        .gap = controller->busy_for_ns,
        .wait_policy = controller->polls ? SPIN_FOR_INSTRUCTIONS : SLEEP_WHEN_CHEAPER,
    };

    controller->busy_for_ns = instruction_time(controller);
    return transfer;
}

static uint8_t read_timed(struct controller *controller, bool is_data)
{
    struct transfer transfer = next_transfer(controller, is_data);

    transfer.gap += ADDRESS_DELAY;
    return bus_read(controller->bus, &transfer);
}

static void write_timed(struct controller *controller, struct instruction instruction,
                        bool one_pulse)
{
    struct transfer transfer = next_transfer(controller, instruction.is_data);

    transfer.value = instruction.value;
    transfer.high_only = one_pulse;
    bus_write(controller->bus, &transfer);
    controller->instructions++;
    if (!instruction.is_data && instruction.value < ENTRY_MODE)
        controller->busy_for_ns = clear_time(controller);
}

void controller_write_timed(struct controller *controller, uint8_t value)
{
    write_timed(controller, command(value), false);
}

void controller_pulse(struct controller *controller, uint8_t value)
{
    write_timed(controller, command(value), true);
}

static bool reads_busy(struct controller *controller, nsec_t gap)
{
    struct transfer transfer = {.controller = controller->index, .high_only = true, .gap = gap};

    return bus_read(controller->bus, &transfer) & STATUS_BUSY;
}

static void poll_until_ready(struct controller *controller)
{
    struct timebase *time = controller->bus->time;
    nsec_t start = timebase_now(time);

    if (reads_busy(controller, FIRST_POLL_TIME)) {
        controller->busy_waits++;
        /* The clock is read before the flag, so being descheduled cannot fake a time-out. */
        for (nsec_t waited = 0; reads_busy(controller, 0); waited = timebase_now(time) - start) {
            controller->timed_out = waited > POLL_DEADLINE;
            if (controller->timed_out)
                return;
            if (waited > POLL_SPIN_TIME)
                timebase_pause(time, POLL_INTERVAL);
        }
    }
    controller->busy_for_ns = 0;
}

static bool await_ready(struct controller *controller)
{
    if (controller->polls && !controller->timed_out)
        poll_until_ready(controller);
    return !controller->timed_out;
}

void controller_send(struct controller *controller, struct instruction instruction)
{
    if (await_ready(controller))
        write_timed(controller, instruction, false);
}

uint8_t controller_read_data(struct controller *controller)
{
    return await_ready(controller) ? read_timed(controller, true) : 0;
}

uint8_t controller_read_status(struct controller *controller)
{
    return await_ready(controller) ? read_timed(controller, false) : STATUS_BUSY;
}

nsec_t controller_measure(struct controller *controller, struct instruction instruction)
{
    struct timebase *time = controller->bus->time;
    nsec_t start, busy_for = 0;

    controller_send(controller, instruction);
    start = timebase_now(time);
    for (nsec_t waited = 0; waited < POLL_DEADLINE && reads_busy(controller, 0);
         waited = timebase_now(time) - start)
        busy_for = waited;
    return busy_for;
}

void controller_assume_worst(struct controller *controller)
{
    controller->busy_for_ns = MAX(clear_time(controller), FIRST_RESET_TIME);
}

void controller_wait_at_least(struct controller *controller, nsec_t duration)
{
    controller->busy_for_ns = MAX(controller->busy_for_ns, duration);
}

uint8_t controller_function_set(const struct controller *controller, bool eight_bits)
{
    return FUNCTION_SET | (eight_bits ? FUNCTION_EIGHT_BITS : 0) |
           (controller->two_lines ? FUNCTION_TWO_LINES : 0);
}

void controller_await_power(const struct controller *controller, nsec_t powered_at)
{
    timebase_wait(controller->bus->time, powered_at + controller->ops->power_on_time,
                  SLEEP_WHEN_CHEAPER);
}

void controller_reset(struct controller *controller)
{
    controller->timed_out = false;
    controller->ops->reset(controller);
}

void controller_resync(struct controller *controller)
{
    controller->timed_out = false;
    controller->ops->resync(controller);
}

static enum probe_answer ask_for_address(struct controller *controller, uint8_t address)
{
    uint8_t status;

    controller_write_timed(controller, SET_DDRAM_ADDRESS | address);
    status = read_timed(controller, false);
    if (status == address)
        return ANSWER_RIGHT;
    if (status == 0xFF)
        return ANSWER_ALL_HIGH;
    if (status == 0)
        return ANSWER_ALL_LOW;
    return status & STATUS_BUSY ? ANSWER_BUSY : ANSWER_WRONG;
}

enum probe_answer controller_probe(struct controller *controller)
{
    /* This address and its complement both exist in this mode, and together they test each bit as 0
     * and as 1. */
    uint8_t address = controller->two_lines ? 0x25 : 0x35;
    enum probe_answer first = ask_for_address(controller, address);
    enum probe_answer second = ask_for_address(controller, address ^ STATUS_ADDRESS);

    return first == second ? first : ANSWER_WRONG;
}
