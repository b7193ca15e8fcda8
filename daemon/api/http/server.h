/* Runs libmicrohttpd inside the event loop. It is handed connections and does not listen itself. So
 * one server can take any number of listeners, and can still answer 503 when it is full. */
#pragma once

#include <systemd/sd-event.h>

#include "api/api.h"
#include "api/http/guard.h"

struct tls_files {
    char *certificate, *key; /* PEM text */
};

struct server;

/* `guard` is NULL for the UNIX socket, and `tls` for plain HTTP. Both must outlive the server. */
int server_new(struct server **server, sd_event *loop, struct api *api, const struct guard *guard,
               const struct tls_files *tls, struct problem *problem);
void server_free(struct server *server);

/* Whether a server would start with these. */
int server_check_tls(const struct tls_files *tls, struct problem *problem);

/* Takes over `fd`. Past the limit on connections, it is answered with 503 and closed. */
void server_add(struct server *server, int fd);
