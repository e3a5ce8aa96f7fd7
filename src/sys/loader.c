#include "sys/loader.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

void *loader_open(const char *file, const char *folder)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/%s", folder, file);
    void *library = dlopen(file, RTLD_NOW);
    return library ? library : dlopen(path, RTLD_NOW);
}

/* POSIX lets dlsym() return a function, but C has no cast for it. */
bool loader_find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

const char *loader_fault(void)
{
    return dlerror();
}
