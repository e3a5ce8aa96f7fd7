#include "sys/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "sys/interrupt.h"

bool input_open(byte_input *input, const char *path, rtty_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    *input = (byte_input){.name = standard ? "standard input" : path};
    input->fd =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->fd < 0 || fstat(input->fd, &status) != 0) {
        input->ended = true;
        input->read_errno = errno == EINTR ? 0 : errno;
    } else if (S_ISREG(status.st_mode)) {
        const off_t start = lseek(input->fd, 0, SEEK_CUR);
        input->is_file = start >= 0 && start <= status.st_size;
        input->file_start = (uint64_t)start;
        input->file_bytes = (uint64_t)(status.st_size - start);
    }
    return input_check(input, error);
}

bool input_from_words(byte_input *input, const char *const *words, rtty_error *error)
{
    *input = (byte_input){.name = "the command line", .ended = true, .fd = -1, .capacity = 1};
    for (size_t i = 0; words[i]; i++)
        input->capacity += strlen(words[i]) + 1;
    input->bytes = input->store = malloc(input->capacity);
    if (!input->store)
        return out_of_memory(error);
    for (size_t i = 0; words[i]; i++)
        input->count += (size_t)sprintf((char *)input->store + input->count, "%s%s",
                                        i > 0 ? " " : "", words[i]);
    return true;
}

byte_input input_from_producer(const char *name, byte_producer *produce, void *context)
{
    return (byte_input){.name = name, .produce = produce, .context = context, .fd = -1};
}

static bool end_with(byte_input *input, int cause)
{
    input->ended = true;
    input->read_errno = cause;
    return false;
}

/* Leaves room for one more read after the window. */
static bool make_room(byte_input *input)
{
    const size_t taken = input->store ? (size_t)(input->bytes - input->store) : 0;
    if (taken + input->count + INPUT_READ_BYTES <= input->capacity)
        return true;
    if (taken)
        input->bytes = memmove(input->store, input->bytes, input->count);
    if (input->count + INPUT_READ_BYTES <= input->capacity)
        return true;
    /* On some processors a read is five times as slow into memory that starts just past a page. */
    const size_t alignment = 64;
    const size_t capacity = 2 * (input->count / alignment * alignment + INPUT_READ_BYTES);
    unsigned char *store = aligned_alloc(alignment, capacity);
    if (!store)
        return end_with(input, ENOMEM);
    if (input->store)
        memcpy(store, input->store, input->count);
    free(input->store);
    input->bytes = input->store = store;
    input->capacity = capacity;
    return true;
}

bool input_fill(byte_input *input, size_t wanted, double timeout_s)
{
    while (input->count < wanted) {
        if (input->ended || !make_room(input))
            return false;
        const bool ready =
            input->is_file || input->produce || wait_for_fd(input->fd, POLLIN, timeout_s);
        if (interrupted())
            return end_with(input, 0);
        if (!ready)
            return false;
        unsigned char *end = input->store + (input->bytes - input->store) + input->count;
        const ssize_t count = input->produce ? (ssize_t)input->produce(input->context, end)
                                             : read(input->fd, end, INPUT_READ_BYTES);
        if (count > 0)
            input->count += (size_t)count;
        else if (count == 0 || (errno != EINTR && errno != EAGAIN))
            return end_with(input, count == 0 ? 0 : errno);
    }
    return true;
}

void input_skip(byte_input *input, uint64_t count)
{
    while (count > 0 && input_fill(input, 1, WAIT_FOREVER)) {
        const size_t step = count < input->count ? (size_t)count : input->count;
        input->bytes += step;
        input->count -= step;
        input->position += step;
        count -= step;
    }
}

void input_rebase(byte_input *input)
{
    if (input->is_file) {
        input->file_start += input->position;
        input->file_bytes -= input->position;
    }
    input->position = 0;
}

size_t input_read_at(byte_input *input, uint64_t position, void *bytes, size_t count)
{
    if (position >= input->file_bytes)
        return 0;
    const ssize_t got = pread(input->fd, bytes, count, (off_t)(input->file_start + position));
    if (got < 0)
        end_with(input, errno);
    return got < 0 ? 0 : (size_t)got;
}

bool input_check(const byte_input *input, rtty_error *error)
{
    const int cause = input->read_errno;
    return !cause || failure(error, "cannot read %.300s (%s): %s", input->name, strerror(cause),
                             cause == ENOENT   ? "check the name"
                             : cause == EISDIR ? "name a file in it"
                             : cause == EACCES ? "check its permissions"
                                               : "check the file and its disk");
}

void input_close(byte_input *input)
{
    if (input->name && input->fd >= 0)
        close(input->fd);
    free(input->store);
    *input = (byte_input){0};
}
