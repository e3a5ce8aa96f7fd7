/* Capture from a sound card. */
#include <stdlib.h>

#include "audio/card/queue.h"
#include "audio/source/source.h"
#include "base/error.h"
#include "sys/clock.h"
#include "sys/interrupt.h"

/* Enough to lose nothing while the receiver replays a signal that it has just found. */
#define QUEUE_S 4.0

typedef struct {
    card_queue queue;
    bool overflowing; /* used only by the callback */
} card_reader;

static int on_capture(const void *input, void *output, unsigned long count,
                      const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags,
                      void *context)
{
    (void)output;
    (void)times;
    card_reader *reader = context;
    const bool full = input && card_queue_put(&reader->queue, input, count) < count;
    if ((flags & paInputOverflow) || (full && !reader->overflowing))
        reader->queue.gaps++;
    reader->overflowing = full;
    reader->queue.clock += count;
    return paContinue;
}

static audio_status read_card(audio_source *source, double timeout_s, size_t *count,
                              rtty_error *error)
{
    card_queue *queue = &((card_reader *)source->reader)->queue;
    const double deadline_s = monotonic_s() + timeout_s;
    for (;;) {
        source->info.overruns = queue->gaps;
        *count =
            card_queue_take(queue, source->samples, SOURCE_BLOCK_SAMPLES / source->info.channels);
        if (*count > 0)
            return AUDIO_MORE;
        if (!card_queue_check(queue, error))
            return AUDIO_FAILED;
        const double left_s = deadline_s - monotonic_s();
        if (left_s <= 0)
            return AUDIO_MORE;
        if (!wait_seconds(fmin(left_s, CARD_POLL_S)))
            return AUDIO_END;
    }
}

static void close_card(void *reader)
{
    card_queue_close(&((card_reader *)reader)->queue);
    free(reader);
}

bool source_from_card(audio_source *source, const audio_spec *spec, rtty_error *error)
{
    card_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return out_of_memory(error);
    source->reader = reader;
    source->read = read_card;
    source->close = close_card;
    if (!card_queue_open(&reader->queue, spec, CARD_CAPTURE, QUEUE_S, on_capture, reader, error))
        return false;
    const card_stream *card = &reader->queue.card;
    source->info = (audio_source_info){.name = card->name,
                                       .rate_hz = card->rate_hz,
                                       .channels = card->channels,
                                       .is_live = true,
                                       .is_device = true};
    return true;
}
