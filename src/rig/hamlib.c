#include "rig/hamlib.h"

#ifdef RTTY_HAVE_HAMLIB

#include <dlfcn.h>
#include <string.h>

#include "base/error.h"

/* POSIX lets dlsym() return a function, but C has no cast for it. */
static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

#define FIND(name) find(library, "rig_" #name, &calls->name)

bool hamlib_load(hamlib_calls *calls, rtty_error *error)
{
    void *library = dlopen(RTTY_HAMLIB_FILE, RTLD_NOW);
    if (!library) /* it may have been found outside the usual folders */
        library = dlopen(RTTY_HAMLIB_FOLDER "/" RTTY_HAMLIB_FILE, RTLD_NOW);
    if (library && FIND(set_debug) && FIND(init) && FIND(token_lookup) && FIND(set_conf) &&
        FIND(open) && FIND(set_ptt) && FIND(get_ptt) && FIND(close) && FIND(cleanup))
        return true;
    return failure(error, "cannot load Hamlib (%.300s): install it, or key by rts or dtr",
                   dlerror());
}

#endif
