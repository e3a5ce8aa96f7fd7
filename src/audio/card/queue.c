#include "audio/card/queue.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/clock.h"

/* Latency matters little to a teleprinter, and this much prevents gaps on a busy machine. */
#define LATENCY_S 0.12
/* A sound server may take two seconds to wake a suspended card. */
#define STALL_LIMIT_S 4.0
/* A longer gap between checks means that this program was stopped, and the card was not. */
#define LONGEST_CHECK_S 0.5

bool card_queue_open(card_queue *queue, const audio_spec *spec, card_direction direction,
                     double queue_s, PaStreamCallback *callback, void *context, rtty_error *error)
{
    const card_request request = {.direction = direction,
                                  .device = spec->device,
                                  .rate_hz = spec->rate_hz,
                                  .channels = spec->channels,
                                  .latency_s = LATENCY_S,
                                  .callback = callback,
                                  .context = context};
    if (!card_open(&queue->card, &request, error))
        return false;
    queue->capacity = (size_t)(queue_s * queue->card.rate_hz);
    queue->frames = calloc(queue->capacity * queue->card.channels, sizeof *queue->frames);
    queue->seen_at_s = monotonic_s();
    return queue->frames ? card_start(&queue->card, error) : out_of_memory(error);
}

size_t card_queue_count(const card_queue *queue)
{
    return (size_t)(queue->put - queue->taken);
}

size_t card_queue_put(card_queue *queue, const float *frames, size_t count)
{
    const size_t channels = queue->card.channels;
    count = min_size(count, queue->capacity - card_queue_count(queue));
    const size_t at = (size_t)(queue->put % queue->capacity);
    const size_t first = min_size(count, queue->capacity - at);
    memcpy(queue->frames + at * channels, frames, first * channels * sizeof *frames);
    memcpy(queue->frames, frames + first * channels, (count - first) * channels * sizeof *frames);
    queue->put += count;
    return count;
}

size_t card_queue_take(card_queue *queue, float *frames, size_t count)
{
    const size_t channels = queue->card.channels;
    const size_t held = card_queue_count(queue);
    count = min_size(count, held);
    if (frames) {
        const size_t at = (size_t)(queue->taken % queue->capacity);
        const size_t first = min_size(count, queue->capacity - at);
        memcpy(frames, queue->frames + at * channels, first * channels * sizeof *frames);
        memcpy(frames + first * channels, queue->frames,
               (count - first) * channels * sizeof *frames);
    }
    queue->taken += count;
    return count;
}

bool card_queue_check(card_queue *queue, rtty_error *error)
{
    const uint64_t clock = queue->clock;
    const double now_s = monotonic_s();
    const double waited_s = fmin(now_s - queue->seen_at_s, LONGEST_CHECK_S);
    queue->stalled_s = clock == queue->clock_seen ? queue->stalled_s + waited_s : 0;
    queue->clock_seen = clock;
    queue->seen_at_s = now_s;
    return (queue->stalled_s < STALL_LIMIT_S && Pa_IsStreamActive(queue->card.stream) == 1) ||
           card_lost(&queue->card, error);
}

void card_queue_close(card_queue *queue)
{
    card_close(&queue->card);
    free(queue->frames);
}
