/* Passes the calls on a mock device's descriptor to the mockup, and all others on. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>

#include "base/macro.h"
#include "preload.h"
#include "system_calls.h"

/* AddressSanitizer otherwise refuses to start when a preloaded library comes before it. */
REPLACE(const char *, __asan_default_options, void)
{
    return "verify_asan_link_order=0";
}

static ssize_t with_errno(ssize_t result)
{
    if (result >= 0)
        return result;
    errno = -result;
    return -1;
}

REPLACE(int, openat64, int folder_fd, const char *path, int flags, mode_t mode)
{
    char buffer[PATH_MAX];
    struct device_state state;
    int device = preload_find_device(path, &state);

    if (device < 0)
        return with_errno(device);
    if (device < DEVICES && state.denied)
        return with_errno(-EACCES);

    int fd = NEXT(openat64)(folder_fd, preload_redirect(path, buffer), flags, mode);
    if (fd < 0 || device == DEVICES)
        return fd;

    struct handle handle = {
        .kind = device >= DEVICE_I2C ? HANDLE_I2C : HANDLE_CHIP,
        .board = preload_board(),
        .device = device,
        .generation = state.generation,
    };
    return with_errno(handle_add(fd, &handle));
}

REPLACE(int, openat, int folder_fd, const char *path, int flags, mode_t mode)
{
    return replaced_openat64(folder_fd, path, flags, mode);
}

/* `mode` is noise where the caller gave none, and is then not looked at. */
#define REPLACE_OPEN(symbol)                                                                       \
    REPLACE(int, symbol, const char *path, int flags, mode_t mode)                                 \
    {                                                                                              \
        return replaced_openat64(AT_FDCWD, path, flags, mode);                                     \
    }

REPLACE_OPEN(open)
REPLACE_OPEN(open64)
REPLACE_OPEN(__open_2)
REPLACE_OPEN(__open64_2)

REPLACE(int, close, int fd)
{
    handle_forget(fd);
    return NEXT(close)(fd);
}

static bool is_for_hardware(unsigned long request)
{
    return _IOC_TYPE(request) == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL) ||
           _IOC_TYPE(request) == _IOC_TYPE(I2C_SLAVE);
}

/* A real device that was opened in some other way, through a link for one, stays out of reach. */
REPLACE(int, ioctl, int fd, unsigned long request, void *argument)
{
    struct handle *handle = handle_find(fd);

    request = (uint32_t)request;
    if (!is_for_hardware(request))
        return NEXT(ioctl)(fd, request, argument);
    if (!handle)
        return with_errno(-ENOTTY);
    return with_errno(handle->kind == HANDLE_I2C ? i2c_ioctl(handle, request, argument)
                                                 : gpio_ioctl(handle, request, argument));
}

REPLACE(int, __ioctl_time64, int fd, unsigned long request, void *argument)
{
    return replaced_ioctl(fd, request, argument);
}

static bool is_gone(const struct handle *handle)
{
    struct world world;

    board_snapshot(handle->board, &world);
    return handle_is_stale(handle, &world);
}

REPLACE(ssize_t, read, int fd, void *bytes, size_t size)
{
    struct handle *handle = handle_find(fd);

    if (handle && handle->kind == HANDLE_I2C)
        return with_errno(i2c_read_write(handle, true, bytes, size));
    if (handle && is_gone(handle))
        return with_errno(-ENODEV);
    return NEXT(read)(fd, bytes, size);
}

REPLACE(ssize_t, __read_chk, int fd, void *bytes, size_t size, size_t room)
{
    return handle_find(fd) ? replaced_read(fd, bytes, size)
                           : NEXT(__read_chk)(fd, bytes, size, room);
}

REPLACE(ssize_t, write, int fd, void *bytes, size_t size)
{
    struct handle *handle = handle_find(fd);

    if (handle && handle->kind == HANDLE_I2C)
        return with_errno(i2c_read_write(handle, false, bytes, size));
    return NEXT(write)(fd, bytes, size);
}
