/* The handlers of the protocol's commands. Clients count the replies, and some compare their
 * wording, so both match LCDd wherever it has the same case. */
#pragma once

#include "lcdproc/client.h"

struct command {
    struct client *client;
    const char *const *arguments; /* ends with NULL */
    size_t count;
    struct problem *problem;
};

/* Each returns 0 for `success`, a negative errno for `huh?` with the problem, or ANSWERED. */
enum { ANSWERED = 1 };

int command_screen_add(const struct command *command);
int command_screen_del(const struct command *command);
int command_screen_set(const struct command *command);
int command_widget_add(const struct command *command);
int command_widget_del(const struct command *command);
int command_widget_set(const struct command *command);
int command_client_add_key(const struct command *command);
int command_client_del_key(const struct command *command);
int command_key_add(const struct command *command);
int command_key_del(const struct command *command);
int command_menu_add_item(const struct command *command);
int command_menu_set_item(const struct command *command);
int command_menu_del_item(const struct command *command);
int command_menu_goto(const struct command *command);
int command_menu_set_main(const struct command *command);

/* Returns -EINVAL with `text` as the problem. */
int command_refuse(const struct command *command, const char *text);

/* Sends the line for a result, for a command that answers with several. */
void command_answer(const struct command *command, int result);
