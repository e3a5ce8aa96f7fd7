#include "cli/decode/batch.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/messages.h"
#include "sys/clock.h"
#include "sys/heap.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "sys/own_stderr.h"
#include "ui/progress.h"

/* How many finished files may wait behind a slow one. It bounds the memory. */
enum { WINDOW = 4 * MAX_JOBS };
/* Ample for a receiver; the usual 8 MB each would use up a memory cap on a large machine. */
enum { WORKER_STACK_BYTES = 1 << 20 };

typedef struct {
    char *bytes;
    size_t count;
} memory_text;

typedef struct {
    bool finished, failed;
    batch_tally tally;
    memory_text text, messages;
} outcome;

typedef struct {
    const batch_plan *plan;
    char **out_paths; /* under --out-dir, for each file */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t started, finished, printed;
    outcome window[WINDOW];

    /* Only the calling thread uses the fields below. */
    double start_s;
    bool has_bar;
    size_t failures, silent;
    batch_tally total;
} batch;

bool list_operands(const invocation *call, file_list *files, rtty_error *error)
{
    for (const char *const *operand = operands_of(call); *operand; operand++)
        if (!file_list_add(files, *operand, error))
            return false;
    if (operand_count(call) > 0 && files->count == 0)
        return failure(error,
                       "%.300s holds no files with the extension of an audio format: name "
                       "the files themselves",
                       operands_of(call)[0]);
    if (files->passed_over)
        print_status("passing over %zu file(s) that are not named as audio", files->passed_over);
    return true;
}

bool has_standard_input(const file_list *files)
{
    for (size_t i = 0; i < files->count; i++)
        if (strcmp(files->paths[i], "-") == 0)
            return true;
    return false;
}

static bool run_to_memory(const batch *self, size_t index, outcome *result, rtty_error *error)
{
    FILE *out = open_memstream(&result->text.bytes, &result->text.count);
    if (!out)
        return out_of_memory(error);
    const batch_plan *plan = self->plan;
    const bool copied =
        plan->job.run(plan->job.context, plan->files->paths[index], out, &result->tally, error);
    if (fclose(out) != 0)
        return out_of_memory(error);
    if (!copied || !self->out_paths || interrupted())
        return copied;
    return output_whole_file(self->out_paths[index], result->text.bytes, result->text.count, error);
}

static outcome work_on(const batch *self, size_t index)
{
    outcome result = {.finished = true};
    FILE *messages = open_memstream(&result.messages.bytes, &result.messages.count);
    divert_messages(messages);
    rtty_error error;
    result.failed = !run_to_memory(self, index, &result, &error);
    if (result.failed)
        print_error(&error);
    divert_messages(NULL);
    if (messages)
        fclose(messages);
    return result;
}

static void *work(void *context)
{
    batch *self = context;
    pthread_mutex_lock(&self->lock);
    while (self->started < self->plan->files->count && !interrupted()) {
        if (self->started - self->printed == WINDOW) {
            pthread_cond_wait(&self->changed, &self->lock);
            continue;
        }
        const size_t index = self->started++;
        pthread_mutex_unlock(&self->lock);
        const outcome result = work_on(self, index);
        pthread_mutex_lock(&self->lock);
        self->window[index % WINDOW] = result;
        self->finished++;
        pthread_cond_broadcast(&self->changed);
    }
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

/* Waits for the next outcome in order. Its `finished` is false once there are no more. */
static outcome await_next(batch *self)
{
    const size_t total = self->plan->files->count;
    pthread_mutex_lock(&self->lock);
    outcome *next = &self->window[self->printed % WINDOW];
    while (!next->finished && self->printed < (interrupted() ? self->started : total)) {
        if (self->has_bar)
            progress_show(self->finished, total, monotonic_s() - self->start_s);
        pthread_cond_wait(&self->changed, &self->lock);
    }
    const outcome result = *next;
    *next = (outcome){0};
    self->printed += result.finished;
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
    if (self->has_bar)
        progress_clear();
    return result;
}

static void count_outcome(batch *self, const outcome *result)
{
    self->failures += result->failed;
    self->silent += !result->failed && result->tally.items == 0;
    self->total.audio_s += result->tally.audio_s;
    self->total.items += result->tally.items;
}

static bool print_outcomes(batch *self, rtty_error *error)
{
    bool written = true;
    for (outcome result; (result = await_next(self)).finished;) {
        count_outcome(self, &result);
        if (result.messages.bytes)
            fputs(result.messages.bytes, own_stderr());
        if (written && !self->out_paths && result.text.count > 0) {
            print_status("%s:", self->plan->files->paths[self->printed - 1]);
            written = output_write(STDOUT_FILENO, result.text.bytes, result.text.count,
                                   "standard output", error);
        }
        if (!written)
            interrupt_request();
        free(result.text.bytes);
        free(result.messages.bytes);
    }
    return written;
}

static bool run_workers(batch *self, rtty_error *error)
{
    pthread_t workers[MAX_JOBS];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WORKER_STACK_BYTES);
    size_t count = 0;
    while (count < min_size(self->plan->jobs, self->plan->files->count) &&
           pthread_create(&workers[count], &attributes, work, self) == 0)
        count++;
    pthread_attr_destroy(&attributes);
    if (count == 0)
        return failure(error, "cannot start a thread: raise the limit on processes or memory");

    const bool written = print_outcomes(self, error);
    while (count > 0)
        pthread_join(workers[--count], NULL);
    return written;
}

