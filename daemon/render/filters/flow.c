#include "render/filters/flow.h"

#include <math.h>

#include "base/digest.h"
#include "base/macro.h"
#include "render/foresight.h"
#include "render/number.h"

static const char *without_colours(const char *text, char *plain)
{
    size_t used = 0;

    if (!strchr(text, '\033'))
        return text;
    while (*text && used + 1 < FLOW_TEXT_SIZE) {
        const char *end = after_prefix(text, "\033[");

        end = end ? end + strspn(end, "0123456789;:") : NULL;
        if (end && (*end == 'm' || *end == 'K'))
            text = end + 1;
        else
            plain[used++] = *text++;
    }
    plain[used] = '\0';
    return plain;
}

void flow_start(struct flow *flow, const struct value *value, int64_t wall)
{
    memset(flow, 0, offsetof(struct flow, buffers));
    flow->wall = wall;
    if (value->text) {
        flow->work = strlen(value->text);
        flow_set_text(flow, without_colours(value->text, flow->buffers[0]));
        flow->number = value->exact ? *value->exact : flow->number;
    } else {
        flow_unset(flow);
    }
    flow->is_converted = false;
    flow->is_collection = value->is_collection;
    flow->count = value->count;
}

const char *flow_read(struct flow *flow)
{
    flow->work += strlen(flow->text);
    return flow->text;
}

void flow_note_path(struct flow *flow, const void *bytes, size_t size)
{
    if (flow->follows_clock)
        flow->path = digest(flow->path, bytes, size);
}

char *flow_spare(struct flow *flow)
{
    return flow->buffers[flow->text == flow->buffers[0]];
}

static void replace(struct flow *flow, const char *text, double number)
{
    flow->text = text ?: UNSET_TEXT;
    flow->is_set = text != NULL;
    flow->number = number;
    flow->is_converted = true;
    flow->is_collection = false;
}

void flow_unset(struct flow *flow)
{
    replace(flow, NULL, NAN);
}

void flow_set_text(struct flow *flow, const char *text)
{
    replace(flow, text, number_read(text, NULL));
}

void flow_set_number(struct flow *flow, double number)
{
    if (isfinite(number))
        replace(flow, number_write(flow_spare(flow), number), number);
    else
        flow_unset(flow);
}
