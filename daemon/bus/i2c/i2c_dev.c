#include "bus/i2c/i2c_dev.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/log.h"
#include "base/macro.h"
#include "base/words.h"
#include "bus/device.h"
#include "bus/i2c/address_lock.h"

enum { MAX_MESSAGE = 8192 }; /* i2c-dev's limit */

/* The CP2112's driver refuses more than 61 bytes, but looks at a length's low eight bits only, and
 * so cuts some longer messages short without a word. None is sent until an adapter takes more. */
enum { CP2112_MAX_MESSAGE = 61, FIRST_MAX_MESSAGE = 255 };

struct i2c_adapter {
    struct adapter adapter;
    const struct i2c_wiring *wiring;
    int fd;
    bool smbus_only;
    size_t longest_sent, learnt_limit; /* both outlast the descriptor; 0 for none yet */
};

static struct i2c_adapter *i2c_of(struct adapter *adapter)
{
    return (struct i2c_adapter *)adapter;
}

static int refuse_missing(const char *device, struct problem *problem)
{
    struct device_list devices;
    char present[256] = "";

    device_list_read(&devices, "i2c-");
    for (unsigned i = 0; i < devices.count; i++)
        list_append(present, sizeof present, "%s", devices.paths[i]);
    return problem_set(problem, ENODEV, NULL,
                       "there is no I2C adapter %s (present: %s). Turn I2C on (on a Raspberry Pi: "
                       "sudo raspi-config nonint do_i2c 0) and load its module (sudo modprobe "
                       "i2c-dev), or set display.i2c.device",
                       device, present[0] ? present : "none");
}

/* An SMBus command byte is to the device just one more byte. */
static size_t longest_write(unsigned long functions)
{
    if (functions & I2C_FUNC_I2C)
        return FIRST_MAX_MESSAGE;
    if ((functions & I2C_FUNC_SMBUS_BYTE) != I2C_FUNC_SMBUS_BYTE)
        return 0;
    if (!(functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA))
        return 1;
    return functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK ? 1 + I2C_SMBUS_BLOCK_MAX : 2;
}

static int open_device(struct i2c_adapter *i2c, struct problem *problem)
{
    const struct i2c_wiring *wiring = i2c->wiring;
    AUTO_CLOSE int fd = open(wiring->device, O_RDWR | O_CLOEXEC);
    unsigned long functions = 0;

    if (fd < 0 && (errno == ENOENT || errno == ENODEV))
        return refuse_missing(wiring->device, problem);
    if (fd < 0)
        return device_refuse(wiring->device, errno, "i2c", problem);
    if (ioctl(fd, I2C_FUNCS, &functions) < 0)
        return problem_set(
            problem, ENOTTY, NULL,
            "%s is not an I2C adapter. Set display.i2c.device to one like /dev/i2c-1",
            wiring->device);
    if (ioctl(fd, I2C_SLAVE, (unsigned long)wiring->address) < 0)
        return problem_set(problem, errno, NULL,
                           "cannot use address 0x%02x on %s: %s. If i2cdetect shows UU there, a "
                           "kernel driver holds it: remove that overlay or module",
                           wiring->address, wiring->device, strerror(errno));
    i2c->adapter.max_write = longest_write(functions);
    if (i2c->adapter.max_write < (wiring->expander == EXPANDER_PCF8574 ? 1U : 2U))
        return problem_set(problem, EOPNOTSUPP, NULL,
                           "%s offers neither I2C messages nor the SMBus commands that this "
                           "backpack needs. Use another adapter",
                           wiring->device);
    if (i2c->learnt_limit)
        i2c->adapter.max_write = MIN(i2c->adapter.max_write, i2c->learnt_limit);
    i2c->smbus_only = !(functions & I2C_FUNC_I2C);
    address_lock_take(fd, wiring->address);
    i2c->fd = TAKE_FD(fd);
    return 0;
}

static void close_device(struct i2c_adapter *i2c)
{
    cleanup_close(&i2c->fd);
    i2c->fd = -1;
}

/* Drivers differ in the errno of a missing acknowledge or adapter, so any failure closes the node.
 * Holding it would also keep the kernel from removing an unplugged adapter. */
static int fail(struct i2c_adapter *i2c, int error, struct problem *problem)
{
    close_device(i2c);
    return problem_set(problem, error, NULL,
                       "nothing answers at address 0x%02x on %s (%s). Check its wires "
                       "and the address; lcdd --self-test helps",
                       i2c->wiring->address, i2c->wiring->device, strerror(error));
}

