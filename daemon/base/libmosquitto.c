#include "base/libmosquitto.h"

#include <dlfcn.h>
#include <errno.h>

#define SONAME "libmosquitto.so.1"

struct libmosquitto libmosquitto;

static int refuse(struct problem *problem)
{
    return problem_set(problem, ELIBACC, NULL,
                       "needs libmosquitto 2, which Debian packages as libmosquitto1: %s",
                       dlerror());
}

/* The library is never unloaded, because a thread that is still connecting may outlive the
 * client. */
int libmosquitto_load(struct problem *problem)
{
#define AS_ROW(name) {"mosquitto_" #name, &libmosquitto.name},
    static const struct {
        const char *name;
        void *slot;
    } functions[] = {EACH_MOSQUITTO_FUNCTION(AS_ROW)};
    static bool is_loaded;

    if (is_loaded)
        return 0;
    void *library = dlopen(SONAME, RTLD_NOW);
    for (size_t i = 0; i < ARRAY_SIZE(functions); i++) {
        void *function = library ? dlsym(library, functions[i].name) : NULL;

        if (!function)
            return refuse(problem);
        memcpy(functions[i].slot, &function, sizeof function);
    }
    is_loaded = true;
    return 0;
}
