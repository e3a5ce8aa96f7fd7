#include "cli/morse/output.h"

#include <math.h>

#include "cli/options/audio.h"

static void add_mixed(void *outlet, int64_t position, float *samples, size_t count)
{
    (void)position;
    mixer_add(outlet, samples, count);
}

static void connect_mixer(morse_output *output, const morse_plan *plan)
{
    morse_air *keying = &output->air;
    output->mixed = (mixer_outlet){.from = plan->mixer, .waits = !keying->never_waits};
    keying->mix = add_mixed;
    keying->context = &output->mixed;
    keying->continuous = !plan->has_ptt && !plan->has_key_line;
    /* A sound card that is mixed in sets the pace, and the key line needs its edges early. */
    if (audio_source_about(mixer_source(plan->mixer))->is_device && !keying->continuous)
        keying->cushion_s = fmax(keying->cushion_s, MIXER_CUSHION_S);
}

bool morse_output_open(morse_output *output, const morse_plan *plan, rtty_error *error)
{
    if (plan->mixer)
        connect_mixer(output, plan);
    output->air.lead_s = plan->lead_s;
    output->air.tail_s = plan->tail_s;
    if (plan->sounds || plan->live) {
        output->air.output = air_open(plan->sounds ? &plan->audio : NULL, &plan->wiring, error);
        if (!output->air.output)
            return false;
    }
    return morse_air_start(&output->air, plan->pitch_hz, plan->amplitude, error);
}

void morse_output_key(void *output, int64_t time_ns, bool down)
{
    morse_output *self = output;
    morse_air_key(&self->air, time_ns, down);
    echo_key(&self->echo, time_ns, down);
}

bool morse_output_advance(morse_output *output, int64_t time_ns, rtty_error *error)
{
    return (!output->mixed.from || mixer_poll(output->mixed.from, error)) &&
           morse_air_advance(&output->air, time_ns, error) &&
           echo_advance(&output->echo, time_ns, error);
}

bool morse_output_close(morse_output *output, bool done, rtty_error *error)
{
    if (!done)
        morse_air_abort(&output->air);
    done = done && morse_air_finish(&output->air, error);
    if (output->air.output)
        note_underruns(air_sink(output->air.output));
    done = air_close(output->air.output, done ? error : NULL) && done;
    done = echo_advance(&output->echo, NEVER_NS, done ? error : NULL) && done;
    echo_close(&output->echo);
    return done;
}