static int send_message(const struct i2c_adapter *i2c, unsigned address, uint16_t flags,
                        uint8_t *bytes, size_t count)
{
    struct i2c_msg message = {address, flags, count, bytes};
    struct i2c_rdwr_ioctl_data transfer = {&message, 1};
    int sent = ioctl(i2c->fd, I2C_RDWR, &transfer);

    if (sent < 0)
        return -errno;
    return sent == 1 ? 0 : -EIO;
}

static int send_smbus(const struct i2c_adapter *i2c, uint8_t direction, uint8_t command,
                      unsigned kind, union i2c_smbus_data *data)
{
    struct i2c_smbus_ioctl_data transfer = {direction, command, kind, data};

    return ioctl(i2c->fd, I2C_SMBUS, &transfer) < 0 ? -errno : 0;
}

static int write_smbus(const struct i2c_adapter *i2c, const uint8_t *bytes, size_t count)
{
    union i2c_smbus_data data = {0};

    if (count == 1)
        return send_smbus(i2c, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_BYTE, NULL);
    if (count == 2) {
        data.byte = bytes[1];
        return send_smbus(i2c, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_BYTE_DATA, &data);
    }
    data.block[0] = count - 1;
    memcpy(&data.block[1], &bytes[1], count - 1);
    return send_smbus(i2c, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_I2C_BLOCK_DATA, &data);
}

static int write_any_way(const struct i2c_adapter *i2c, unsigned address, const uint8_t *bytes,
                         size_t count)
{
    return i2c->smbus_only ? write_smbus(i2c, bytes, count)
                           : send_message(i2c, address, 0, (uint8_t *)bytes, count);
}

/* Some USB bridges send part of a long message and then fail, so the limit is lowered step by step.
 * A message no longer than one that has already arrived failed for another reason. Returns whether
 * there was a shorter length left to try. */
static bool learn_limit(struct i2c_adapter *i2c, size_t failed)
{
    static const size_t limits[] = {60, 32, 16, 8};

    for (size_t i = 0; i < ARRAY_SIZE(limits) && failed > i2c->longest_sent; i++) {
        if (limits[i] >= failed)
            continue;
        i2c->adapter.max_write = i2c->learnt_limit = MAX(limits[i], i2c->longest_sent);
        log_notice("%s failed a write of %zu bytes, and now gets at most %zu bytes at a time",
                   i2c->wiring->device, failed, i2c->learnt_limit);
        return true;
    }
    return false;
}

static int i2c_write(struct adapter *adapter, const uint8_t *bytes, size_t count,
                     struct problem *problem)
{
    struct i2c_adapter *i2c = i2c_of(adapter);
    int result = write_any_way(i2c, i2c->wiring->address, bytes, count);

    /* USB bridges limit the length of a message, and say so only by refusing it. */
    if ((result == -EOPNOTSUPP || result == -EINVAL || result == -EMSGSIZE) && count > 2) {
        adapter->max_write = MAX(count / 2, 2);
        return -EMSGSIZE;
    }
    if (result == -EIO && learn_limit(i2c, count))
        return problem_set(problem, E2BIG, NULL, "%s fails long writes", i2c->wiring->device);
    if (result < 0)
        return fail(i2c, result == -EMSGSIZE || result == -E2BIG ? EIO : -result, problem);
    i2c->longest_sent = MAX(i2c->longest_sent, count);
    if (adapter->max_write == FIRST_MAX_MESSAGE && count > CP2112_MAX_MESSAGE)
        adapter->max_write = MAX_MESSAGE;
    return 0;
}

static int i2c_read_byte(struct adapter *adapter, struct problem *problem)
{
    struct i2c_adapter *i2c = i2c_of(adapter);
    union i2c_smbus_data data = {0};
    int result = i2c->smbus_only ? send_smbus(i2c, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE, &data)
                                 : send_message(i2c, i2c->wiring->address, I2C_M_RD, &data.byte, 1);

    return result < 0 ? fail(i2c, -result, problem) : data.byte;
}

/* SMBus commands go to the selected address. Selecting it also fails where a kernel driver holds
 * it, as it should. */
static int i2c_write_to(struct adapter *adapter, unsigned address, const uint8_t *bytes,
                        size_t count)
{
    struct i2c_adapter *i2c = i2c_of(adapter);
    int result;

    if (ioctl(i2c->fd, I2C_SLAVE, (unsigned long)address) < 0)
        return -errno;
    result = write_any_way(i2c, address, bytes, count);
    ioctl(i2c->fd, I2C_SLAVE_FORCE, (unsigned long)i2c->wiring->address);
    return result;
}

