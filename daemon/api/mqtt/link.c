#include "api/mqtt/link.h"

#include <errno.h>
#include <fcntl.h>

#include "api/mqtt/topics.h"
#include "base/file.h"
#include "base/libmosquitto.h"
#include "base/log.h"
#include "base/timer.h"

/* Connecting: each attempt's name look-up and connect() run on a thread. */

enum { KEEPALIVE_S = 60 };

/* Takes `client`, whose CONNECT is queued but not sent; or it is NULL, and `failure` says why. */
typedef void dial_done(void *context, struct mosquitto *client, const char *failure);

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

int link_read_credentials(const struct mqtt_settings *settings, char **password,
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

/* Describes a result of libmosquitto. `error` is the errno that it left. */
static const char *describe_mosquitto_error(int result, int error)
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

static void on_dial_finished(void *context, void *data)
{
    struct dial *dial = data;

    if (dial->result == MOSQ_ERR_SUCCESS)
        dial->done(context, TAKE_PTR(dial->client), NULL);
    else
        dial->done(context, NULL, describe_mosquitto_error(dial->result, dial->error));
}

static void dial_free(void *data)
{
    libmosquitto.destroy(((struct dial *)data)->client);
    free(data);
}

static int dial_start(struct job **job, sd_event *loop, const struct mqtt_settings *settings,
                      const char *password, dial_done *done, void *context)
{
    static const struct job_type type = {connect_slowly, on_dial_finished, dial_free};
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

#define FIRST_RETRY (500 * USEC_PER_MSEC)
#define LONGEST_RETRY (30 * USEC_PER_SEC)
/* The broker waits one and a half keep-alive periods for a ping. */
#define UPKEEP_PERIOD (KEEPALIVE_S * USEC_PER_SEC / 3)

enum { MOST_UNSENT = 128, SUBSCRIPTION_REFUSED = 0x80, DIAL_GRACE_S = 2 };

struct link {
    const struct mqtt_settings *settings;
    char *password;
    struct link_handlers handlers;
    sd_event *loop;
    sd_event_source *timer; /* for the next attempt, or with a client for its upkeep */
    sd_event_source *io;
    struct job *dial;
    struct mosquitto *client;
    usec_t up_since; /* 0 until the broker has accepted the session */
    usec_t retry;
    int refusal;
    unsigned unsent;
    char last_failure[256];
};

bool link_is_up(const struct link *link)
{
    return link->up_since != 0;
}

static void hang_up(struct link *link)
{
    link->io = sd_event_source_disable_unref(link->io);
    libmosquitto.destroy(TAKE_PTR(link->client));
    link->up_since = 0;
    link->refusal = 0;
    link->unsent = 0;
}

static void retry_later(struct link *link, const char *failure)
{
    usec_t now = clock_now();
    /* Only a connection that lasted resets the back-off, or two displays of one name, which push
     * each other off the broker, would do so at full speed. */
    bool was_brief = link_is_up(link) && now - link->up_since < LONGEST_RETRY;

    if (link_is_up(link) && !was_brief)
        link->retry = FIRST_RETRY;
    if (!streq(failure, link->last_failure))
        log_warning("MQTT broker %s, port %u, will be tried again%s: %s", link->settings->host,
                    link->settings->port,
                    was_brief ? " (does another display have the same mqtt.name?)" : "", failure);
    snprintf(link->last_failure, sizeof link->last_failure, "%s", failure);
    hang_up(link);
    /* The clock's low digits spread out a fleet that lost its broker at one moment. */
    timer_arm(link->timer, now + link->retry - now % (link->retry / 2));
    link->retry = MIN(2 * link->retry, LONGEST_RETRY);
}

/* Before the session is up, too little is sent to fill the socket, so unsent data is only waiting
 * for the broker's part of the TLS handshake. libmosquitto 2.0.21 asks to write all that time,
 * which would make the loop spin. */
static void watch_socket(struct link *link)
{
    bool awaits_room = link_is_up(link) && libmosquitto.want_write(link->client);

    sd_event_source_set_io_events(link->io, EPOLLIN | (awaits_room ? EPOLLOUT : 0));
}

static void carry_on(struct link *link, int result)
{
    if (result == MOSQ_ERR_SUCCESS && libmosquitto.socket(link->client) < 0)
        result = MOSQ_ERR_CONN_LOST;
    if (link->refusal)
        retry_later(link, libmosquitto.connack_string(link->refusal));
    else if (result != MOSQ_ERR_SUCCESS)
        retry_later(link, describe_mosquitto_error(result, errno));
    else
        watch_socket(link);
}

static int on_io(UNUSED sd_event_source *source, UNUSED int fd, uint32_t events, void *context)
{
    struct link *link = context;
    int result = events & ~EPOLLOUT ? libmosquitto.loop_read(link->client, 1) : MOSQ_ERR_SUCCESS;

    if (result == MOSQ_ERR_SUCCESS && libmosquitto.want_write(link->client))
        result = libmosquitto.loop_write(link->client, 1);
    carry_on(link, result);
    return 0;
}

static void on_connect(UNUSED struct mosquitto *client, void *context, int refusal)
{
    struct link *link = context;

    link->refusal = refusal;
    if (refusal)
        return;
    link->up_since = clock_now();
    link->last_failure[0] = '\0';
    log_info("connected to MQTT broker %s as %s", link->settings->host, link->settings->name);
    link->handlers.on_connect(link->handlers.context);
}

static void on_message(UNUSED struct mosquitto *client, void *context,
                       const struct mosquitto_message *message)
{
    struct link *link = context;

    link->handlers.on_message(link->handlers.context, message);
}

static void on_sent(UNUSED struct mosquitto *client, void *context, UNUSED int id)
{
    ((struct link *)context)->unsent--;
}

static void on_subscribed(UNUSED struct mosquitto *client, UNUSED void *context, UNUSED int id,
                          int count, const int *granted)
{
    if (count > 0 && granted[0] >= SUBSCRIPTION_REFUSED)
        log_warning("the MQTT broker refused a subscription; check its access rules");
}

static int adopt(struct link *link, struct mosquitto *client)
{
    /* A copy, because the library closes its own when it fails, while epoll still holds it. */
    AUTO_CLOSE int fd = fcntl(libmosquitto.socket(client), F_DUPFD_CLOEXEC, 0);

    link->client = client;
    int r = fd < 0 ? -errno
                   : sd_event_add_io(link->loop, &link->io, fd, EPOLLIN | EPOLLOUT, on_io, link);
    if (r < 0)
        return r;
    sd_event_source_set_io_fd_own(link->io, true);
    TAKE_FD(fd);
    libmosquitto.user_data_set(client, link);
    libmosquitto.connect_callback_set(client, on_connect);
    libmosquitto.message_callback_set(client, on_message);
    libmosquitto.publish_callback_set(client, on_sent);
    libmosquitto.subscribe_callback_set(client, on_subscribed);
    timer_arm(link->timer, clock_now() + UPKEEP_PERIOD);
    return 0;
}

static void on_dialled(void *context, struct mosquitto *client, const char *failure)
{
    struct link *link = context;

    link->dial = NULL;
    int r = client ? adopt(link, client) : 0;
    if (failure || r < 0)
        retry_later(link, failure ? failure : strerror(-r));
}

static int on_timer(sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct link *link = context;

    if (link->client) {
        timer_arm(timer, clock_now() + UPKEEP_PERIOD);
        carry_on(link, libmosquitto.loop_misc(link->client));
        return 0;
    }
    int r = dial_start(&link->dial, link->loop, link->settings, link->password, on_dialled, link);
    if (r < 0)
        retry_later(link, strerror(-r));
    return 0;
}

void link_subscribe(struct link *link, const char *filter)
{
    if (link_is_up(link) &&
        libmosquitto.subscribe(link->client, NULL, filter, 0) == MOSQ_ERR_SUCCESS)
        watch_socket(link);
}

void link_unsubscribe(struct link *link, const char *filter)
{
    if (link_is_up(link) &&
        libmosquitto.unsubscribe(link->client, NULL, filter) == MOSQ_ERR_SUCCESS)
        watch_socket(link);
}

bool link_publish(struct link *link, const char *topic, const char *payload, bool retain)
{
    if (!link_is_up(link) || link->unsent >= MOST_UNSENT ||
        libmosquitto.publish(link->client, NULL, topic, strlen(payload), payload, 0, retain) !=
            MOSQ_ERR_SUCCESS)
        return false;
    link->unsent++;
    watch_socket(link);
    return true;
}

DEFINE_CLEANUP(struct link *, link_close)

int link_open(struct link **link, sd_event *loop, const struct mqtt_settings *settings,
              struct link_handlers handlers, struct problem *problem)
{
    CLEANUP(link_closep) struct link *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return problem_no_memory(problem);
    *fresh = (struct link){settings, .handlers = handlers, .loop = loop, .retry = FIRST_RETRY};
    int r = link_read_credentials(settings, &fresh->password, problem);
    if (r < 0)
        return r;
    if (libmosquitto.lib_init() != MOSQ_ERR_SUCCESS ||
        timer_new(loop, &fresh->timer, on_timer, fresh) < 0)
        return problem_no_memory(problem);
    timer_arm(fresh->timer, 0);
    *link = TAKE_PTR(fresh);
    return 0;
}

/* There is no DISCONNECT, so the broker publishes the will: "offline". */
void link_close(struct link *link)
{
    if (!link)
        return;
    /* OpenSSL frees its tables at exit, which a thread that is setting up TLS would not survive. */
    if (link->dial && link->settings->tls)
        job_wait(link->dial, DIAL_GRACE_S);
    job_abandon(link->dial);
    hang_up(link);
    sd_event_source_disable_unref(link->timer);
    free(link->password);
    free(link);
}
