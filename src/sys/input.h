/* The bytes of a file or pipe, through a window that lets a reader look before it takes. */
#ifndef SYS_INPUT_H
#define SYS_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/error.h"

enum { INPUT_READ_BYTES = 1 << 16 };

/* Writes up to INPUT_READ_BYTES, waiting for them if need be. Returns how many; 0 at the end. */
typedef size_t byte_producer(void *context, unsigned char *bytes);

typedef struct {
    const unsigned char *bytes; /* the window */
    size_t count;
    uint64_t position; /* of bytes[0] in the input */
    bool ended;        /* nothing more will come: the end, a failure or an interrupt */
    const char *name;  /* for messages */
    bool is_file;      /* a regular one, which never keeps a reader waiting */
    uint64_t file_bytes;

    byte_producer *produce; /* in place of `fd` */
    void *context;
    int fd;
    int read_errno;
    uint64_t file_start;
    unsigned char *store;
    size_t capacity;
} byte_input;

/* "-" is standard input. Keeps `path`. */
bool input_open(byte_input *input, const char *path, rtty_error *error);
/* An input that holds `words` joined by spaces. The list ends with NULL. */
bool input_from_words(byte_input *input, const char *const *words, rtty_error *error);
/* An input that a function fills, as when one format is unwrapped from another. */
byte_input input_from_producer(const char *name, byte_producer *produce, void *context);
/* Reads until the window holds `wanted` bytes. False if the time ran out or the input ended. */
bool input_fill(byte_input *input, size_t wanted, double timeout_s);
/* Takes bytes from the front, reading on if the window has too few. */
void input_skip(byte_input *input, uint64_t count);
/* From now on the input is taken to have begun at the front of the window. */
void input_rebase(byte_input *input);
/* Reads from anywhere in a regular file, and leaves the window alone. Returns the count read. */
size_t input_read_at(byte_input *input, uint64_t position, void *bytes, size_t count);
/* False if any read has failed. */
bool input_check(const byte_input *input, rtty_error *error);
void input_close(byte_input *input);

#endif