static int i2c_reclaim(struct adapter *adapter, struct problem *problem)
{
    struct i2c_adapter *i2c = i2c_of(adapter);

    return i2c->fd >= 0 ? 0 : open_device(i2c, problem);
}

static void i2c_free(struct adapter *adapter)
{
    close_device(i2c_of(adapter));
    free(adapter);
}

static const struct adapter_ops i2c_ops = {
    .reclaim = i2c_reclaim,
    .write = i2c_write,
    .read_byte = i2c_read_byte,
    .write_to = i2c_write_to,
    .free = i2c_free,
};

enum { STANDARD_HZ = 100000, FAST_HZ = 400000, HIGHEST_HZ = 3400000, LONGEST_ATTRIBUTE = 4096 };

/* NULL if the adapter has no such file. */
static char *read_attribute(const char *adapter, const char *attribute, size_t *size)
{
    char path[PATH_MAX], *data = NULL;

    snprintf(path, sizeof path, "/sys/class/i2c-dev/%.200s/%s", adapter, attribute);
    return file_read(path, LONGEST_ATTRIBUTE, &data, size) < 0 ? NULL : data;
}

static unsigned device_tree_hz(const char *adapter, const char *attribute)
{
    size_t size = 0;
    AUTO_FREE char *data = read_attribute(adapter, attribute, &size);
    uint32_t cell;

    if (!data || size != sizeof cell)
        return 0;
    memcpy(&cell, data, sizeof cell);
    return be32toh(cell) <= HIGHEST_HZ ? be32toh(cell) : 0;
}

/* Linux's driver for this USB bridge sets the clock, and says so nowhere. */
static unsigned bridge_hz(const char *adapter)
{
    AUTO_FREE char *name = read_attribute(adapter, "name", NULL);

    return name && after_prefix(name, "MCP2221") ? FAST_HZ : 0;
}

static unsigned declared_hz(const char *device)
{
    char node[PATH_MAX];
    const char *adapter = realpath(device, node) ? after_prefix(node, "/dev/") : NULL;

    if (!adapter)
        return 0;
    /* A multiplexer's channel runs at the clock of the adapter above it. */
    return device_tree_hz(adapter, "device/of_node/clock-frequency")
               ?: device_tree_hz(adapter, "device/../of_node/clock-frequency")
                      ?: bridge_hz(adapter);
}

static struct i2c_clock i2c_clock_of(const struct i2c_wiring *wiring)
{
    unsigned declared = declared_hz(wiring->device);

    if (wiring->speed_hz)
        return (struct i2c_clock){wiring->speed_hz, I2C_CLOCK_FROM_SETTING, declared};
    /* A declared clock below 100 kHz is not relied on: that would save little, and some programs
     * reset it. */
    return (struct i2c_clock){MAX(declared, STANDARD_HZ),
                              declared ? I2C_CLOCK_FROM_SYSFS : I2C_CLOCK_ASSUMED, declared};
}

int i2c_adapter_open(struct adapter **adapter, const struct i2c_wiring *wiring,
                     struct problem *problem)
{
    AUTO_FREE struct i2c_adapter *i2c = calloc(1, sizeof *i2c);
    int result;

    if (!i2c)
        return problem_no_memory(problem);
    i2c->adapter.ops = &i2c_ops;
    i2c->wiring = wiring;
    result = open_device(i2c, problem);
    if (result < 0)
        return result;
    i2c->adapter.clock = i2c_clock_of(wiring);
    *adapter = &TAKE_PTR(i2c)->adapter;
    return 0;
}

/* Some adapters cannot send an address alone. There it is taken to answer. */
static bool acknowledges_empty_write(const struct i2c_adapter *i2c)
{
    int result = send_smbus(i2c, I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK, NULL);

    return result == 0 || result == -EOPNOTSUPP;
}

bool i2c_address_answers(const struct i2c_wiring *wiring, unsigned address)
{
    struct i2c_wiring elsewhere = *wiring;
    struct i2c_adapter i2c = {.wiring = &elsewhere, .fd = -1};
    struct problem ignored;
    bool answers;

    elsewhere.address = address;
    answers = open_device(&i2c, &ignored) == 0 &&
              (wiring->write_only ? acknowledges_empty_write(&i2c)
                                  : i2c_read_byte(&i2c.adapter, &ignored) >= 0);
    close_device(&i2c);
    return answers;
}
