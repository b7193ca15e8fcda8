#include "setup/sysfs.h"

#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>

#include "base/file.h"
#include "base/problem.h"

enum { LARGEST_ATTRIBUTE = 4096, MOST_PATTERNS = 10 };

/* Signs that an adapter serves a monitor or memory. A sign is a file that exists and, if there are
 * patterns, whose first line matches one. Its path is `before`, the adapter's name, and `after`. */
static const struct sign {
    const char *serves, *before, *after;
    const char *patterns[MOST_PATTERNS + 1];
} signs[] = {
    {"a monitor", "/sys/class/drm/*/ddc/i2c-dev/", "", {0}},
    {"a monitor", "/sys/class/drm/*/", "", {0}},
    {"a monitor", "/sys/class/i2c-dev/", "/device/../class", {"0x03*"}}, /* of a PCI device */
    {"a monitor",
     "/sys/class/i2c-dev/",
     "/name",
     {"*HDMI*", "*DDC*", "*gmbus*", "DPMST*", "AUX *", "AMDGPU*", "Radeon*", "NVIDIA*", "nvkm*"}},
    {"memory", "/sys/class/i2c-dev/", "/device/*-00*/name", {"spd*", "ee1004", "jc42"}},
    /* A PC chipset's adapter, whether or not a driver has claimed the memory modules on it. */
    {"memory", "/sys/class/i2c-dev/", "/name", {"SMBus *"}},
};

static void read_line(const char *path, char line[SYSFS_TEXT_SIZE])
{
    AUTO_FREE char *text = NULL;

    line[0] = '\0';
    if (file_read(path, LARGEST_ATTRIBUTE, &text, NULL) < 0)
        return;
    snprintf(line, SYSFS_TEXT_SIZE, "%.*s", (int)strcspn(text, "\n"), text);
    make_printable(line);
}

void sysfs_board_name(char name[SYSFS_TEXT_SIZE])
{
    read_line("/sys/firmware/devicetree/base/model", name);
    if (!name[0])
        read_line("/sys/class/dmi/id/product_name", name);
}

void sysfs_adapter_name(const char *device, char name[SYSFS_TEXT_SIZE])
{
    AUTO_FREE char *node = file_follow_links(device);
    char path[PATH_MAX];

    snprintf(path, sizeof path, "/sys/class/i2c-dev/%s/name", basename(node ?: device));
    read_line(path, name);
}

static bool file_fits(const char *path, const char *const *patterns)
{
    char line[SYSFS_TEXT_SIZE];

    if (!*patterns)
        return true;
    read_line(path, line);
    while (*patterns && fnmatch(*patterns, line, FNM_CASEFOLD) != 0)
        patterns++;
    return *patterns;
}

static bool shows_sign(const char *adapter, const struct sign *sign)
{
    char pattern[PATH_MAX];
    bool shows = false;
    glob_t found;

    snprintf(pattern, sizeof pattern, "%s%s%s", sign->before, adapter, sign->after);
    if (glob(pattern, 0, NULL, &found) != 0)
        return false;
    for (size_t i = 0; i < found.gl_pathc; i++)
        shows |= file_fits(found.gl_pathv[i], sign->patterns);
    globfree(&found);
    return shows;
}

const char *sysfs_adapter_serves(const char *device)
{
    for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
        if (shows_sign(basename(device), &signs[i]))
            return signs[i].serves;
    return NULL;
}
