#include "cli/tune/index.h"

#include <stdlib.h>
#include <string.h>

#include "cli/decode/batch.h"
#include "cli/options/audio.h"
#include "cli/tune/input.h"
#include "code/utf8.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "sys/thread.h"
#include "ui/tune/index_record.h"

enum { FIRST_ROOM = 64 };

typedef struct {
    stretch *each;
    size_t count, room;
    bool has_lost; /* for want of memory */
} stretch_list;

static void keep_stretch(void *context, const stretch *ended)
{
    stretch_list *list = context;
    if (list->count == list->room) {
        const size_t room = list->room ? 2 * list->room : FIRST_ROOM;
        stretch *grown = realloc(list->each, room * sizeof *grown);
        if (!grown) {
            list->has_lost = true;
            return;
        }
        list->each = grown;
        list->room = room;
    }
    list->each[list->count++] = *ended;
}

static bool print_list(const index_plan *plan, stretch_list *list, const char *file,
                       const radio_scale *scale, FILE *out, rtty_error *error)
{
    char *shown = strdup(file);
    if (!shown)
        return out_of_memory(error);
    utf8_make_printable(shown);
    if (list->count > 0)
        qsort(list->each, list->count, sizeof *list->each, stretches_by_time);
    for (size_t i = 0; i < list->count; i++)
        if (plan->json)
            print_index_json(out, file, scale, &list->each[i]);
        else
            print_index_line(out, shown, scale, &list->each[i]);
    free(shown);
    return output_flush(out, "standard output", error) && (!list->has_lost || out_of_memory(error));
}

static bool listen_to(audio_source *source, tune_input *input, rtty_error *error)
{
    audio_block block;
    audio_status status = AUDIO_MORE;
    while ((status = audio_source_read(source, WAIT_FOREVER, &block, error)) == AUDIO_MORE)
        tune_input_push(input, block.frames, block.count);
    tune_input_finish(input);
    return status != AUDIO_FAILED;
}

static bool index_one(const void *context, const char *path, FILE *out, batch_tally *tally,
                      rtty_error *error)
{
    const index_plan *plan = context;
    audio_source *source = open_audio_in(plan->call, path, error);
    if (!source)
        return false;
    const audio_source_info *audio = audio_source_about(source);
    stretch_list list = {0};
    tune_input input = {.observer = {keep_stretch, &list}};
    bool done = tune_input_open(&input, plan->call, audio, &plan->wanted, error);
    if (done) {
        /* Even when the input has failed, what was heard before that is listed. */
        const bool is_whole = listen_to(source, &input, error);
        done = print_list(plan, &list, audio_in_label(path, audio), &input.radio.scale, out,
                          is_whole ? error : NULL) &&
               is_whole && tune_input_check(&input, error);
        *tally = (batch_tally){tune_input_findings(&input)->audio_s, list.count};
    }
    if (done && list.count == 0)
        tune_input_advise(&input, audio->name);
    tune_input_close(&input);
    close_audio_in(source);
    free(list.each);
    return done;
}

static bool index_files(const index_plan *plan, const file_list *files, rtty_error *error)
{
    for (size_t i = 0; i < files->count; i++)
        if (!check_not_recording("-", files->paths[i], error))
            return false;
    audio_spec first;
    const char *path = files->count ? files->paths[0] : NULL;
    if (!audio_in_spec(plan->call, path, &first, error))
        return false;
    if (files->count <= 1)
        return index_one(plan, path, stdout, &(batch_tally){0}, error);
    const batch_job job = {index_one, plan, .done_word = "indexed", .items_word = "stretches"};
    const unsigned jobs = plan->jobs ? plan->jobs : processor_count(MAX_JOBS);
    return run_batch(&(batch_plan){job, files, has_standard_input(files) ? 0 : jobs, NULL}, error);
}

bool print_index(const index_plan *plan, rtty_error *error)
{
    file_list files = {0};
    const bool done = list_operands(plan->call, &files, error) && index_files(plan, &files, error);
    file_list_free(&files);
    return done;
}
