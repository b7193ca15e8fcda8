#include "render/next_change.h"

#include "base/macro.h"

enum { FARTHEST_SECONDS = 366 * 24 * 3600, WORK_PER_EVALUATION = 64 };

struct search {
    digest_function *evaluate;
    const void *subject;
    size_t budget;
    int64_t limit;
    int64_t steady_until; /* up to this time the digest equals `steady` */
    struct digest steady;
    /* The digest at the earliest time tried at which it was different. */
    struct digest other;
};

/* Moves on by `step` if the digest is still the same there. */
static bool try_step(struct search *search, int64_t step)
{
    struct digest seen = search->evaluate(search->subject, search->steady_until + step);
    bool is_same = seen.result == search->steady.result && seen.trace == search->steady.trace;

    search->budget -= MIN(search->budget, WORK_PER_EVALUATION + seen.work);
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
        if (search->budget == 0 || search->steady_until > search->limit)
            return false;
        if (!try_step(search, step))
            break;
    }
    for (; step > 1 && search->budget > 0; step /= 2)
        try_step(search, step / 2);
    return step == 1;
}

int64_t next_change_find(digest_function *evaluate, const void *subject, int64_t wall,
                         size_t *budget)
{
    struct search search = {evaluate, subject, *budget, .limit = wall + FARTHEST_SECONDS,
                            .steady_until = wall};

    if (*budget > 0)
        search.steady = evaluate(subject, wall);
    while (reach_change(&search) && search.other.result == search.steady.result) {
        search.steady = search.other;
        search.steady_until++;
    }
    *budget = search.budget;
    return search.steady_until + 1;
}
