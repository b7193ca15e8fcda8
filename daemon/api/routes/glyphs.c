#include "content/glyphs.h"
#include "api/body.h"
#include "api/routes/call.h"
#include "content/json_fields.h"
#include "font/icons.h"

static json_t *describe_glyph(const struct user_glyph *glyph)
{
    return json_pack("{ss so s{ss}}", "name", glyph->name, "rows", glyph_to_json(&glyph->glyph),
                     "status", "origin", glyph->from_file ? "file" : "api");
}

int route_list_glyphs(struct call *call)
{
    json_t *glyphs = json_array();
    const struct user_glyph *glyph;

    for (size_t i = 0; (glyph = glyphs_at(call->content, i)); i++)
        json_array_append_new(glyphs, describe_glyph(glyph));
    return reply_json(call->reply, 200, json_pack("{so}", "glyphs", glyphs));
}

static int reply_glyph(struct call *call, unsigned status)
{
    const struct user_glyph *glyph;
    int r = glyphs_get(call->content, call->name, &glyph, call->problem);

    return r < 0 ? r : reply_json(call->reply, status, describe_glyph(glyph));
}

int route_get_glyph(struct call *call)
{
    return reply_glyph(call, 200);
}

static int put_glyph(struct call *call, const struct glyph *glyph)
{
    json_auto_t *rows = glyph_to_json(glyph);

    return rows ? call_edit(call, &(struct edit){SECTION_GLYPHS, call->name, .value = rows}, 1)
                : problem_no_memory(call->problem);
}

int route_put_glyph(struct call *call)
{
    /* `name` and `status` are passed over, so that what was read can be sent back. */
    static const char *const known[] = {"rows", "name", "status", NULL};
    CLEANUP(body_clear) struct body body = {0};
    struct glyph glyph;
    int r = body_read_json(&body, call->request, call->problem);

    if (r == 0)
        r = fields_check(body.json, known, call->problem);
    if (r == 0)
        r = glyph_from_json(&glyph, json_object_get(body.json, "rows"), call->problem);
    if (r == 0)
        r = put_glyph(call, &glyph);
    return r < 0 ? r : reply_glyph(call, r ? 201 : 200);
}

int route_delete_glyph(struct call *call)
{
    return call_edit(call, &(struct edit){SECTION_GLYPHS, .name = call->name}, 1);
}

int route_list_icons(struct call *call)
{
    json_t *icons = json_array();

    for (size_t i = 0; i < icon_count(); i++) {
        struct icon icon = icon_at(i);
        json_array_append_new(
            icons, json_pack("{ss so}", "name", icon.name, "rows", glyph_to_json(&icon.glyph)));
    }
    return reply_json(call->reply, 200, json_pack("{so}", "icons", icons));
}
