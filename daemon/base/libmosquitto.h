/* Loads libmosquitto with dlopen(), and only when MQTT is configured. It pulls in OpenSSL, which
 * would otherwise be a third of lcdd's private memory and slow every start. config/ checks topics
 * with it, and api/mqtt/ is the client. */
#pragma once

#include <mosquitto.h>

#include "base/problem.h"

// clang-format off
#define EACH_MOSQUITTO_FUNCTION(X) \
    X(connack_string) X(connect) X(connect_callback_set) X(destroy) X(int_option) X(lib_init) \
    X(loop_misc) X(loop_read) X(loop_write) X(message_callback_set) X(new) X(publish) \
    X(publish_callback_set) X(socket) X(strerror) X(sub_topic_check) X(subscribe) \
    X(subscribe_callback_set) X(threaded_set) X(tls_set) X(topic_matches_sub) X(unsubscribe) \
    X(user_data_set) X(username_pw_set) X(validate_utf8) X(want_write) X(will_set)
// clang-format on

/* mosquitto_NAME() is libmosquitto.NAME(). */
struct libmosquitto {
#define AS_MEMBER(name) __typeof__(mosquitto_##name) *(name);
    EACH_MOSQUITTO_FUNCTION(AS_MEMBER)
#undef AS_MEMBER
};

/* The library's functions. Valid after libmosquitto_load(), and constant from then on. */
extern struct libmosquitto libmosquitto;

/* Called when a configuration file has an `mqtt` group. A second call does nothing. */
int libmosquitto_load(struct problem *problem);
