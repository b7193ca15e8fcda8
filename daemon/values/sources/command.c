#include "values/sources/command.h"

#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>

#include "base/quota.h"

/* What the command writes to one descriptor. */
struct stream {
    struct command *command;
    sd_event_source *source;
    char *bytes;
    size_t size;
};

struct command {
    pid_t pid;
    sd_event_source *child;
    struct stream output, errors;
    char killed_for[80];
    bool any_status;
    command_done *done;
    void *context;
};

void command_kill(struct command *command, const char *reason)
{
    if (!command->killed_for[0])
        snprintf(command->killed_for, sizeof command->killed_for, "%s", reason);
    /* The shell is not reaped before on_ended() returns, so the group is still its own. */
    kill(-command->pid, SIGKILL);
}

/* Returns whether there may be more to read at once. */
static bool read_stream(struct stream *stream)
{
    char piece[4096];

    if (!stream->source)
        return false;
    ssize_t count = read(sd_event_source_get_io_fd(stream->source), piece, sizeof piece);
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return false;
    bool fits = count > 0 && stream->size + count <= QUOTA_BODY_BYTES;
    char *larger = fits ? realloc(stream->bytes, stream->size + count + 1) : NULL;
    if (!larger) {
        if (count > 0)
            command_kill(stream->command,
                         fits ? "out of memory" : "its output is over the limit of 64 KiB");
        stream->source = sd_event_source_disable_unref(stream->source);
        return false;
    }
    memcpy(larger + stream->size, piece, count);
    stream->bytes = larger;
    stream->size += count;
    stream->bytes[stream->size] = '\0';
    return true;
}

static int on_readable(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events UNUSED,
                       void *context)
{
    read_stream(context);
    return 0;
}

/* Returns the end of a pipe for the command to write to. */
static int open_stream(struct stream *stream, struct command *command, sd_event *loop)
{
    int ends[2];

    if (pipe2(ends, O_CLOEXEC) < 0)
        return -errno;
    AUTO_CLOSE int ours = ends[0];
    AUTO_CLOSE int theirs = ends[1];
    fcntl(ours, F_SETFL, O_NONBLOCK);
    stream->command = command;
    int r = sd_event_add_io(loop, &stream->source, ours, EPOLLIN, on_readable, stream);
    if (r < 0)
        return r;
    sd_event_source_set_io_fd_own(stream->source, true);
    TAKE_FD(ours);
    return TAKE_FD(theirs);
}

static void close_stream(struct stream *stream)
{
    stream->source = sd_event_source_disable_unref(stream->source);
    free(TAKE_PTR(stream->bytes));
}

static void command_free(struct command *command)
{
    close_stream(&command->output);
    close_stream(&command->errors);
    sd_event_source_disable_unref(command->child);
    free(command);
}

static bool is_success(const struct command *command, int status)
{
    enum { NOT_EXECUTABLE = 126, NOT_FOUND = 127 };
    bool never_ran = (status == NOT_EXECUTABLE || status == NOT_FOUND) && !command->output.size;

    return status == 0 || (command->any_status && !never_ran);
}

static const char *describe_failure(const struct command *command, const siginfo_t *end, char *text,
                                    size_t size)
{
    const char *errors = command->errors.bytes ? command->errors.bytes : "";

    if (command->killed_for[0])
        return command->killed_for;
    if (end->si_code == CLD_EXITED && is_success(command, end->si_status))
        return NULL;
    snprintf(text, size, "it ended with %s %d%s%.*s",
             end->si_code == CLD_EXITED ? "status" : "signal", end->si_status,
             errors[0] ? ": " : "", (int)strcspn(errors, "\n"), errors);
    return text;
}

static int on_ended(sd_event_source *source, const siginfo_t *end, void *context)
{
    struct command *command = context;
    char text[256];

    if (!command) { /* abandoned: give up the loop's hold, now that it can be reaped */
        sd_event_source_set_floating(source, false);
        return 0;
    }
    kill(-command->pid, SIGKILL);
    while (read_stream(&command->output) || read_stream(&command->errors))
        continue;
    command->done(command->context, command->output.bytes ? command->output.bytes : "",
                  command->output.size, describe_failure(command, end, text, sizeof text));
    command_free(command);
    return 0;
}

/* With these, a command could speak to systemd in lcdd's name, or look for sockets that it lacks.
 */
static bool is_for_lcdd_alone(const char *variable)
{
    return after_prefix(variable, "NOTIFY_SOCKET=") || after_prefix(variable, "WATCHDOG_") ||
           after_prefix(variable, "LISTEN_");
}

/* A new list of borrowed strings, or NULL without memory. */
static char **command_environment(void)
{
    size_t count = 0, kept = 0;

    while (environ[count])
        count++;
    char **variables = calloc(count + 1, sizeof *variables);
    for (size_t i = 0; variables && i < count; i++)
        if (!is_for_lcdd_alone(environ[i]))
            variables[kept++] = environ[i];
    return variables;
}

static int spawn_shell(pid_t *pid, const char *line, int output, int errors)
{
    char *const arguments[] = {"sh", "-c", (char *)line, NULL};
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t none, all;
    AUTO_FREE char **variables = command_environment();

    if (!variables)
        return -ENOMEM;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, _PATH_DEVNULL, O_RDONLY, 0);
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 34 /* before that, close-on-exec has to do */
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
#endif
    int error = posix_spawn(pid, _PATH_BSHELL, &files, &attributes, arguments, variables);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return -error;
}

/* sd-event wants SIGCHLD blocked, and one that lcdd inherited as ignored would lose the status. */
static void claim_child_signal(void)
{
    struct sigaction action;
    sigset_t child;

    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    pthread_sigmask(SIG_BLOCK, &child, NULL);
    if (sigaction(SIGCHLD, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
        signal(SIGCHLD, SIG_DFL);
}

static int launch(struct command *command, sd_event *loop, const char *line)
{
    AUTO_CLOSE int output = open_stream(&command->output, command, loop);
    AUTO_CLOSE int errors = open_stream(&command->errors, command, loop);

    if (output < 0 || errors < 0)
        return MIN(output, errors);
    claim_child_signal();
    int r = spawn_shell(&command->pid, line, output, errors);
    if (r < 0)
        return r;
    r = sd_event_add_child(loop, &command->child, command->pid, WEXITED, on_ended, command);
    if (r < 0) {
        kill(-command->pid, SIGKILL);
        waitpid(command->pid, NULL, 0);
    }
    return r;
}

int command_start(struct command **command, sd_event *loop, const char *line, bool any_status,
                  command_done *done, void *context)
{
    struct command *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct command){.any_status = any_status, .done = done, .context = context};
    int r = launch(fresh, loop, line);
    if (r < 0) {
        command_free(fresh);
        return r;
    }
    *command = fresh;
    return 0;
}

void command_abandon(struct command *command)
{
    if (!command)
        return;
    kill(-command->pid, SIGKILL);
    sd_event_source_set_userdata(command->child, NULL);
    sd_event_source_set_floating(command->child, true);
    command->child = sd_event_source_unref(command->child);
    command_free(command);
}
