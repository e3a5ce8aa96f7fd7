#include "audio/card/stream.h"

#include <ctype.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audio/audio.h"
#include "audio/card/search.h"
#include "base/error.h"
#include "sys/own_stderr.h"

/* New threads inherit the signal mask, so the sound system's threads never get our signals. */
static sigset_t block_signals(void)
{
    sigset_t ours;
    sigset_t before;
    sigemptyset(&ours);
    sigaddset(&ours, SIGINT);
    sigaddset(&ours, SIGTERM);
    sigaddset(&ours, SIGHUP);
    sigaddset(&ours, SIGWINCH);
    pthread_sigmask(SIG_BLOCK, &ours, &before);
    return before;
}

static void terminate(void)
{
    Pa_Terminate();
    unmute_libraries();
}

static bool initialise(rtty_error *error)
{
    mute_libraries();
    const PaError result = Pa_Initialize();
    if (result == paNoError)
        return true;
    unmute_libraries();
    return failure(error, "the sound system did not start (%s): check it, or use a file or pipe",
                   Pa_GetErrorText(result));
}

static int channels_of(PaDeviceIndex index, card_direction direction)
{
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    return !info ? 0 : direction == CARD_CAPTURE ? info->maxInputChannels : info->maxOutputChannels;
}

static bool find_by_name(const char *part, card_direction direction, PaDeviceIndex *found,
                         rtty_error *error)
{
    card_search search = {.wanted = part, .direction = direction};
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); index++)
        if (channels_of(index, direction) > 0)
            card_search_offer(&search, Pa_GetDeviceInfo(index)->name, index);
    card_search_add_busy(&search, "/proc/asound");
    return card_search_result(&search, found, error);
}

static bool find_device(const char *name, card_direction direction, PaDeviceIndex *found,
                        rtty_error *error)
{
    if (!name || strcmp(name, "default") == 0) {
        *found =
            direction == CARD_CAPTURE ? Pa_GetDefaultInputDevice() : Pa_GetDefaultOutputDevice();
        return *found != paNoDevice ||
               failure(error, "there is no default sound %s: plug one in, or use a file or pipe",
                       card_direction_name(direction));
    }
    char *end = NULL;
    const long index = strtol(name, &end, 10);
    if (!isdigit((unsigned char)*name) || *end)
        return find_by_name(name, direction, found, error);
    *found = index < Pa_GetDeviceCount() ? (PaDeviceIndex)index : paNoDevice;
    return channels_of(*found, direction) > 0 ||
           failure(error, "there is no sound %s %ld: " SEE_DEVICES, card_direction_name(direction),
                   index);
}

static PaError open_at(card_stream *card, const card_request *request, PaDeviceIndex index,
                       unsigned rate_hz)
{
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    const bool capture = request->direction == CARD_CAPTURE;
    const double least_s = capture ? info->defaultLowInputLatency : info->defaultLowOutputLatency;
    const PaStreamParameters wanted = {
        .device = index,
        .channelCount = (int)card->channels,
        .sampleFormat = paFloat32,
        .suggestedLatency = request->latency_s > 0 ? request->latency_s : least_s,
    };
    card->rate_hz = rate_hz;
    return Pa_OpenStream(&card->stream, capture ? &wanted : NULL, capture ? NULL : &wanted, rate_hz,
                         paFramesPerBufferUnspecified, paDitherOff, request->callback,
                         request->context);
}

static bool open_stream(card_stream *card, const card_request *request, rtty_error *error)
{
    PaDeviceIndex index = paNoDevice;
    if (!find_device(request->device, request->direction, &index, error))
        return false;
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    snprintf(card->name, sizeof card->name, "sound device '%.100s'", info->name);
    card->channels = request->channels                            ? request->channels
                     : channels_of(index, request->direction) > 1 ? 2
                                                                  : 1;

    PaError result =
        open_at(card, request, index, request->rate_hz ? request->rate_hz : DEFAULT_RATE_HZ);
    if (result == paInvalidSampleRate && !request->rate_hz)
        result = open_at(card, request, index, (unsigned)info->defaultSampleRate);
    if (result != paNoError) {
        card->stream = NULL;
        return failure(error, "cannot open %s (%s): %s", card->name, Pa_GetErrorText(result),
                       result == paInvalidSampleRate     ? "try another --rate"
                       : result == paInvalidChannelCount ? "try other --channels"
                                                         : "close any program that is using it");
    }
    const PaStreamInfo *opened = Pa_GetStreamInfo(card->stream);
    card->latency_s =
        request->direction == CARD_CAPTURE ? opened->inputLatency : opened->outputLatency;
    return true;
}

bool card_open(card_stream *card, const card_request *request, rtty_error *error)
{
    *card = (card_stream){0};
    const sigset_t before = block_signals();
    if (initialise(error) && !open_stream(card, request, error))
        terminate();
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return card->stream != NULL;
}

bool card_start(card_stream *card, rtty_error *error)
{
    const sigset_t before = block_signals();
    const PaError result = Pa_StartStream(card->stream);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return result == paNoError || failure(error, "cannot start %s (%s): try another --device",
                                          card->name, Pa_GetErrorText(result));
}

void card_close(card_stream *card)
{
    if (!card->stream)
        return;
    Pa_CloseStream(card->stream);
    terminate();
    card->stream = NULL;
}

bool card_lost(const card_stream *card, rtty_error *error)
{
    return failure(error, "%s has stopped: check that it is plugged in", card->name);
}

bool card_list(void (*each)(void *context, const card_description *card), void *context,
               rtty_error *error)
{
    const bool started = initialise(error);
    for (PaDeviceIndex index = 0; started && index < Pa_GetDeviceCount(); index++) {
        const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
        const card_description card = {
            .index = index,
            .name = info->name,
            .system = Pa_GetHostApiInfo(info->hostApi)->name,
            .inputs = info->maxInputChannels,
            .outputs = info->maxOutputChannels,
            .rate_hz = info->defaultSampleRate,
            .is_default_input = index == Pa_GetDefaultInputDevice(),
            .is_default_output = index == Pa_GetDefaultOutputDevice(),
        };
        each(context, &card);
    }
    if (started)
        terminate();
    return started;
}
