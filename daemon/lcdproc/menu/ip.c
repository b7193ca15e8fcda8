#include "lcdproc/menu/ip.h"

#include <arpa/inet.h>
#include <stdio.h>

#include "base/macro.h"

enum { MOST_GROUPS = 8 };

static const struct version {
    int groups, digits, base, most;
    char separator;
} versions[] = {{4, 3, 10, 0xFF, '.'}, {MOST_GROUPS, 4, 16, 0xFFFF, ':'}};

/* Not inet_pton(), which refuses the padding. */
static bool read_groups(long groups[MOST_GROUPS], const char *text, const struct version *version)
{
    for (int i = 0; i < version->groups; i++) {
        char *end;

        groups[i] = strtol(text, &end, version->base);
        if (end == text || (i + 1 < version->groups && *end != version->separator))
            return false;
        text = end + 1;
    }
    return true;
}

static bool are_in_range(const long groups[MOST_GROUPS], const struct version *version)
{
    for (int i = 0; i < version->groups; i++)
        if (groups[i] < 0 || groups[i] > version->most)
            return false;
    return true;
}

static void write_groups(char *text, const long groups[MOST_GROUPS], const struct version *version,
                         int digits)
{
    for (int i = 0; i < version->groups; i++) {
        if (i > 0)
            *text++ = version->separator;
        text += sprintf(text, version->base == 16 ? "%0*lx" : "%0*ld", digits, groups[i]);
    }
}

void ip_pad(char padded[IP_TEXT_SIZE], const char *address, bool is_v6)
{
    const struct version *version = &versions[is_v6];
    long groups[MOST_GROUPS] = {0};
    uint16_t words[MOST_GROUPS];

    if (is_v6 && inet_pton(AF_INET6, address, words) == 1) {
        for (int i = 0; i < MOST_GROUPS; i++)
            groups[i] = ntohs(words[i]);
    } else if (!read_groups(groups, address, version) || !are_in_range(groups, version)) {
        memset(groups, 0, sizeof groups);
    }
    write_groups(padded, groups, version, version->digits);
}

void ip_step(char padded[IP_TEXT_SIZE], int place, int direction, bool is_v6)
{
    const struct version *version = &versions[is_v6];
    long groups[MOST_GROUPS] = {0}, *group = &groups[place / (version->digits + 1)];
    long weight = direction;

    read_groups(groups, padded, version);
    for (int digit = place % (version->digits + 1); digit < version->digits - 1; digit++)
        weight *= version->base;
    *group += weight;
    if (*group < 0 || (*group > version->most && direction > 0))
        *group = direction > 0 ? 0 : version->most;
    write_groups(padded, groups, version, version->digits);
}

bool ip_unpad(char padded[IP_TEXT_SIZE], bool is_v6)
{
    const struct version *version = &versions[is_v6];
    long groups[MOST_GROUPS] = {0};

    if (!read_groups(groups, padded, version) || !are_in_range(groups, version))
        return false;
    write_groups(padded, groups, version, 1);
    return true;
}
