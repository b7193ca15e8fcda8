#include "lcdproc/widgets/ticks.h"

#include "base/macro.h"

static void note_change(struct ticks *ticks, uint64_t tick)
{
    ticks->next_change = MIN(ticks->next_change, tick * TICK_USEC);
}

static uint64_t steps_taken(const struct ticks *ticks, int speed)
{
    return speed > 0 ? ticks->now / speed : ticks->now * -(int64_t)speed;
}

static void note_step(struct ticks *ticks, int speed, uint64_t step)
{
    note_change(ticks, speed > 0 ? step * speed : ticks->now + 1);
}

unsigned ticks_loop(struct ticks *ticks, int speed, unsigned last)
{
    if (speed == 0 || last == 0)
        return 0;

    uint64_t step = steps_taken(ticks, speed);
    note_step(ticks, speed, step + 1);
    return step % (last + 1);
}

unsigned ticks_bounce(struct ticks *ticks, int speed, unsigned last, unsigned rest)
{
    if (speed == 0 || last == 0)
        return 0;

    uint64_t step = steps_taken(ticks, speed);
    unsigned into_leg = step % (rest + last), moved = MAX(into_leg, rest) - rest;
    bool is_returning = step / (rest + last) % 2;

    note_step(ticks, speed, step + 1 + (rest - MIN(into_leg, rest)));
    return is_returning ? last - moved : moved;
}

bool ticks_pulse(struct ticks *ticks, unsigned length, unsigned period)
{
    unsigned left = period - ticks->now % period;

    note_change(ticks, ticks->now + (left > length ? left - length : left));
    return left <= length;
}
