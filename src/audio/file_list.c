#include "audio/file_list.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "audio/file_name.h"
#include "base/error.h"

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static char *join_path(const char *folder, const char *name, const char *suffix)
{
    const size_t length = strlen(folder);
    const char *slash = length > 0 && folder[length - 1] != '/' ? "/" : "";
    const size_t bytes = length + strlen(slash) + strlen(name) + strlen(suffix) + 1;
    char *path = malloc(bytes);
    if (path)
        snprintf(path, bytes, "%s%s%s%s", folder, slash, name, suffix);
    return path;
}

/* Takes over `path`, which is NULL if it could not be made. */
static bool append(file_list *list, char *path)
{
    if (path && list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 16;
        char **paths = realloc(list->paths, capacity * sizeof *paths);
        if (!paths) {
            free(path);
            return false;
        }
        list->paths = paths;
        list->capacity = capacity;
    }
    if (path)
        list->paths[list->count++] = path;
    return path != NULL;
}

static bool consider_entry(file_list *list, file_list *pending, const char *folder,
                           const char *name)
{
    if (name[0] == '.')
        return true;
    char *path = join_path(folder, name, "");
    struct stat status;
    if (!path || lstat(path, &status) != 0 || S_ISDIR(status.st_mode) ||
        ((S_ISREG(status.st_mode) || S_ISLNK(status.st_mode)) && is_audio_name(name) &&
         !is_folder(path)))
        return append(pending, path);
    list->passed_over++;
    free(path);
    return true;
}

bool file_list_add(file_list *list, const char *path, rtty_error *error)
{
    file_list pending = {0}; /* a stack, with the next in order on top */
    bool done = append(&pending, strdup(path));
    while (done && pending.count > 0) {
        char *next = pending.paths[--pending.count];
        struct dirent **entries = NULL;
        int count = strcmp(next, "-") == 0 ? -1 : scandir(next, &entries, NULL, alphasort);
        if (count < 0) {
            done = append(list, next);
            continue;
        }
        while (count-- > 0) {
            done = done && consider_entry(list, &pending, next, entries[count]->d_name);
            free(entries[count]);
        }
        free(entries);
        free(next);
    }
    file_list_free(&pending);
    return done || out_of_memory(error);
}

void file_list_free(file_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (file_list){0};
}

char *mirrored_path(const char *folder, const char *path, const char *suffix)
{
    /* Resolving the file's folder removes every "..", which could lead out of `folder`. */
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char given[PATH_MAX];
    char home[PATH_MAX];
    char here[PATH_MAX];
    snprintf(given, sizeof given, "%.*s.", (int)(name - path), path);
    if (!realpath(given, home))
        return join_path(folder, name, suffix);

    const size_t shared = realpath(".", here) ? strlen(here) : 0;
    const bool inside = strncmp(home, here, shared) == 0 && (!home[shared] || home[shared] == '/');
    const char *way = inside ? home + shared : home;
    char *mirror = join_path(folder, way + (*way == '/'), "");
    char *result = mirror ? join_path(mirror, name, suffix) : NULL;
    free(mirror);
    return result;
}
