#include "api/mqtt/dial.h"

#include <errno.h>

#include "api/mqtt/topics.h"
#include "base/file.h"
#include "base/libmosquitto.h"

struct dial {
    struct mosquitto *client;
    unsigned port;
    int result, error;
    dial_done *done;
    char host[];
};

static int refuse_file(const char *key, const char *path, int error, struct problem *problem)
{
    return problem_set(problem, error, NULL,
                       "mqtt.%s: cannot read %s: %s; it must be readable by the user that lcdd "
                       "runs as",
                       key, path, strerror(error));
}

int dial_read_credentials(const struct mqtt_settings *settings, char **password,
                          struct problem *problem)
{
    if (settings->ca_file && access(settings->ca_file, R_OK) < 0)
        return refuse_file("ca_file", settings->ca_file, errno, problem);
    if (!settings->password_file)
        return 0;
    int r = file_read_secret(settings->password_file, password);
    if (r < 0)
        return refuse_file("password_file", settings->password_file, -r, problem);
    (*password)[strcspn(*password, "\n")] = '\0';
    return 0;
}

const char *dial_describe(int result, int error)
{
    if (result == MOSQ_ERR_TLS || (result == MOSQ_ERR_ERRNO && error == EPROTO))
        return "TLS failed; the port must speak it, and the broker's certificate must be valid "
               "now, carry the name in mqtt.host, and be signed by mqtt.ca_file or the system's "
               "authorities";
    if (result == MOSQ_ERR_KEEPALIVE)
        return "it has stopped answering";
    if (result == MOSQ_ERR_EAI)
        return "its name cannot be looked up";
    return result == MOSQ_ERR_ERRNO ? strerror(error) : libmosquitto.strerror(result);
}

static int configure(struct mosquitto *client, const struct mqtt_settings *settings,
                     const char *password)
{
    static const char offline[] = "offline";

    /* Packets are then only queued, and every write and its failure happens in one place. */
    libmosquitto.threaded_set(client, true);
    libmosquitto.int_option(client, MOSQ_OPT_TCP_NODELAY, true);
    int result = libmosquitto.will_set(client, topic_of(settings->name, TOPIC_STATUS).text,
                                       strlen(offline), offline, 1, true);
    if (result == MOSQ_ERR_SUCCESS && settings->user)
        result = libmosquitto.username_pw_set(client, settings->user, password);
    if (result != MOSQ_ERR_SUCCESS || !settings->tls)
        return result;
    if (settings->ca_file)
        return libmosquitto.tls_set(client, settings->ca_file, NULL, NULL, NULL, NULL);
    return libmosquitto.int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, true);
}

static void connect_slowly(void *data)
{
    struct dial *dial = data;

    if (dial->result == MOSQ_ERR_SUCCESS)
        dial->result = libmosquitto.connect(dial->client, dial->host, dial->port, KEEPALIVE_S);
    dial->error = errno;
}

static void on_dialled(void *context, void *data)
{
    struct dial *dial = data;

    if (dial->result == MOSQ_ERR_SUCCESS)
        dial->done(context, TAKE_PTR(dial->client), NULL);
    else
        dial->done(context, NULL, dial_describe(dial->result, dial->error));
}

static void dial_free(void *data)
{
    libmosquitto.destroy(((struct dial *)data)->client);
    free(data);
}

int dial_start(struct job **job, sd_event *loop, const struct mqtt_settings *settings,
               const char *password, dial_done *done, void *context)
{
    static const struct job_type type = {connect_slowly, on_dialled, dial_free};
    size_t size = strlen(settings->host) + 1;
    struct dial *dial = malloc(sizeof *dial + size);
    char id[QUOTA_NAME_LENGTH + 8];

    if (!dial)
        return -ENOMEM;
    /* The same id each time, so that the broker ends a dead session before its will can undo the
     * new one's "online". */
    snprintf(id, sizeof id, "lcdd-%s", settings->name);
    *dial = (struct dial){libmosquitto.new(id, true, NULL), settings->port, .done = done};
    memcpy(dial->host, settings->host, size);
    dial->result = dial->client ? configure(dial->client, settings, password) : MOSQ_ERR_NOMEM;
    return job_start(job, loop, &type, dial, context);
}
