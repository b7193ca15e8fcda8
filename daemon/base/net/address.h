/* IP socket addresses: parsing, comparing and listening. */
#pragma once

#include <sys/socket.h>

#include "base/problem.h"

struct address {
    struct sockaddr_storage storage;
    socklen_t length;
};

enum { ADDRESS_TEXT_SIZE = 80 };

/* From 0 to 65535, or -1 for any other text and for NULL. */
int address_read_port(const char *text);

/* "127.0.0.1:4478", "[::1]:4478" or "localhost:4478". Asks no resolver. Port 0 is any free one. */
int address_parse(struct address *address, const char *text, struct problem *problem);
int address_of_socket(struct address *address, int fd);
void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE]);
bool address_is_loopback(const struct address *address);
bool address_same_host(const struct address *a, const struct address *b);

/* Whether a socket at `held` already takes the connections that one at `wanted` would. */
bool address_covers(const struct address *held, const struct address *wanted);

/* Returns a listening, non-blocking socket. `setting` is what to change if the port is taken. */
int address_listen(const struct address *address, const char *setting, struct problem *problem);
