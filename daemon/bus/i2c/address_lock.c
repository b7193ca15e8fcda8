#include "bus/i2c/address_lock.h"

#include <errno.h>
#include <fcntl.h>

static struct flock lock_of(short type, unsigned address)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = address, .l_len = 1};
}

void address_lock_take(int fd, unsigned address)
{
    struct flock lock = lock_of(F_RDLCK, address);

    fcntl(fd, F_OFD_SETLK, &lock);
}

bool address_lock_is_taken(int fd, unsigned address)
{
    struct flock lock = lock_of(F_WRLCK, address);

    return fcntl(fd, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

int address_lock_check(const char *device, unsigned address, struct problem *problem)
{
    AUTO_CLOSE int fd = open(device, O_RDWR | O_CLOEXEC);

    if (fd < 0 || !address_lock_is_taken(fd, address))
        return 0;
    return problem_set(problem, EBUSY, NULL,
                       "0x%02x on %s is in use by a running lcdd. Stop that first: sudo systemctl "
                       "stop lcdd",
                       address, device);
}
