#include "api/mqtt/discovery.h"

#include "api/mqtt/topics.h"

/* The page that the text entity writes. */
#define TEXT_PAGE "pages/home-assistant"

enum { MOST_OPTIONS = 5 };

struct entity {
    const char *id, *platform, *name;
    const char *command_topic, *state_topic; /* under lcdd/NAME/; either may be NULL */
    bool retain;
    bool starts_disabled; /* it changes so often that it would flood Home Assistant's history */
    struct {
        const char *key, *value;
    } options[MOST_OPTIONS];
};

/* Text is wrapped in JSON, so that one which looks like JSON is still shown as it is. */
static const struct entity entities[] = {
    {"message", "notify", "Message", "messages",
     .options = {{"command_template", "{{ {'text': value} | to_json }}"}}},
    {"text", "text", "Text", TEXT_PAGE, TEXT_PAGE, .retain = true,
     .options = {{"command_template", "{{ {'text': value} | to_json if value else '' }}"},
                 {"value_template", "{{ value_json.text if value else '' }}"}}},
    {"backlight", "switch", "Backlight", "display", TOPIC_HEALTH,
     .options = {{"payload_on", "{\"backlight\": true}"},
                 {"payload_off", "{\"backlight\": false}"},
                 {"value_template", "{{ 'ON' if value_json.backlight else 'OFF' }}"},
                 {"state_on", "ON"},
                 {"state_off", "OFF"}}},
    {"next", "button", "Next page", "rotation", .options = {{"payload_press", "next"}}},
    {"previous", "button", "Previous page", "rotation", .options = {{"payload_press", "previous"}}},
    {"page", "sensor", "Page", NULL, TOPIC_SCREEN, .starts_disabled = true,
     .options = {{"value_template",
                  "{{ value_json.page or ('(message)' if value_json.message else '(none)') }}"}}},
    {"alerts", "sensor", "Alerts", NULL, TOPIC_ALERTS,
     .options = {{"value_template", "{{ value_json.firing }}"}, {"state_class", "measurement"}}},
    {"panel", "binary_sensor", "Panel", NULL, TOPIC_HEALTH,
     .options = {{"value_template", "{{ 'ON' if value_json.health == 'gone' else 'OFF' }}"},
                 {"device_class", "problem"},
                 {"entity_category", "diagnostic"}}},
};

#define COLOR_PART(range) "{{ (value_json.color or '#ffffff')[" range "] | int(base=16) }}"

/* Home Assistant counts brightness to 255, and offers what there is a state template for. */
static const struct entity light = {
    "light",
    "light",
    "Light",
    "display",
    TOPIC_HEALTH,
    .options = {
        {"schema", "template"},
        {"command_on_template",
         "{\"backlight\": true"
         "{% if brightness is defined %}, \"brightness\": {{ brightness * 100 / 255 }}{% endif %}"
         "{% if red is defined %}, \"color\": \"{{ '#%02x%02x%02x' | format(red, green, blue) "
         "}}\"{% endif %}}"},
        {"command_off_template", "{\"backlight\": false}"},
        {"state_template", "{{ 'on' if value_json.backlight else 'off' }}"}}};

static json_t *topic_or_null(const char *name, const char *leaf)
{
    return leaf ? json_string(topic_of(name, leaf).text) : NULL;
}

static json_t *describe_entity(const struct entity *entity, const char *name)
{
    // clang-format off
    json_t *json = json_pack("{ss ss so so* so* so* so*}",
        "platform", entity->platform,
        "name", entity->name,
        "unique_id", json_sprintf("lcdd-%s-%s", name, entity->id),
        "command_topic", topic_or_null(name, entity->command_topic),
        "state_topic", topic_or_null(name, entity->state_topic),
        "retain", entity->retain ? json_true() : NULL,
        "enabled_by_default", entity->starts_disabled ? json_false() : NULL);
    // clang-format on

    for (size_t i = 0; i < MOST_OPTIONS && entity->options[i].key; i++)
        json_object_set_new(json, entity->options[i].key, json_string(entity->options[i].value));
    return json;
}

static json_t *describe_light(const char *name, struct lamp lamp)
{
    json_t *json = describe_entity(&light, name);

    if (lamp.dims)
        json_object_set_new(json, "brightness_template",
                            json_string("{{ (value_json.brightness * 255 / 100) | round | int }}"));
    if (lamp.colors != LAMP_ONE_COLOR)
        json_object_update_new(json, json_pack("{ss ss ss}", "red_template", COLOR_PART("1:3"),
                                               "green_template", COLOR_PART("3:5"), "blue_template",
                                               COLOR_PART("5:7")));
    return json;
}

static json_t *describe_device(const char *name, struct size size, struct lamp lamp)
{
    json_t *components = json_object();

    for (size_t i = 0; i < ARRAY_SIZE(entities); i++)
        json_object_set_new(components, entities[i].id, describe_entity(&entities[i], name));
    if (!lamp_is_plain(lamp))
        json_object_set_new(components, light.id, describe_light(name, lamp));
    // clang-format off
    return json_pack("{s{s[o] ss so ss} s{ss ss} ss so}",
        "device",
            "identifiers", json_sprintf("lcdd-%s", name),
            "name", name,
            "model", json_sprintf("%ux%u character LCD", size.cols, size.rows),
            "sw_version", LCDD_VERSION,
        "origin",
            "name", "lcdd",
            "sw_version", LCDD_VERSION,
        "availability_topic", topic_of(name, TOPIC_STATUS).text,
        "components", components);
    // clang-format on
}

void discovery_publish(struct link *link, const struct mqtt_settings *settings, struct size size,
                       struct lamp lamp)
{
    json_auto_t *device = describe_device(settings->name, size, lamp);
    AUTO_FREE char *payload = json_dumps(device, JSON_COMPACT);
    char topic[256];

    snprintf(topic, sizeof topic, "%s/device/lcdd-%s/config", settings->discovery_prefix,
             settings->name);
    /* Home Assistant allows no dot in this level. */
    for (char *at = topic + strlen(settings->discovery_prefix); (at = strchr(at, '.'));)
        *at = '_';
    if (payload)
        link_publish(link, topic, payload, true);
}
