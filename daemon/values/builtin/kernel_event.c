#include "values/builtin/kernel_event.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/rtnetlink.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <sys/timerfd.h>

#include "base/macro.h"
#include "values/builtin/sensors.h"

static int open_netlink(void)
{
    const struct sockaddr_nl groups = {
        .nl_family = AF_NETLINK,
        .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV4_ROUTE | RTMGRP_IPV6_IFADDR,
    };
    AUTO_CLOSE int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);

    if (fd < 0 || bind(fd, (const struct sockaddr *)&groups, sizeof groups) < 0)
        return -1;
    return TAKE_FD(fd);
}

/* A timer that never expires, but is cancelled whenever the clock is set or the host wakes. */
static int open_clock_timer(void)
{
    const struct itimerspec never = {.it_value.tv_sec = sizeof(time_t) > 4 ? INT64_MAX : INT32_MAX};
    AUTO_CLOSE int fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);

    if (fd < 0 || timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL))
        return -1;
    return TAKE_FD(fd);
}

/* The folder, since /etc/localtime is usually replaced, and may be missing. */
static int open_zone_watch(void)
{
    AUTO_CLOSE int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

    if (fd < 0 ||
        inotify_add_watch(fd, "/etc", IN_CREATE | IN_MOVED_TO | IN_DELETE | IN_CLOSE_WRITE) < 0)
        return -1;
    return TAKE_FD(fd);
}

static int open_undervoltage_alarm(void)
{
    AUTO_FREE char *path = sensors_undervoltage_file("");

    return path ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
}

static int open_event_fd(enum kernel_event what)
{
    switch (what) {
    case KERNEL_EVENT_HOSTNAME:
        return open("/proc/sys/kernel/hostname", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    case KERNEL_EVENT_NETWORK:
        return open_netlink();
    case KERNEL_EVENT_CLOCK:
        return open_clock_timer();
    case KERNEL_EVENT_ZONE:
        return open_zone_watch();
    case KERNEL_EVENT_UNDERVOLTAGE:
        return open_undervoltage_alarm();
    default:
        return -1;
    }
}

static int on_event(sd_event_source *source UNUSED, int fd, uint32_t events UNUSED, void *context)
{
    enum { MOST_AT_ONCE = 256 };
    struct kernel_watch *watch = context;
    char ignored[sizeof(struct inotify_event) + NAME_MAX + 1];

    /* The details do not matter, since the value is read again anyway. */
    for (int i = 0; i < MOST_AT_ONCE && read(fd, ignored, sizeof ignored) > 0; i++)
        continue;
    watch->on_change(watch->context, watch->what);
    return 0;
}

bool kernel_watch_start(struct kernel_watch *watch, sd_event *loop)
{
    /* A file in /proc or /sys is always readable, and reports a change as a one-time exception. A
     * level-triggered poll would consume that before the loop delivers it. */
    bool is_file = watch->what == KERNEL_EVENT_HOSTNAME || watch->what == KERNEL_EVENT_UNDERVOLTAGE;
    uint32_t events = is_file ? EPOLLIN | EPOLLET : EPOLLIN;

    if (watch->source)
        return true;
    AUTO_CLOSE int fd = open_event_fd(watch->what);
    if (fd < 0 || sd_event_add_io(loop, &watch->source, fd, events, on_event, watch) < 0)
        return false;
    sd_event_source_set_io_fd_own(watch->source, true);
    TAKE_FD(fd);
    return true;
}

void kernel_watch_stop(struct kernel_watch *watch)
{
    watch->source = sd_event_source_disable_unref(watch->source);
}
