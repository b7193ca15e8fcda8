#include "render/foresight.h"

#include "base/macro.h"

enum { FARTHEST_SECONDS = 366 * 24 * 3600, WORK_OF_A_GLIMPSE = 64 };

struct search {
    glimpse_at *look;
    const void *subject;
    size_t allowance;
    int64_t limit;
    int64_t steady_until;  /* up to here the glimpse is `steady` */
    struct glimpse steady; /* and then, at the earliest moment tried, `other` */
    struct glimpse other;
};

/* Moves on by `step` if the glimpse is still the same there. */
static bool try_step(struct search *search, int64_t step)
{
    struct glimpse seen = search->look(search->subject, search->steady_until + step);
    bool is_same = seen.shown == search->steady.shown && seen.path == search->steady.path;

    search->allowance -= MIN(search->allowance, WORK_OF_A_GLIMPSE + seen.work);
    if (is_same)
        search->steady_until += step;
    else
        search->other = seen;
    return is_same;
}

/* Doubles the step until it passes a change, and then halves it. False if it had to give up. */
static bool reach_change(struct search *search)
{
    int64_t step = 1;

    for (;; step *= 2) {
        if (search->allowance == 0 || search->steady_until > search->limit)
            return false;
        if (!try_step(search, step))
            break;
    }
    for (; step > 1 && search->allowance > 0; step /= 2)
        try_step(search, step / 2);
    return step == 1;
}

int64_t foresee_change(glimpse_at *look, const void *subject, int64_t wall, size_t *allowance)
{
    struct search search = {look, subject, *allowance, .limit = wall + FARTHEST_SECONDS,
                            .steady_until = wall};

    if (*allowance > 0)
        search.steady = look(subject, wall);
    while (reach_change(&search) && search.other.shown == search.steady.shown) {
        search.steady = search.other;
        search.steady_until++;
    }
    *allowance = search.allowance;
    return search.steady_until + 1;
}
