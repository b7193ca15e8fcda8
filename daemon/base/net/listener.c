#include "base/net/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/socket.h>

#include "base/macro.h"
#include "base/timer.h"

#define PAUSE_WITHOUT_DESCRIPTORS (100 * USEC_PER_MSEC)

/* A limit, so that a flood of connections leaves the loop time for everything else. */
enum { ACCEPTS_PER_TURN = 16 };

struct listener {
    int fd;
    sd_event_source *readable, *pause;
    void (*on_accept)(void *context, int fd);
    void *context;
};

static int on_pause_over(UNUSED sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct listener *listener = context;
    return sd_event_source_set_enabled(listener->readable, SD_EVENT_ON);
}

static int on_readable(sd_event_source *source, int fd, UNUSED uint32_t events, void *context)
{
    struct listener *listener = context;

    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        int client = accept4(fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (client >= 0) {
            listener->on_accept(listener->context, client);
            continue;
        }
        /* The connection stays in the backlog, so without a pause the loop would spin on it. */
        if (errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == ENOBUFS) {
            sd_event_source_set_enabled(source, SD_EVENT_OFF);
            timer_arm(listener->pause, clock_now() + PAUSE_WITHOUT_DESCRIPTORS);
        }
        break;
    }
    return 0;
}

int listener_new(struct listener **listener, sd_event *loop, int fd,
                 void (*on_accept)(void *context, int fd), void *context)
{
    struct listener *fresh = malloc(sizeof *fresh);

    if (!fresh) {
        close(fd);
        return -ENOMEM;
    }
    *fresh = (struct listener){fd, .on_accept = on_accept, context};
    /* A socket from systemd is in blocking mode. */
    fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);

    int r = sd_event_add_io(loop, &fresh->readable, fd, EPOLLIN, on_readable, fresh);
    if (r >= 0)
        r = timer_new(loop, &fresh->pause, on_pause_over, fresh);
    if (r < 0) {
        listener_free(fresh);
        return r;
    }
    *listener = fresh;
    return 0;
}

void listener_free(struct listener *listener)
{
    sd_event_source_disable_unref(listener->readable);
    sd_event_source_disable_unref(listener->pause);
    close(listener->fd);
    free(listener);
}
