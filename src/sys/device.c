#include "sys/device.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool same_device(const char *path, const char *other_path)
{
    struct stat one, other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && S_ISCHR(one.st_mode) &&
           S_ISCHR(other.st_mode) && one.st_rdev == other.st_rdev;
}

static bool process_has_open(long process, const char *path)
{
    char folder[64];
    snprintf(folder, sizeof folder, "/proc/%ld/fd", process);
    DIR *links = opendir(folder);
    if (!links)
        return false;
    bool found = false;
    for (const struct dirent *link; !found && (link = readdir(links));) {
        char target[256] = "";
        /* Only names under /dev are examined: stat() would hang on a file whose server has gone. */
        found = readlinkat(dirfd(links), link->d_name, target, sizeof target - 1) > 0 &&
                strncmp(target, "/dev/", strlen("/dev/")) == 0 && same_device(target, path);
    }
    closedir(links);
    return found;
}

bool device_is_open_elsewhere(const char *path)
{
    DIR *processes = opendir("/proc");
    if (!processes)
        return false;
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(processes));) {
        const long process = strtol(entry->d_name, NULL, 10);
        found = process > 0 && process != getpid() && process_has_open(process, path);
    }
    closedir(processes);
    return found;
}
