#include "api/key_dispatch.h"
#include "api/routes/call.h"

static void list_key(json_t *keys, const char *key, enum button_action action)
{
    json_array_append_new(keys,
                          json_pack("{ss ss}", "key", key, "action", button_action_names[action]));
}

int route_list_keys(struct call *call)
{
    /* Escape and not Menu, since that is the name that clients reserve. */
    static const char *const of_menus[] = {"Escape", "Enter", "Up", "Down", "Left", "Right"};
    const struct api *api = call->api;
    json_t *keys = json_array();

    for (size_t i = 0; i < api->button_count; i++)
        if (key_find_button(api, api->buttons[i].key) == &api->buttons[i])
            list_key(keys, api->buttons[i].key, api->buttons[i].action);
    for (size_t i = 0; api->lcdproc && i < ARRAY_SIZE(of_menus); i++)
        if (!key_find_button(api, of_menus[i]))
            list_key(keys, of_menus[i], BUTTON_NONE);
    return reply_json(call->reply, 200, json_pack("{so}", "keys", keys));
}

int route_press_key(struct call *call)
{
    return key_dispatch_name(call->api, call->name, call->problem);
}
