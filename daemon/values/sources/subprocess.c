#include "values/sources/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>

#include "base/quota.h"

/* What the command writes to one descriptor. */
struct capture {
    struct subprocess *process;
    sd_event_source *source;
    char *bytes;
    size_t size;
};

struct subprocess {
    pid_t pid;
    sd_event_source *child;
    struct capture output, errors;
    char killed_for[80];
    bool any_status;
    subprocess_done *done;
    void *context;
};

void subprocess_kill(struct subprocess *process, const char *reason)
{
    if (!process->killed_for[0])
        snprintf(process->killed_for, sizeof process->killed_for, "%s", reason);
    /* The shell is not reaped before on_ended() returns, so the group is still its own. */
    kill(-process->pid, SIGKILL);
}

/* Returns whether there may be more to read at once. */
static bool read_capture(struct capture *capture)
{
    char piece[4096];

    if (!capture->source)
        return false;
    ssize_t count = read(sd_event_source_get_io_fd(capture->source), piece, sizeof piece);
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return false;
    bool fits = count > 0 && capture->size + count <= QUOTA_BODY_BYTES;
    char *larger = fits ? realloc(capture->bytes, capture->size + count + 1) : NULL;
    if (!larger) {
        if (count > 0)
            subprocess_kill(capture->process,
                            fits ? "out of memory" : "its output is over the limit of 64 KiB");
        capture->source = sd_event_source_disable_unref(capture->source);
        return false;
    }
    memcpy(larger + capture->size, piece, count);
    capture->bytes = larger;
    capture->size += count;
    capture->bytes[capture->size] = '\0';
    return true;
}

static int on_readable(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events UNUSED,
                       void *context)
{
    read_capture(context);
    return 0;
}

/* Returns the end of a pipe for the command to write to. */
static int open_capture(struct capture *capture, struct subprocess *process, sd_event *loop)
{
    int ends[2];

    if (pipe2(ends, O_CLOEXEC) < 0)
        return -errno;
    AUTO_CLOSE int ours = ends[0];
    AUTO_CLOSE int theirs = ends[1];
    fcntl(ours, F_SETFL, O_NONBLOCK);
    capture->process = process;
    int r = sd_event_add_io(loop, &capture->source, ours, EPOLLIN, on_readable, capture);
    if (r < 0)
        return r;
    sd_event_source_set_io_fd_own(capture->source, true);
    TAKE_FD(ours);
    return TAKE_FD(theirs);
}

static void close_capture(struct capture *capture)
{
    capture->source = sd_event_source_disable_unref(capture->source);
    free(TAKE_PTR(capture->bytes));
}

static void subprocess_free(struct subprocess *process)
{
    close_capture(&process->output);
    close_capture(&process->errors);
    sd_event_source_disable_unref(process->child);
    free(process);
}

static bool is_success(const struct subprocess *process, int status)
{
    enum { NOT_EXECUTABLE = 126, NOT_FOUND = 127 };
    bool never_ran = (status == NOT_EXECUTABLE || status == NOT_FOUND) && !process->output.size;

    return status == 0 || (process->any_status && !never_ran);
}

static const char *describe_failure(const struct subprocess *process, const siginfo_t *end,
                                    char *text, size_t size)
{
    const char *errors = process->errors.bytes ? process->errors.bytes : "";

    if (process->killed_for[0])
        return process->killed_for;
    if (end->si_code == CLD_EXITED && is_success(process, end->si_status))
        return NULL;
    snprintf(text, size, "it ended with %s %d%s%.*s",
             end->si_code == CLD_EXITED ? "status" : "signal", end->si_status,
             errors[0] ? ": " : "", (int)strcspn(errors, "\n"), errors);
    return text;
}

static int on_ended(sd_event_source *source, const siginfo_t *end, void *context)
{
    struct subprocess *process = context;
    char text[256];

    if (!process) { /* it was abandoned, and can now be reaped */
        sd_event_source_set_floating(source, false);
        return 0;
    }
    kill(-process->pid, SIGKILL);
    while (read_capture(&process->output) || read_capture(&process->errors))
        continue;
    process->done(process->context, process->output.bytes ? process->output.bytes : "",
                  process->output.size, describe_failure(process, end, text, sizeof text));
    subprocess_free(process);
    return 0;
}

/* systemd's variables. With them a command could notify systemd in lcdd's name, or look for sockets
 * that it does not have. */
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

static int launch(struct subprocess *process, sd_event *loop, const char *line)
{
    AUTO_CLOSE int output = open_capture(&process->output, process, loop);
    AUTO_CLOSE int errors = open_capture(&process->errors, process, loop);

    if (output < 0 || errors < 0)
        return MIN(output, errors);
    claim_child_signal();
    int r = spawn_shell(&process->pid, line, output, errors);
    if (r < 0)
        return r;
    r = sd_event_add_child(loop, &process->child, process->pid, WEXITED, on_ended, process);
    if (r < 0) {
        kill(-process->pid, SIGKILL);
        waitpid(process->pid, NULL, 0);
    }
    return r;
}

int subprocess_start(struct subprocess **process, sd_event *loop, const char *line, bool any_status,
                     subprocess_done *done, void *context)
{
    struct subprocess *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct subprocess){.any_status = any_status, .done = done, .context = context};
    int r = launch(fresh, loop, line);
    if (r < 0) {
        subprocess_free(fresh);
        return r;
    }
    *process = fresh;
    return 0;
}

void subprocess_abandon(struct subprocess *process)
{
    if (!process)
        return;
    kill(-process->pid, SIGKILL);
    sd_event_source_set_userdata(process->child, NULL);
    sd_event_source_set_floating(process->child, true);
    process->child = sd_event_source_unref(process->child);
    subprocess_free(process);
}
