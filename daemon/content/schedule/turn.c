#include "content/schedule/turn.h"

struct turn *turn_new(struct page *page)
{
    struct turn *turn = malloc(sizeof *turn);

    if (turn)
        *turn = (struct turn){.page = page, .length = USEC_NEVER};
    return turn;
}

void turn_free(struct turn *turn)
{
    if (turn)
        playback_release(&turn->playback);
    free(turn);
}

void turn_run_clock(struct turn *turn, usec_t now)
{
    usec_t passed = usec_sub(now, turn->clock_at);

    turn->elapsed += passed;
    turn->page->sched.shown_for += passed;
    turn->clock_at = now;
}
