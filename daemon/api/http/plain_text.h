/* Takes the UNIX socket's new connections. HTTP is passed on to the server, and any other text
 * becomes a message. */
#pragma once

#include <stddef.h>

#include "api/http/server.h"

struct plain {
    sd_event *loop;
    struct api *api;
    struct server *server;
    LIST_HEAD(, plain_client) clients;
    size_t client_count;
};

/* Takes over `fd`. */
void plain_add(struct plain *plain, int fd);
void plain_close_all(struct plain *plain);

enum sniff_result { SNIFF_UNDECIDED, SNIFF_HTTP, SNIFF_TEXT };

/* Tells HTTP from plain text by a connection's first bytes. It is HTTP only once a whole request
 * line is there, so that "GET milk" stays a message. */
enum sniff_result sniff_protocol(const char *bytes, size_t size);
