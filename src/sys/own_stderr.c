#include "sys/own_stderr.h"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned depth;
static FILE *copy;

static void make_copy(void)
{
    const int fd = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    copy = fd < 0 ? NULL : fdopen(fd, "w");
    if (copy)
        setvbuf(copy, NULL, _IONBF, 0);
}

FILE *own_stderr(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_copy);
    return copy ? copy : stderr;
}

void mute_libraries(void)
{
    pthread_mutex_lock(&lock);
    const int nowhere =
        depth++ == 0 && own_stderr() != stderr ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
    if (nowhere >= 0) {
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
    pthread_mutex_unlock(&lock);
}

void unmute_libraries(void)
{
    pthread_mutex_lock(&lock);
    if (--depth == 0)
        dup2(fileno(own_stderr()), STDERR_FILENO);
    pthread_mutex_unlock(&lock);
}
