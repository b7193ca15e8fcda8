#include "values/builtin/gauges.h"

#include <sys/utsname.h>

#include "values/builtin/kernel.h"
#include "values/builtin/network.h"
#include "values/builtin/raid.h"
#include "values/builtin/sensors.h"
#include "values/builtin/units.h"
#include "values/placeholder.h"

static struct figure read_hostname(const struct sample *sample UNUSED)
{
    struct utsname host;

    return uname(&host) < 0 ? FIGURE_UNKNOWN : figure_hostname(host.nodename);
}

static struct figure read_address(const struct sample *sample)
{
    CLEANUP(network_clear) struct network network = network_read();

    return network_address(&network, sample->argument);
}

static struct figure read_uptime(const struct sample *sample UNUSED)
{
    return figure_uptime(clock_read(CLOCK_BOOTTIME));
}

static struct figure read_load(const struct sample *sample UNUSED)
{
    AUTO_FREE char *text = kernel_read("/proc/loadavg");
    long cpu_count = sysconf(_SC_NPROCESSORS_ONLN);

    return figure_load(text, MAX(cpu_count, 1));
}

static struct figure read_cpu(const struct sample *sample)
{
    AUTO_FREE char *text = kernel_read("/proc/stat");

    return figure_cpu(text, sample->before);
}

static struct figure read_memory(const struct sample *sample)
{
    AUTO_FREE char *text = kernel_read("/proc/meminfo");

    return figure_memory(text, sample->variant);
}

static struct figure read_disk(const struct sample *sample)
{
    struct statvfs disk;

    if (statvfs(sample->argument[0] ? sample->argument : "/", &disk) < 0)
        return FIGURE_UNKNOWN;
    return figure_disk(&disk, sample->variant);
}

static struct figure read_temperature(const struct sample *sample)
{
    return sensors_temperature("", sample->argument);
}

static struct figure read_sensor(const struct sample *sample)
{
    return sensors_input("", sample->argument);
}

static struct figure read_traffic(const struct sample *sample)
{
    AUTO_FREE char *text = kernel_read("/proc/net/dev");
    char usual[IF_NAMESIZE] = "";

    if (!sample->argument[0]) {
        CLEANUP(network_clear) struct network network = network_read();
        network_interface(&network, usual);
    }
    return figure_traffic(text, sample->argument[0] ? sample->argument : usual, sample->variant,
                          clock_now(), sample->before);
}

static struct figure read_wifi(const struct sample *sample)
{
    AUTO_FREE char *text = kernel_read("/proc/net/wireless");

    return figure_wifi(text, sample->argument);
}

static struct figure read_raid(const struct sample *sample)
{
    return raid_health("", sample->argument);
}

static struct figure read_units(const struct sample *sample)
{
    return units_failed(sample->argument[0] != '\0');
}

/* The alarm lasts as little as two seconds, so it is remembered. */
static struct figure read_undervoltage(const struct sample *sample)
{
    AUTO_FREE char *path = sensors_undervoltage_file("");

    if (path && kernel_says("1", "%s", path))
        sample->before->peak = 1;
    return figure_measure(sample->before->peak, 0, "");
}

static bool anything(const char *argument UNUSED)
{
    return true;
}

static bool nothing_or_names(const char *argument)
{
    return !argument[0] || streq(argument, "names");
}

#define EVERY(seconds) .period = ((seconds)*USEC_PER_SEC)
#define OF_A_DISK EVERY(30), .takes = anything, .may_block = true

static const struct gauge gauges[] = {
    {"hostname", read_hostname, EVERY(30), .watch = WATCH_HOSTNAME},
    {"ip", read_address, EVERY(30), .watch = WATCH_NETWORK, .takes = anything},
    {"uptime", read_uptime, EVERY(60)},
    {"load", read_load, EVERY(6)},
    {"cpu", read_cpu, EVERY(2)},
    {"mem", read_memory, AMOUNT_PERCENT, EVERY(6)},
    {"mem_used", read_memory, AMOUNT_USED, EVERY(6)},
    {"mem_free", read_memory, AMOUNT_FREE, EVERY(6)},
    {"mem_total", read_memory, AMOUNT_TOTAL, EVERY(6)},
    {"disk", read_disk, AMOUNT_PERCENT, OF_A_DISK},
    {"disk_used", read_disk, AMOUNT_USED, OF_A_DISK},
    {"disk_free", read_disk, AMOUNT_FREE, OF_A_DISK},
    {"disk_total", read_disk, AMOUNT_TOTAL, OF_A_DISK},
    {"temp", read_temperature, EVERY(6), .takes = anything, .may_block = true},
    {"sensor", read_sensor, EVERY(6), .takes = sensors_is_input,
     .usage = "{sensor:DEVICE:INPUT}, with an input such as fan1, temp2 or in0", .may_block = true},
    {"rx", read_traffic, DIRECTION_RX, EVERY(2), .takes = anything},
    {"tx", read_traffic, DIRECTION_TX, EVERY(2), .takes = anything},
    {"wifi", read_wifi, EVERY(6), .takes = anything, .may_block = true},
    {"raid", read_raid, EVERY(6), .takes = anything, .may_block = true},
    {"failed_units", read_units, EVERY(12), .takes = nothing_or_names,
     .usage = "{failed_units} or {failed_units:names}", .may_block = true},
    {"undervoltage", read_undervoltage, EVERY(2), .watch = WATCH_UNDERVOLTAGE, .remembers = true},
};

const struct gauge *gauge_at(size_t index)
{
    return index < ARRAY_SIZE(gauges) ? &gauges[index] : NULL;
}

const struct gauge *gauge_find(const char *placeholder, const char **argument)
{
    for (size_t i = 0; i < ARRAY_SIZE(gauges); i++) {
        *argument = placeholder_argument(placeholder, gauges[i].name);
        if (*argument && (gauges[i].takes ? gauges[i].takes(*argument) : !**argument))
            return &gauges[i];
    }
    return NULL;
}
