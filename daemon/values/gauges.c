#include "values/gauges.h"

#include <glob.h>
#include <libgen.h>
#include <sys/utsname.h>

#include "base/file.h"
#include "values/placeholder.h"

enum { LARGEST_KERNEL_FILE = 1024 * 1024 };

/* NULL when it cannot be read. */
static char *read_kernel_file(const char *path)
{
    char *text;

    return file_read(path, LARGEST_KERNEL_FILE, &text, NULL) < 0 ? NULL : text;
}

static struct figure read_hostname(const char *argument UNUSED, struct counters *before UNUSED)
{
    struct utsname host;

    return uname(&host) < 0 ? FIGURE_UNKNOWN : figure_hostname(host.nodename);
}

static const char *interface_or_default(const char *argument, char buffer[IF_NAMESIZE])
{
    if (argument[0])
        return argument;

    AUTO_FREE char *routes = read_kernel_file("/proc/net/route");
    figure_default_interface(routes ? routes : "", buffer);
    return buffer;
}

static struct figure read_address(const char *argument, struct counters *before UNUSED)
{
    struct ifaddrs *addresses;
    char buffer[IF_NAMESIZE];

    if (getifaddrs(&addresses) < 0)
        return FIGURE_UNKNOWN;
    struct figure figure =
        figure_address(addresses, interface_or_default(argument, buffer), argument[0] != '\0');
    freeifaddrs(addresses);
    return figure;
}

static struct figure read_uptime(const char *argument UNUSED, struct counters *before UNUSED)
{
    return figure_uptime(clock_read(CLOCK_BOOTTIME));
}

static struct figure read_load(const char *argument UNUSED, struct counters *before UNUSED)
{
    AUTO_FREE char *text = read_kernel_file("/proc/loadavg");
    long cpu_count = sysconf(_SC_NPROCESSORS_ONLN);

    return figure_load(text, MAX(cpu_count, 1));
}

static struct figure read_cpu(const char *argument UNUSED, struct counters *before)
{
    AUTO_FREE char *text = read_kernel_file("/proc/stat");

    return text ? figure_cpu(text, before) : FIGURE_UNKNOWN;
}

static struct figure read_memory(const char *argument UNUSED, struct counters *before UNUSED)
{
    AUTO_FREE char *text = read_kernel_file("/proc/meminfo");

    return figure_memory(text);
}

static struct figure read_disk(const char *argument, struct counters *before UNUSED)
{
    struct statvfs disk;

    return statvfs(argument[0] ? argument : "/", &disk) < 0 ? FIGURE_UNKNOWN : figure_disk(&disk);
}

/* Reads the first sensor whose label is `wanted`, or with "" the first that answers. */
static struct figure read_sensor(const char *labels, const char *input, const char *wanted)
{
    struct figure figure = FIGURE_UNKNOWN;
    glob_t found = {0};

    glob(labels, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && !figure.text[0]; i++) {
        AUTO_FREE char *label = read_kernel_file(found.gl_pathv[i]);
        const char *rest = label ? after_prefix(label, wanted) : NULL;
        char path[128];

        if (!rest || (wanted[0] && !streq(rest, "\n")))
            continue;
        snprintf(path, sizeof path, "%s/%s", dirname(found.gl_pathv[i]), input);
        AUTO_FREE char *millidegrees = read_kernel_file(path);
        figure = figure_temperature(millidegrees);
    }
    globfree(&found);
    return figure;
}

static struct figure read_named_sensor(const char *name)
{
    struct figure figure = read_sensor("/sys/class/thermal/thermal_zone*/type", "temp", name);

    return figure.text[0] ? figure : read_sensor("/sys/class/hwmon/*/name", "temp1_input", name);
}

static struct figure read_temperature(const char *argument, struct counters *before UNUSED)
{
    /* A PC's first sensor is often a fixed ACPI figure, so the processor's are tried before it. */
    static const char *const usual[] = {"cpu-thermal", "x86_pkg_temp", "coretemp", "k10temp", ""};
    struct figure figure = FIGURE_UNKNOWN;

    if (argument[0])
        return read_named_sensor(argument);
    for (size_t i = 0; i < ARRAY_SIZE(usual) && !figure.text[0]; i++)
        figure = read_named_sensor(usual[i]);
    return figure;
}

static struct figure read_traffic(const char *argument, enum direction direction,
                                  struct counters *before)
{
    AUTO_FREE char *text = read_kernel_file("/proc/net/dev");
    char buffer[IF_NAMESIZE];

    return figure_traffic(text, interface_or_default(argument, buffer), direction, clock_now(),
                          before);
}

static struct figure read_rx(const char *argument, struct counters *before)
{
    return read_traffic(argument, DIRECTION_RX, before);
}

static struct figure read_tx(const char *argument, struct counters *before)
{
    return read_traffic(argument, DIRECTION_TX, before);
}

#define EVERY(seconds) .period = ((seconds)*USEC_PER_SEC)

static const struct gauge gauges[] = {
    {"hostname", read_hostname, EVERY(30), .watch = WATCH_HOSTNAME},
    {"ip", read_address, EVERY(30), .watch = WATCH_NETWORK, .takes_argument = true},
    {"uptime", read_uptime, EVERY(60)},
    {"load", read_load, EVERY(6)},
    {"cpu", read_cpu, EVERY(2), .is_difference = true},
    {"mem", read_memory, EVERY(6)},
    {"disk", read_disk, EVERY(30), .takes_argument = true, .may_block = true},
    {"temp", read_temperature, EVERY(6), .takes_argument = true, .may_block = true},
    {"rx", read_rx, EVERY(2), .takes_argument = true, .is_difference = true},
    {"tx", read_tx, EVERY(2), .takes_argument = true, .is_difference = true},
};

const struct gauge *gauge_at(size_t index)
{
    return index < ARRAY_SIZE(gauges) ? &gauges[index] : NULL;
}

const struct gauge *gauge_find(const char *placeholder, const char **argument)
{
    for (size_t i = 0; i < ARRAY_SIZE(gauges); i++) {
        *argument = placeholder_argument(placeholder, gauges[i].name);
        if (*argument && (gauges[i].takes_argument || !**argument))
            return &gauges[i];
    }
    return NULL;
}
