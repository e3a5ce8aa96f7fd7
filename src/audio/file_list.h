/* The recordings that a list of files and folders stands for. */
#ifndef AUDIO_FILE_LIST_H
#define AUDIO_FILE_LIST_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"

/* Starts as all zeros. */
typedef struct {
    char **paths;
    size_t count, capacity;
    size_t passed_over; /* files in folders whose extensions are not those of audio */
} file_list;

/*
 * Adds a file whatever it is, or the audio in a folder and below, in the order of their names.
 * Hidden entries and links to folders are left out. A folder that cannot be read is added as
 * it is, so that reading it fails in its turn.
 */
bool file_list_add(file_list *list, const char *path, rtty_error *error);
void file_list_free(file_list *list);

/*
 * The output file under `folder` for the input `path`. It repeats the input's path relative to the
 * working folder, or to the root if the input lies outside that, and adds `suffix`. The caller
 * frees it. NULL if out of memory.
 */
char *mirrored_path(const char *folder, const char *path, const char *suffix);

#endif
