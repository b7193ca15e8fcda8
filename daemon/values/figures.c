#include "values/figures.h"

#include <arpa/inet.h>
#include <inttypes.h>
#include <net/route.h>

static struct figure of_percent(double part, double whole)
{
    struct figure figure = FIGURE_UNKNOWN;

    if (whole > 0) {
        figure.number = figure.percent = 100 * MIN(part, whole) / whole;
        snprintf(figure.text, sizeof figure.text, "%.0f%%", figure.number);
    }
    return figure;
}

static const char *next_line(const char *text)
{
    const char *end = strchr(text, '\n');
    return end ? end + 1 : NULL;
}

/* What follows "name:" at the start of a line, or NULL. */
static const char *find_entry(const char *text, const char *name)
{
    for (const char *line = text; line; line = next_line(line)) {
        const char *rest = after_prefix(line + strspn(line, " "), name);
        if (rest && *rest == ':')
            return rest + 1;
    }
    return NULL;
}

/* Returns whether `text`, which may be NULL, starts with that many numbers. */
static bool read_numbers(const char *text, uint64_t *numbers, size_t count)
{
    for (size_t i = 0; text && i < count; i++) {
        char *end;
        numbers[i] = strtoull(text, &end, 10);
        text = end == text ? NULL : end;
    }
    return text != NULL;
}

struct figure figure_hostname(const char *node_name)
{
    struct figure figure = FIGURE_UNKNOWN;

    snprintf(figure.text, sizeof figure.text, "%.*s", (int)strcspn(node_name, "."), node_name);
    make_printable(figure.text);
    return figure;
}

struct figure figure_uptime(usec_t uptime)
{
    struct figure figure = FIGURE_UNKNOWN;
    unsigned minutes = uptime / USEC_PER_SEC / 60, hours = minutes / 60, days = hours / 24;

    if (days >= 1000)
        snprintf(figure.text, sizeof figure.text, "%ud", days);
    else if (days > 0)
        snprintf(figure.text, sizeof figure.text, "%ud %uh", days, hours % 24);
    else if (hours > 0)
        snprintf(figure.text, sizeof figure.text, "%uh %um", hours, minutes % 60);
    else
        snprintf(figure.text, sizeof figure.text, "%um", minutes);
    return figure;
}

struct figure figure_load(const char *proc_loadavg, unsigned cpu_count)
{
    double load = reading_number(proc_loadavg);
    struct figure figure = {.number = load, .percent = 100 * load / cpu_count};

    if (!isnan(load))
        snprintf(figure.text, sizeof figure.text, "%.*f", load < 10 ? 2 : 1, load);
    return figure;
}

struct figure figure_cpu(const char *proc_stat, struct counters *before)
{
    enum { USER, NICE, SYSTEM, IDLE, IO_WAIT, IRQ, SOFT_IRQ, STEAL, COLUMNS };
    uint64_t ticks[COLUMNS];
    struct counters last = *before;

    if (!read_numbers(after_prefix(proc_stat, "cpu "), ticks, COLUMNS))
        return FIGURE_UNKNOWN;
    before->part =
        ticks[USER] + ticks[NICE] + ticks[SYSTEM] + ticks[IRQ] + ticks[SOFT_IRQ] + ticks[STEAL];
    before->whole = before->part + ticks[IDLE] + ticks[IO_WAIT];
    if (last.whole == 0 || before->part < last.part || before->whole < last.whole)
        return FIGURE_UNKNOWN;
    return of_percent(before->part - last.part, before->whole - last.whole);
}

struct figure figure_memory(const char *proc_meminfo)
{
    uint64_t total, available;

    if (!read_numbers(find_entry(proc_meminfo, "MemTotal"), &total, 1) ||
        !read_numbers(find_entry(proc_meminfo, "MemAvailable"), &available, 1))
        return FIGURE_UNKNOWN;
    return of_percent(total - MIN(available, total), total);
}

/* As df has it: blocks kept for root count as neither used nor free, and the share rounds up. */
struct figure figure_disk(const struct statvfs *disk)
{
    double used = (double)disk->f_blocks - disk->f_bfree, usable = used + disk->f_bavail;

    return usable > 0 ? of_percent(ceil(100 * used / usable), 100) : FIGURE_UNKNOWN;
}

struct figure figure_temperature(const char *millidegrees)
{
    double degrees = reading_number(millidegrees) / 1000;
    struct figure figure = {.number = degrees, .percent = degrees};