static bool run_in_turn(batch *self)
{
    const file_list *files = self->plan->files;
    for (; self->printed < files->count && !interrupted(); self->printed++) {
        outcome result = {0};
        rtty_error error;
        print_status("%s:", files->paths[self->printed]);
        result.failed = !self->plan->job.run(self->plan->job.context, files->paths[self->printed],
                                             stdout, &result.tally, &error);
        if (result.failed)
            print_error(&error);
        count_outcome(self, &result);
    }
    return true;
}

typedef struct {
    const char *out_path, *in_path;
} naming;

static int compare_namings(const void *a, const void *b)
{
    return strcmp(((const naming *)a)->out_path, ((const naming *)b)->out_path);
}

/*
 * Refuses two different inputs with the same output file. That can happen only with paths such as
 * "/a/x.wav" and "a/x.wav". The same file named twice does no harm.
 */
static bool check_distinct(const batch *self, rtty_error *error)
{
    const file_list *files = self->plan->files;
    naming *sorted = malloc(files->count * sizeof *sorted);
    if (!sorted)
        return out_of_memory(error);
    for (size_t i = 0; i < files->count; i++)
        sorted[i] = (naming){self->out_paths[i], files->paths[i]};
    qsort(sorted, files->count, sizeof *sorted, compare_namings);
    bool distinct = true;
    for (size_t i = 1; distinct && i < files->count; i++)
        if (compare_namings(&sorted[i - 1], &sorted[i]) == 0 &&
            access(sorted[i - 1].in_path, F_OK) == 0 && access(sorted[i].in_path, F_OK) == 0 &&
            check_not_input(sorted[i - 1].in_path, sorted[i].in_path, NULL))
            distinct = refuse(error, "%.150s and %.150s would share one text file: run from /",
                              sorted[i - 1].in_path, sorted[i].in_path);
    free(sorted);
    return distinct;
}

static bool name_outputs(batch *self, rtty_error *error)
{
    const batch_plan *plan = self->plan;
    if (!plan->out_dir)
        return true;
    self->out_paths = calloc(plan->files->count, sizeof *self->out_paths);
    if (!self->out_paths)
        return out_of_memory(error);
    for (size_t i = 0; i < plan->files->count; i++) {
        self->out_paths[i] = mirrored_path(plan->out_dir, plan->files->paths[i], plan->job.suffix);
        if (!self->out_paths[i])
            return out_of_memory(error);
    }
    return check_distinct(self, error) && output_make_folder(plan->out_dir, error);
}

bool run_batch(const batch_plan *plan, rtty_error *error)
{
    batch self = {.plan = plan,
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .changed = PTHREAD_COND_INITIALIZER,
                  .start_s = monotonic_s(),
                  .has_bar = status_is_wanted() && isatty(STDERR_FILENO)};
    if (plan->files->count > 1)
        heap_expect_reuse();
    const bool ran =
        name_outputs(&self, error) && (plan->jobs ? run_workers(&self, error) : run_in_turn(&self));
    for (size_t i = 0; self.out_paths && i < plan->files->count; i++)
        free(self.out_paths[i]);
    free(self.out_paths);
    if (!ran)
        return false;

    print_status("%zu of %zu files: %zu %s, %zu with no signal, %zu failed; %" PRIu64
                 " %s from %.1f minutes of audio in %.1f s",
                 self.printed, plan->files->count, self.printed - self.silent - self.failures,
                 plan->job.done_word, self.silent, self.failures, self.total.items,
                 plan->job.items_word, self.total.audio_s / 60, monotonic_s() - self.start_s);
    return self.failures == 0 || failure(error, "%s", "");
}
