#include "lcdproc/widgets/widget.h"

#include <errno.h>

#include "base/macro.h"

/* Not sizeof, so that the limit is the same on every machine. */
enum { BYTES_PER_WIDGET = 64 };

int widget_init(struct widget *widget, const char *id, enum widget_kind kind)
{
    *widget = (struct widget){.id = strdup(id), .kind = kind};
    TAILQ_INIT(&widget->children);
    return widget->id ? 0 : -ENOMEM;
}

void widget_clear(struct widget *widget)
{
    while (!TAILQ_EMPTY(&widget->children))
        widget_remove(TAILQ_FIRST(&widget->children));
    widget_params_clear(&widget->params);
    free(widget->id);
}

struct widget *widget_add(struct widget *parent, const char *id, enum widget_kind kind)
{
    AUTO_FREE struct widget *widget = malloc(sizeof *widget);

    if (!widget || widget_init(widget, id, kind) < 0)
        return NULL;
    widget->parent = parent;
    TAILQ_INSERT_TAIL(&parent->children, widget, link);
    return TAKE_PTR(widget);
}

void widget_remove(struct widget *widget)
{
    TAILQ_REMOVE(&widget->parent->children, widget, link);
    widget_clear(widget);
    free(widget);
}

struct widget *widget_find(const struct widget *parent, const char *id)
{
    struct widget *child;

    TAILQ_FOREACH (child, &parent->children, link) {
        struct widget *found = streq(child->id, id) ? child : widget_find(child, id);
        if (found)
            return found;
    }
    return NULL;
}

size_t widget_bytes(const struct widget *widget)
{
    size_t bytes = BYTES_PER_WIDGET + strlen(widget->id) + widget_params_bytes(&widget->params);
    const struct widget *child;

    TAILQ_FOREACH (child, &widget->children, link)
        bytes += widget_bytes(child);
    return bytes;
}

size_t widget_params_bytes(const struct widget_params *params)
{
    return strlen(params->text ?: "") + strlen(params->end_text ?: "");
}

void widget_params_clear(struct widget_params *params)
{
    free(params->text);
    free(params->end_text);
}
