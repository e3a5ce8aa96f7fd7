/*
 * Writing that never fails silently. A full disk is an error. A closed pipe is not, since its
 * reader has had enough: it interrupts the program (sys/interrupt.h), which then ends quietly.
 */
#ifndef SYS_OUTPUT_H
#define SYS_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "rtty/error.h"

/* Flushes, and reports any write to `stream` that has failed. `name` is for the message. */
bool output_flush(FILE *stream, const char *name, rtty_error *error);
/* Writes all of the bytes, unless an interrupt comes while the reader is not reading. */
bool output_write(int fd, const void *bytes, size_t count, const char *name, rtty_error *error);
/* The error for `errno` after a failed open or write of `name`, with its cure. Returns false. */
bool output_failure(const char *name, rtty_error *error);
/*
 * As output_failure(), after a failed write. But if the cause was a closed pipe or an interrupt, it
 * returns true and sets no error.
 */
bool output_ends_quietly(const char *name, rtty_error *error);
/* False while the reader is not reading, so that a write would wait. */
bool output_has_room(int fd);

/* Makes the file and its folders. It appears whole or not at all, even after a crash. */
bool output_whole_file(const char *path, const void *bytes, size_t count, rtty_error *error);
/* As output_whole_file(), but an existing link, pipe or device is written to and not replaced. */
bool output_named_file(const char *path, const void *bytes, size_t count, rtty_error *error);
/* Makes a folder, and those above it. */
bool output_make_folder(const char *path, rtty_error *error);

/* Refuses if both name one regular file. "-" is standard output or input; NULL is no file. */
bool check_not_input(const char *output_path, const char *input_path, rtty_error *error);

#endif
