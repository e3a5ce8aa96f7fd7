/*
 * Playback on a sound card. Stopping a stream drops what the card still holds, so the stream
 * never stops early: it plays silence until the last sample has been pushed out behind it.
 */
#include <stdlib.h>
#include <string.h>

#include "audio/card/queue.h"
#include "audio/sink/sink.h"
#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

#define QUEUE_S 0.5
/* For the converter and a USB bus, which the reported latency leaves out. */
#define DRAIN_MARGIN_S 0.03
/* A delay longer than this is a fault of the stream's clock. */
#define LONGEST_DELAY_S 1.0

typedef struct {
    card_queue queue;
    _Atomic uint64_t abort_at; /* frames before this count are to be dropped */
    /* The value of the queue's clock when every frame taken will have been played. */
    _Atomic uint64_t heard_at;
} card_writer;

static int on_playback(const void *input, void *output, unsigned long count,
                       const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags,
                       void *context)
{
    (void)input;
    card_writer *writer = context;
    card_queue *queue = &writer->queue;
    const uint64_t abort_at = writer->abort_at;
    if (abort_at > queue->taken)
        card_queue_take(queue, NULL, (size_t)(abort_at - queue->taken));

    /*
     * `heard_at` is set before the frames are taken, so that a drain never sees an empty queue with
     * a stale time.
     */
    const size_t held = card_queue_count(queue);
    if (held > 0) {
        const double reported_s = times->outputBufferDacTime - times->currentTime;
        const double delay_s = fmax(queue->card.latency_s, fmin(reported_s, LONGEST_DELAY_S));
        writer->heard_at =
            queue->clock + 2 * count + (uint64_t)((delay_s + DRAIN_MARGIN_S) * queue->card.rate_hz);
        if ((flags & paOutputUnderflow) && queue->taken > 0)
            queue->gaps++;
    }
    memset(output, 0, count * queue->card.channels * sizeof(float));
    card_queue_take(queue, output, min_size(count, held));
    queue->clock += count;
    return paContinue;
}

static bool write_card(audio_sink *sink, const float *frames, size_t count, rtty_error *error)
{
    card_queue *queue = &((card_writer *)sink->writer)->queue;
    size_t done = 0;
    do {
        if (!card_queue_check(queue, error))
            return false;
        done += card_queue_put(queue, frames + done * sink->info.channels, count - done);
    } while (done < count && wait_seconds(CARD_POLL_S));
    sink->info.underruns = queue->gaps;
    return true;
}

static double card_queued_s(audio_sink *sink)
{
    card_queue *queue = &((card_writer *)sink->writer)->queue;
    /* A lost card is reported as empty, so that the caller writes to it and gets the error. */
    return card_queue_check(queue, NULL) ? (double)card_queue_count(queue) / sink->info.rate_hz : 0;
}

static void abort_card(audio_sink *sink)
{
    card_writer *writer = sink->writer;
    writer->abort_at = writer->queue.put;
}

static bool drain_card(audio_sink *sink, rtty_error *error)
{
    card_writer *writer = sink->writer;
    card_queue *queue = &writer->queue;
    while (card_queue_count(queue) > 0 || queue->clock < writer->heard_at) {
        if (!card_queue_check(queue, error))
            return false;
        if (!wait_seconds(CARD_POLL_S)) {
            abort_card(sink);
            break;
        }
    }
    sink->info.underruns = queue->gaps;
    return true;
}

static bool close_card(audio_sink *sink, rtty_error *error)
{
    (void)error;
    card_queue_close(&((card_writer *)sink->writer)->queue);
    free(sink->writer);
    return true;
}

bool sink_to_card(audio_sink *sink, const audio_spec *spec, rtty_error *error)
{
    static const sink_kind kind = {write_card, close_card, card_queued_s, drain_card, abort_card};
    card_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return out_of_memory(error);
    sink->kind = &kind;
    sink->writer = writer;
    if (!card_queue_open(&writer->queue, spec, CARD_PLAYBACK, QUEUE_S, on_playback, writer, error))
        return false;
    const card_stream *card = &writer->queue.card;
    sink->info = (audio_sink_info){.name = card->name,
                                   .rate_hz = card->rate_hz,
                                   .channels = card->channels,
                                   .is_live = true,
                                   .is_device = true};
    return true;
}