    if (!isnan(degrees))
        snprintf(figure.text, sizeof figure.text, "%ld°C", lround(degrees));
    return figure;
}

static struct figure of_rate(double bytes_a_second, double peak)
{
    static const char *const units[] = {"B/s", "kB/s", "MB/s", "GB/s", "TB/s"};
    struct figure figure = {.number = bytes_a_second, .percent = 100 * bytes_a_second / peak};
    double scaled = bytes_a_second;
    size_t unit = 0;

    for (; scaled >= 999.5 && unit + 1 < ARRAY_SIZE(units); unit++)
        scaled /= 1000;
    snprintf(figure.text, sizeof figure.text, "%.*f%s", unit > 0 && scaled < 9.95, scaled,
             units[unit]);
    return figure;
}

struct figure figure_traffic(const char *proc_net_dev, const char *interface,
                             enum direction direction, usec_t now, struct counters *before)
{
    enum { RX_BYTES = 0, TX_BYTES = 8, COLUMNS };
    uint64_t columns[COLUMNS];
    struct counters last = *before;

    before->whole = 0;
    if (!read_numbers(find_entry(proc_net_dev, interface), columns, COLUMNS))
        return FIGURE_UNKNOWN;
    before->part = columns[direction == DIRECTION_RX ? RX_BYTES : TX_BYTES];
    before->whole = now;
    /* A counter goes back when it wraps, or when the interface is made anew. */
    if (last.whole == 0 || before->part < last.part || now <= last.whole)
        return FIGURE_UNKNOWN;
    double rate = (double)(before->part - last.part) * USEC_PER_SEC / (now - last.whole);
    before->peak = MAX(before->peak, MAX(rate, 1));
    return of_rate(rate, before->peak);
}

void figure_default_interface(const char *proc_net_route, char interface[IF_NAMESIZE])
{
    unsigned lowest = 0;

    interface[0] = '\0';
    for (const char *line = next_line(proc_net_route); line; line = next_line(line)) {
        char name[IF_NAMESIZE];
        unsigned flags, metric, mask;
        /* Iface, Destination, Gateway, Flags, RefCnt, Use, Metric, Mask */
        if (sscanf(line, "%15s %*x %*x %x %*d %*d %u %x", name, &flags, &metric, &mask) == 4 &&
            mask == 0 && (flags & (RTF_UP | RTF_REJECT)) == RTF_UP &&
            (!interface[0] || metric < lowest)) {
            memcpy(interface, name, sizeof name);
            lowest = metric;
        }
    }
}

static const void *address_bytes(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET)
        return &((const struct sockaddr_in *)address)->sin_addr;
    return &((const struct sockaddr_in6 *)address)->sin6_addr;
}

/* Higher is better; 0 is of no use. */
static unsigned rate_address(const struct ifaddrs *entry, const char *interface, bool only)
{
    int family = entry->ifa_addr ? entry->ifa_addr->sa_family : AF_UNSPEC;
    bool is_named = streq(entry->ifa_name, interface);

    if ((family != AF_INET && family != AF_INET6) || !(entry->ifa_flags & IFF_UP))
        return 0;
    if (only ? !is_named : (entry->ifa_flags & IFF_LOOPBACK) != 0)
        return 0;
    const uint8_t *bytes = address_bytes(entry->ifa_addr);
    if (family == AF_INET6 && IN6_IS_ADDR_LINKLOCAL(address_bytes(entry->ifa_addr)))
        return 0;
    bool is_self_assigned = family == AF_INET && bytes[0] == 169 && bytes[1] == 254;
    bool has_carrier = entry->ifa_flags & IFF_RUNNING;
    return 1 + 8 * has_carrier + 4 * !is_self_assigned + 2 * (family == AF_INET) + is_named;
}

struct figure figure_address(const struct ifaddrs *addresses, const char *interface, bool only)
{
    struct figure figure = FIGURE_UNKNOWN;
    unsigned best = 0;

    for (const struct ifaddrs *entry = addresses; entry; entry = entry->ifa_next) {
        unsigned rating = rate_address(entry, interface, only);
        if (rating <= best)
            continue;
        best = rating;
        inet_ntop(entry->ifa_addr->sa_family, address_bytes(entry->ifa_addr), figure.text,
                  sizeof figure.text);
    }
    return figure;
}
