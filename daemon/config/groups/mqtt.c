/* mqtt = { ... } */
#include <errno.h>
#include <sys/utsname.h>

#include "config/groups/groups.h"

#ifdef LCDD_HAVE_MQTT
#include "base/libmosquitto.h"
#endif

enum { PORT_PLAIN = 1883, PORT_TLS = 8883, LONGEST_PREFIX = 128 };

static int check_broker_host(const char *text, struct problem *problem)
{
    const char *colon = strchr(text, ':');
    bool has_port = colon && colon == strrchr(text, ':'); /* an IPv6 address has more colons */

    if (text[0] && !has_port && !strpbrk(text, "/[] "))
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "\"%.80s\" is not a bare host name or address; port and tls are settings "
                       "of their own",
                       text);
}

static int check_display_name(const char *text, struct problem *problem)
{
    if (streq(text, "all"))
        return problem_set(problem, EINVAL, NULL, "\"all\" already means every display");
    return check_name(text, problem);
}

#ifdef LCDD_HAVE_MQTT
int check_topic_filter(const char *text, struct problem *problem)
{
    int r = libmosquitto_load(problem);

    if (r == 0 && (!text[0] || libmosquitto.sub_topic_check(text) != MOSQ_ERR_SUCCESS ||
                   libmosquitto.validate_utf8(text, strlen(text)) != MOSQ_ERR_SUCCESS))
        return problem_set(problem, EINVAL, NULL,
                           "\"%.80s\" is not an MQTT topic; + stands for one whole level, and # "
                           "for the last",
                           text);
    return r;
}
#else
static int libmosquitto_load(struct problem *problem)
{
    return problem_set(problem, EINVAL, NULL,
                       "this lcdd was built without MQTT; install libmosquitto-dev and build it "
                       "again, or remove this group");
}

int check_topic_filter(UNUSED const char *text, UNUSED struct problem *problem)
{
    return 0;
}
#endif

static int check_prefix(const char *text, struct problem *problem)
{
    if (strpbrk(text, "+#") || strlen(text) > LONGEST_PREFIX)
        return problem_set(problem, EINVAL, NULL,
                           "must be a topic of at most %d bytes, without + or #", LONGEST_PREFIX);
    return check_topic_filter(text, problem);
}

#define AT(member) .offset = offsetof(struct mqtt_settings, member)

const struct setting mqtt_table[] = {
    {"host", &type_string, AT(host), .check = check_broker_host, DEFAULT("localhost")},
    {"port", &type_integer, AT(port), RANGE(1, UINT16_MAX)},
    {"name", &type_string, AT(name), .check = check_display_name},
    {"groups", &type_strings, AT(groups), .check = check_display_name},
    {"user", &type_string, AT(user)},
    {"password_file", &type_string, AT(password_file)},
    {"tls", &type_boolean, AT(tls)},
    {"ca_file", &type_string, AT(ca_file)},
    {"discovery", &type_boolean, AT(discovery), DEFAULT(true)},
    {"discovery_prefix", &type_string, AT(discovery_prefix), .check = check_prefix},
    {0},
};

static int finish_name(struct mqtt_settings *mqtt, struct problem *problem)
{
    struct utsname host = {0};

    uname(&host);
    int r = default_string(&mqtt->name, problem, "%.*s", (int)strcspn(host.nodename, "."),
                           host.nodename);
    if (r < 0)
        return r;
    if (check_display_name(mqtt->name, problem) < 0)
        return problem_set(problem, EINVAL, "name",
                           "is required, because the host's name will not do: %s", problem->detail);
    for (size_t i = 0; i < mqtt->groups.count; i++)
        if (streq(mqtt->groups.items[i], mqtt->name))
            return problem_set(problem, EINVAL, "groups", "\"%s\" is this display's own name",
                               mqtt->name);
    return 0;
}

int mqtt_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    struct mqtt_settings *mqtt = &settings->mqtt;

    mqtt->enabled = group != NULL;
    if (!mqtt->enabled)
        return 0;

    /* The prefix's default is not in the table, because checking it would load the library for
     * everyone. */
    int r = libmosquitto_load(problem)
                ?: default_string(&mqtt->discovery_prefix, problem, "homeassistant");
    if (r < 0)
        return r;
    if (mqtt->password_file && !mqtt->user)
        return problem_set(problem, EINVAL, "user", "is required with password_file");
    if (mqtt->ca_file && json_is_false(json_object_get(group, "tls")))
        return problem_set(problem, EINVAL, "ca_file", "has no use with tls = false");
    mqtt->tls |= mqtt->ca_file != NULL;
    if (!mqtt->port)
        mqtt->port = mqtt->tls ? PORT_TLS : PORT_PLAIN;
    return finish_name(mqtt, problem);
}
