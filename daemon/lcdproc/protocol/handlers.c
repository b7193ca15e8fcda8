#include "lcdproc/protocol/handlers.h"

#include <errno.h>

int command_refuse(const struct command *command, const char *text)
{
    return problem_set(command->problem, EINVAL, NULL, "%s", text);
}

void command_answer(const struct command *command, int result)
{
    if (result < 0)
        client_say(command->client, "huh? %s", command->problem->detail);
    else if (result != ANSWERED)
        client_say(command->client, "success");
}
