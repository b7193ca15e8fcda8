#include "panel/light/sysfs_light.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

/* 1 kHz shows no flicker, and is slow enough for any transistor and for a PCA9685. */
#define USUAL_PERIOD_NS UINT64_C(1000000)

enum { VALUE_BYTES = 128, BACKLIGHT_UNBLANKED = 0 };

struct sysfs_device {
    char folder[PATH_MAX];
    struct problem *problem;
};

static const char *advice_for(int error)
{
    switch (error) {
    case EROFS:
        return "; the service's sandbox needs a ReadWritePaths line for it, see lcdd.conf(5)";
    case EACCES:
    case EPERM:
        return "; the user that lcdd runs as needs a udev rule for it, see lcdd.conf(5)";
    default:
        return "";
    }
}

static int fail(const struct sysfs_device *device, const char *verb, const char *name, int error)
{
    return problem_set(device->problem, error, NULL, "cannot %s %.200s/%s: %s%s", verb,
                       device->folder, name, strerror(error), advice_for(error));
}

static int open_attribute(const struct sysfs_device *device, const char *name, int flags)
{
    AUTO_CLOSE int folder = open(device->folder, O_PATH | O_DIRECTORY | O_CLOEXEC);

    return folder < 0 ? -1 : openat(folder, name, flags | O_CLOEXEC);
}

static int read_text(const struct sysfs_device *device, const char *name, char text[VALUE_BYTES])
{
    AUTO_CLOSE int fd = open_attribute(device, name, O_RDONLY);
    ssize_t size = fd < 0 ? -1 : read(fd, text, VALUE_BYTES - 1);

    text[MAX(size, 0)] = '\0';
    return size < 0 ? fail(device, "read", name, errno) : 0;
}

static int read_number(const struct sysfs_device *device, const char *name, uint64_t *number)
{
    char text[VALUE_BYTES];
    int r = read_text(device, name, text);

    *number = MIN(strtoull(text, NULL, 10), UINT32_MAX);
    return r;
}

static int write_text(const struct sysfs_device *device, const char *name, const char *text)
{
    AUTO_CLOSE int fd = open_attribute(device, name, O_WRONLY | O_TRUNC);

    return fd < 0 || write(fd, text, strlen(text)) < 0 ? fail(device, "write", name, errno) : 0;
}

static int write_number(const struct sysfs_device *device, const char *name, uint64_t number)
{
    char text[VALUE_BYTES];

    snprintf(text, sizeof text, "%" PRIu64 "\n", number);
    return write_text(device, name, text);
}

/* Leaves an attribute alone that is right, since the owner may have made only some writable. */
static int ensure_number(const struct sysfs_device *device, const char *name, uint64_t number)
{
    uint64_t now;
    int r = read_number(device, name, &now);

    return r < 0 || now == number ? r : write_number(device, name, number);
}

static int find(struct sysfs_device *device, const char *pattern)
{
    glob_t found;
    int r = glob(pattern, 0, NULL, &found) == 0 ? 0 : -ENOENT;

    if (r == 0)
        snprintf(device->folder, sizeof device->folder, "%s", found.gl_pathv[0]);
    globfree(&found);
    return r < 0 ? problem_set(device->problem, ENOENT, NULL, "there is no %.200s", pattern) : 0;
}

/* A dark output is left enabled, because a disabled one has no promised level. */
static int set_pwm(struct sysfs_device *device, unsigned long channel, unsigned brightness,
                   bool active_low)
{
    struct sysfs_device chip = *device;
    size_t length = strlen(device->folder);
    uint64_t period = 0;
    int r = 0;

    snprintf(device->folder + length, sizeof device->folder - length, "/pwm%lu", channel);
    if (access(device->folder, F_OK) < 0)
        r = write_number(&chip, "export", channel);
    if (r == 0)
        r = read_number(device, "period", &period);
    if (r == 0 && period == 0)
        r = write_number(device, "period", period = USUAL_PERIOD_NS);
    if (r < 0)
        return r;

    uint64_t duty = lighting_scale(period, brightness, FULL_BRIGHTNESS);
    r = write_number(device, "duty_cycle", active_low ? period - duty : duty);
    return r < 0 ? r : ensure_number(device, "enable", 1);
}

/* `names` is as in multi_index. An LED of another colour, such as white, stays off. */
static int set_intensities(const struct sysfs_device *device, char *names, struct color color,
                           uint64_t most)
{
    char text[VALUE_BYTES * 4] = "", *rest;
    size_t length = 0;

    for (const char *name = strtok_r(names, " \n", &rest); name && length < sizeof text;
         name = strtok_r(NULL, " \n", &rest)) {
        unsigned level = streq(name, "red")     ? color.red
                         : streq(name, "green") ? color.green
                         : streq(name, "blue")  ? color.blue
                                                : 0;

        length += snprintf(text + length, sizeof text - length, "%s%" PRIu64, length ? " " : "",
                           lighting_scale(most, level, UINT8_MAX));
    }
    return write_text(device, "multi_intensity", text);
}

static int set_led(const struct sysfs_device *device, struct lighting lighting, bool lit,
                   struct lamp *lamp)
{
    char names[VALUE_BYTES];
    uint64_t most, blanking;
    int r = read_number(device, "max_brightness", &most);

    if (r < 0)
        return r;
    *lamp = (struct lamp){.dims = most > 1};
    if (read_text(device, "multi_index", names) == 0 && strstr(names, "red") &&
        strstr(names, "green") && strstr(names, "blue"))
        lamp->colors = lamp->dims ? LAMP_ANY_COLOR : LAMP_SEVEN_COLORS;
    lighting = lighting_fit(lighting, *lamp);
    if (lamp->colors != LAMP_ONE_COLOR)
        r = set_intensities(device, names, lighting_color(&lighting), most);
    if (r == 0)
        r = write_number(
            device, "brightness",
            lighting_scale(most, lighting_brightness(&lighting, lit), FULL_BRIGHTNESS));
    if (r == 0 && read_number(device, "bl_power", &blanking) == 0)
        r = ensure_number(device, "bl_power", BACKLIGHT_UNBLANKED);
    return r;
}

/* Cuts "/pwmN" off a channel's path, which may not exist yet. A chip alone stands for channel 0. */
static bool split_pwm(char *path, unsigned long *channel)
{
    char *name = strrchr(path, '/'), *end;
    const char *digits = after_prefix(name, "/pwm");

    *channel = 0;
    if (!digits || after_prefix(digits, "chip"))
        return digits;
    *channel = strtoul(digits, &end, 10);
    *name = '\0';
    /* An LED may be called "pwm0" too. */
    if (end != digits && !*end && strstr(path, "/pwmchip"))
        return true;
    *name = '/';
    return false;
}

int sysfs_light_set(const struct dimmer_settings *settings, struct lighting lighting, bool lit,
                    struct lamp *lamp, struct problem *problem)
{
    struct sysfs_device device = {.problem = problem};
    char path[PATH_MAX];
    unsigned long channel;
    size_t length =
        MIN((size_t)snprintf(path, sizeof path, "%s", settings->device), sizeof path - 1);

    while (length > 1 && path[length - 1] == '/')
        path[--length] = '\0';

    bool is_pwm = split_pwm(path, &channel);
    int r = find(&device, path);
    if (r < 0 || !is_pwm)
        return r < 0 ? r : set_led(&device, lighting, lit, lamp);
    *lamp = (struct lamp){.dims = true};
    return set_pwm(&device, channel, lighting_brightness(&lighting, lit), settings->active_low);
}
