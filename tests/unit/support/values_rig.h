/* Values on a loop of their own. */
#pragma once

#include "base/macro.h"
#include "support/unit.h"
#include "values/values.h"

struct rig {
    sd_event *loop;
    struct values *values;
    unsigned changes;
    usec_t due;
    struct problem problem;
};

static inline void count_change(void *context)
{
    ((struct rig *)context)->changes++;
}

static inline void rig_open(struct rig *rig)
{
    assert_int_equal(sd_event_new(&rig->loop), 0);
    assert_int_equal(values_new(&rig->values, rig->loop, count_change, rig), 0);
}

static inline void rig_close(struct rig *rig)
{
    values_free(rig->values);
    sd_event_unref(rig->loop);
}

#define RIG(name)                                                                                  \
    CLEANUP(rig_close) struct rig name = {0}; /* NOLINT(bugprone-macro-parentheses): declares */   \
    rig_open(&(name))
